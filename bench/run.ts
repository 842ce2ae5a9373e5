import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type CaptureKind, capture } from './captures.js';
import { type Comparison, compare, type Job } from './measure.js';

const USUAL = 100_000;
const rounds = Number(process.env.BENCH_ROUNDS ?? 5);
const wanted = process.argv.slice(2);

const missing = ['tshark', 'tcpdump', 'time'].filter((tool) => spawnSync(tool, ['--version']).error);
if (missing.length > 0) {
  console.error(`The benchmark needs these Debian packages: ${missing.join(' ')}`);
  process.exit(2);
}

const folder = process.env.BENCH_FOLDER ?? mkdtempSync(join(tmpdir(), 'srdissect-bench-'));
const file = (kind: CaptureKind = 'updates', size = USUAL): string => capture(folder, kind, size);
const ours = (...args: string[]): Job => ({ command: [process.execPath, 'bin/srdissect.js', ...args] });
const peer = (command: string, path: string, ...rest: string[]): Job => ({
  command: [...command.split(' '), '-r', path, ...rest],
});

interface Row {
  work: string;
  against: string;
  jobs(): [Job, Job];
  target?: [description: string, isMet: (result: Comparison) => boolean];
}

const atMost = (ratio: number): Row['target'] => [`at most ${ratio}`, (result) => result.ratio <= ratio];

function versus(work: string, args: string[], against: string, target: Row['target'], path = file): Row {
  const [command, filter] = against.split(/ (?=port)/);
  return {
    work,
    against,
    target,
    jobs: () => [ours(...args, path()), peer(command, path(), ...(filter ? [filter] : []))],
  };
}

/** Linear work takes at most five times as long on five times the input; quadratic work takes twenty-five. */
function growth(work: string, args: string[], kind: CaptureKind, size: number): Row {
  return {
    work,
    against: 'a fifth of it',
    target: atMost(5.5),
    jobs: () => [ours(...args, file(kind, size)), ours(...args, file(kind, size / 5))],
  };
}

/** 10,000 policies over 1,000 nodes and 5,000 links. */
function walked(...args: string[]): Row {
  const policies = (): string => file('walks', 10_000);
  return {
    work: `${args.join(' ')}, with a topology`,
    against: 'itself without',
    target: atMost(3),
    jobs: () => [ours(...args, file('network', 1_000), policies()), ours(...args, policies())],
  };
}

const rows: Row[] = [
  versus('--json', ['--json'], 'tshark -n -T ek -J bgp', atMost(1 / 8)),
  versus('default tree', [], 'tshark -n -O bgp', atMost(1 / 2.5)),
  versus('check', ['check'], 'tcpdump -nv', atMost(1)),
  versus('three UPDATEs', [], 'tshark -n -V', atMost(1), () => file('updates', 3)),
  versus('300 MB of other traffic', [], 'tcpdump -n port 179', atMost(8), () => file('other', 300)),
  {
    work: '1,000,000 UPDATEs, --json',
    against: 'itself at 100,000',
    jobs: () => [ours('--json', file('updates', 10 * USUAL)), ours('--json', file())],
    target: [
      'at most 11; peak under 200 MB and within 30%',
      ({ ratio, ours: large, theirs: small }) => ratio <= 11 && large.megabytes < Math.min(200, 1.3 * small.megabytes),
    ],
  },
  versus('--json, the long-term aim', ['--json'], 'tcpdump -nv', atMost(1)),
  growth('50,000 short connections', ['--json'], 'connections', 50_000),
  growth('a hole that never fills', ['--json'], 'hole', USUAL),
  growth('wholly reversed segments', ['--json'], 'reversed', USUAL),
  growth('policies, 100,000 of them', ['policies'], 'updates', USUAL),
  walked('policies'),
  walked('policies', '--json'),
  walked('check'),
  {
    work: 'a reader that waits 3 s',
    against: 'a prompt reader',
    jobs: () => [{ ...ours('--json', file()), reader: 'sleep 3; cat' }, ours('--json', file())],
    target: ['peak within 30%', ({ ours: slow, theirs: prompt }) => slow.megabytes < 1.3 * prompt.megabytes],
  },
];

const versionOf = (tool: string): string =>
  /\d+\.\d+\.\d+/.exec(spawnSync(tool, ['--version'], { encoding: 'utf8' }).stdout)?.[0] ?? '';
const describe = ({ seconds, megabytes }: Comparison['ours']): string =>
  `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;

console.log(
  `${cpus().length} × ${cpus()[0].model}; Node ${process.versions.node}, tshark ${versionOf('tshark')}, tcpdump ${versionOf('tcpdump')}; ${rounds} rounds\n`,
);
console.log('| Work | srdissect | Against | Its figures | Time ratio | Target |\n|---|---|---|---|---|---|');
try {
  for (const { work, against, jobs, target } of rows.filter(
    (row) => wanted.length === 0 || wanted.some((word) => row.work.includes(word)),
  )) {
    const result = compare(...jobs(), rounds);
    const outcome = target ? `${target[0]}: ${target[1](result) ? 'met' : '**missed**'}` : '';
    console.log(
      `| ${work} | ${describe(result.ours)} | ${against} | ${describe(result.theirs)} | ${result.ratio.toPrecision(3)} | ${outcome} |`,
    );
  }
} finally {
  if (process.env.BENCH_FOLDER === undefined) rmSync(folder, { recursive: true });
}
