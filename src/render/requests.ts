import type { PathRequest } from '../router/schema.js';
import { describeFaults } from './findings.js';
import type { Screen } from './screen.js';
import { describeSegments, describeWay } from './segments.js';
import { type Cell, MOST_BOXED_ROWS, renderTable } from './table.js';

const COLUMNS = [
  { title: 'Frame', label: 'frame', width: 7, isNumeric: true },
  { title: 'ID', label: 'request', width: 10, isNumeric: true },
  { title: 'Status', width: 10 },
  { title: 'Request' },
];

function describeLatency(seconds: number): string {
  return Math.abs(seconds) < 1 ? `${Number((seconds * 1000).toFixed(6))} ms` : `${seconds} s`;
}

function describeEnds({ src, dst, line }: PathRequest): string {
  if (line === undefined) return src ? `, from ${src} to ${dst ?? '?'}` : '';
  return src || dst ? `,${src ? ` from ${src}` : ''}${dst ? ` to ${dst}` : ''}` : '';
}

function row(request: PathRequest, screen: Screen): Cell[] {
  const {
    color,
    endpoint,
    line,
    status,
    reason,
    latencySeconds,
    constraints,
    synchronizedWith = [],
    answerSegmentLists = [],
  } = request;
  const paint = {
    answered: screen.good,
    unanswered: screen.warning,
    superseded: screen.faint,
    withdrawn: screen.faint,
  }[status];
  const subject = [
    request.protocol === 'pcep' && 'PCEP:',
    color === undefined ? 'a path' : `color ${color}`,
    endpoint && `to ${endpoint}`,
  ]
    .filter(Boolean)
    .join(' ');
  const details = [
    `${screen.strong(subject)}${describeEnds(request)}${line === undefined ? '' : `, in line ${line}`}`,
    ...(constraints.length > 0 ? constraints : ['no constraints']).map((constraint) => `- \t${constraint}`),
    ...synchronizedWith.map(
      (other) => `- \tsynchronized with request ${other.requestId}: ${other.status ?? 'not seen'}`,
    ),
    paint(reason + (latencySeconds === undefined ? '' : ` after ${describeLatency(latencySeconds)}`)),
    ...answerSegmentLists.flatMap((list, index) => [
      `  list ${index + 1}: \t${describeSegments(list.segments).join('; ')}`,
      ...describeWay(list, screen).map((line) => `          \t${line}`),
    ]),
    ...describeFaults(request.findings, screen),
  ];
  return [String(request.frame ?? request.ordinal), String(request.requestId ?? '-'), paint(status), details];
}

export function renderRequests(requests: readonly PathRequest[], screen: Screen): string {
  return renderTable(
    COLUMNS,
    requests.map((request) => row(request, screen)),
    screen,
    requests.length <= MOST_BOXED_ROWS,
  );
}
