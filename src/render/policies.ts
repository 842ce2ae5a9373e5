import { describePath } from '../router/gates/active.js';
import { describePlace, describePlaceAndFile } from '../router/place.js';
import { lookBack } from '../router/report.js';
import type { SessionEnd } from '../router/rib.js';
import type { CandidatePath, JudgedList, Policy, PolicyChange, Report, UncoloredPath } from '../router/schema.js';
import { quoted } from '../wire/text.js';
import { spelled } from './ascii.js';
import { renderSteered } from './colored-routes.js';
import { describeFaults } from './findings.js';
import { folded, hanging, heading } from './fit.js';
import { describeTime } from './headline.js';
import { describeShare, identifiersOf, isQuotedIn } from './path-words.js';
import type { Screen } from './screen.js';
import { describeSegments, describeWay } from './segments.js';
import { type Cell, renderTable } from './table.js';
import { widthOf } from './width.js';

const ENDS_LISTED = 5;
const COLUMNS = [
  { title: 'State', width: 9 },
  { title: 'Dist.', label: 'distinguisher', width: 10, isNumeric: true },
  { title: 'Pref.', label: 'preference', width: 10, isNumeric: true },
  { title: 'Candidate path' },
];

function describeList(list: JudgedList, hasTopology: boolean, screen: Screen): string[] {
  const { segments, share, invalid } = list;
  const percent = share === undefined ? spelled('✗', screen) : describeShare(share);
  const [first, ...rest] = describeSegments(segments, hasTopology);
  return [
    `${percent.padEnd(6)}\t${first}`,
    ...rest.map((hop) => `      \t${hop}`),
    ...(invalid ? [screen.warning(`invalid: ${invalid}`)] : describeWay(list, screen)).map((line) => `      \t${line}`),
  ];
}

const ORIGINS = { pcep: 'from PCEP', configuration: 'configured', unknown: 'origin not given' };

function describeReport(report: Report, screen: Screen, reason = ''): string {
  const source = `${report.via.toUpperCase()}, ${describePlaceAndFile(report)}${report.outdated ? ', before the last change' : ''}`;
  if (isQuotedIn(reason, report)) return screen.faint(`reported in ${source}`);
  return `reported: ${screen.value(report.says)} ${screen.faint(`(${source})`)}`;
}

function pathRow(path: CandidatePath, hasTopology: boolean, screen: Screen): Cell[] {
  const { state, candidatePathName, segmentLists } = path;
  const paint = {
    active: path.dropsTraffic ? screen.error : screen.good,
    standby: screen.value,
    invalid: screen.error,
    withdrawn: screen.faint,
  }[state];
  const lists = (all: JudgedList[]): string[] => all.flatMap((list) => describeList(list, hasTopology, screen));
  const facts = [
    candidatePathName !== undefined && quoted(candidatePathName),
    path.protocolOrigin !== 'bgp' && ORIGINS[path.protocolOrigin ?? 'unknown'],
    ...identifiersOf(path),
    `${describePlace(path)}${path.src && path.view !== 'loc-rib' ? ` from ${path.src}` : ''}`,
    path.view,
  ];
  const details = [
    path.reason,
    ...(path.reported ? [describeReport(path.reported, screen, path.reason)] : []),
    screen.faint(facts.filter(Boolean).join(', ')),
    ...lists(segmentLists),
    ...(path.reported?.segmentLists ? [screen.faint('as reported:'), ...lists(path.reported.segmentLists)] : []),
  ];
  const given = (key: 'distinguisher' | 'preference'): string =>
    path.assumed?.includes(key) ? '?' : String(path[key]);
  return [paint(state), given('distinguisher'), given('preference'), details];
}

export function renderPolicy(policy: Policy, hasTopology: boolean, screen: Screen, isBoxed: boolean): string {
  const { headend, color, endpoint, policyName, candidatePaths, steeredRoutes = [], findings } = policy;
  const name = policyName === undefined ? '' : `  ${quoted(policyName)}`;
  const [first] = candidatePaths;
  const alarm =
    first.state === 'active' && !first.dropsTraffic
      ? ''
      : `  ${screen.error(first.dropsTraffic ? 'drops its traffic' : 'no active path')}`;
  return [
    heading(`${screen.strong(`Headend ${headend}  color ${color}  endpoint ${endpoint}`)}${name}${alarm}`, screen),
    renderTable(
      COLUMNS,
      candidatePaths.map((path) => pathRow(path, hasTopology, screen)),
      screen,
      isBoxed,
    ),
    renderSteered(steeredRoutes, screen),
    ...describeFaults(findings, screen).map((fault) => hanging('  ', fault, screen)),
    '\n',
  ].join('');
}

export function renderUncolored(paths: readonly UncoloredPath[], screen: Screen): string {
  if (paths.length === 0) return '';
  const entries = paths.map(({ headend, endpoint, name, plspId, bindingSid, reported, reason, segmentLists }) => {
    const sid = bindingSid?.label ?? bindingSid?.sid;
    const facts = [
      `${name === undefined ? 'A path' : quoted(name)} at ${headend}${endpoint ? ` to ${endpoint}` : ''}`,
      plspId !== undefined && `PLSP-ID ${plspId}`,
      sid !== undefined && `Binding SID ${sid}`,
    ];
    const details = [
      reported && describeReport(reported, screen),
      reason,
      ...segmentLists.flatMap((list) => [...describeSegments(list.segments), ...describeWay(list, screen)]),
    ];
    return (
      hanging('  ', facts.filter(Boolean).join(', '), screen) +
      details.map((each) => (each ? hanging('    ', each, screen) : '')).join('')
    );
  });
  return `${heading(screen.strong('Paths of PCEP that carry no color, and so are not ranked'), screen)}${entries.join('')}\n`;
}

/** `inputNames` tells which file an `--at` has to be counted in. */
export function renderClosing(
  ends: readonly SessionEnd[],
  inputNames: readonly string[],
  hasTopology: boolean,
  hasReports: boolean,
  screen: Screen,
): string {
  const hints = ends.slice(-ENDS_LISTED).map((end) => {
    const text = end.wentOn
      ? `A BGP connection should have ended in ${describePlace(end.moment)} with ${end.cause}. Its paths are shown as withdrawn, but the receiver goes on in ${describePlace(end.wentOn)}, and may have kept them.`
      : `A BGP connection ended in ${describePlace(end.moment)} with ${end.cause}, which withdrew its paths.`;
    const lead = spelled(`${screen.warning('⚠')} `, screen);
    return `${hanging(lead, text, screen)}${hanging(' '.repeat(widthOf(lead)), screen.strong(`${lookBack(end, inputNames)}.`), screen)}`;
  });
  const unknowns = [
    hasReports
      ? 'Where a path has no report, its state is derived from what was sent.'
      : "Without the headend's own reports, in BGP-LS or PCEP, a capture cannot tell whether the first segment is reachable, what other paths the headend has, or what it learnt before the capture began.",
    'Only BMP shows what its import policy does.',
    hasTopology ? '' : 'Add an IS-IS, OSPF or BGP-LS capture to name the segments and walk the paths.',
  ];
  return hints.join('') + hanging('', screen.faint(unknowns.join(' ').trimEnd()), screen);
}

export function renderChange(change: PolicyChange, screen: Screen): string {
  const { headend, color, endpoint, distinguisher, pathId, active, activePathId, activeChanged, src, dst } = change;
  const head = [
    describePlace(change),
    describeTime(change).slice(11),
    src && `${src} → ${dst ?? '?'}`,
    change.view,
    screen.strong(`color ${color} to ${endpoint} at ${headend}`),
  ]
    .filter(Boolean)
    .join('  ');
  const withId = (path: string, id: number | undefined): string => (id === undefined ? path : `${path} path ${id}`);
  const own = withId(describePath({ origin: change.protocolOrigin, distinguisher, name: change.name }), pathId);
  const winner = withId(
    describePath({ origin: change.activeOrigin, distinguisher: active ?? 0, name: change.activeName }),
    activePathId,
  );
  const what = change.reason.startsWith(change.change) ? change.reason : `${change.change} (${change.reason})`;
  const isTakenOver = change.change === 'withdrawn' && winner === own;
  const outcome =
    active === undefined
      ? screen.error('no active path')
      : screen.good(`${isTakenOver ? 'another route of ' : ''}${winner} is now active`);
  return (
    heading(head, screen) +
    hanging('    ', `${own} ${what}`, screen) +
    (activeChanged ? folded(`    ⇒ ${outcome}`, 6, screen) : '')
  );
}
