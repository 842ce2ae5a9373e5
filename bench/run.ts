import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type CaptureKind, capture } from './captures.js';
import { compare, type Job, type Measurement } from './measure.js';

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
}

function versus(work: string, args: string[], against: string, path = file): Row {
  const [command, filter] = against.split(/ (?=port)/);
  return {
    work,
    against: `\`${against}\``,
    jobs: () => [ours(...args, path()), peer(command, path(), ...(filter ? [filter] : []))],
  };
}

function growth(work: string, args: string[], kind: CaptureKind, size: number, times: number): Row {
  return {
    work,
    against: `itself on 1/${times}`,
    jobs: () => [ours(...args, file(kind, size)), ours(...args, file(kind, size / times))],
  };
}

/** 10,000 policies over 1,000 nodes and 5,000 links. */
function walked(...args: string[]): Row {
  const policies = (): string => file('walks', 10_000);
  return {
    work: `\`${args.join(' ')}\` with a topology`,
    against: 'itself without',
    jobs: () => [ours(...args, file('network', 1_000), policies()), ours(...args, policies())],
  };
}

const STREAMING_VIEWS = [['--json'], [], ['--summary'], ['check'], ['-e', 'ip.src', '-e', 'color']];
const nameOf = (args: string[]): string => (args.length === 0 ? 'the tree' : `\`${args.join(' ')}\``);

const SECTIONS: Record<string, Row[]> = {
  peers: [
    versus('`--json`', ['--json'], 'tcpdump -nv'),
    versus('`--json`', ['--json'], 'tshark -n -T ek -J bgp'),
    versus('the tree', [], 'tshark -n -O bgp'),
    versus('`check`', ['check'], 'tcpdump -nv'),
    versus('`policies --json`', ['policies', '--json'], 'tcpdump -nv'),
    {
      work: 'three UPDATEs, start to exit',
      against: '`node -e 0`',
      jobs: () => [ours(file('updates', 3)), { command: [process.execPath, '-e', '0'] }],
    },
    versus('600,000 frames of other traffic', [], 'tcpdump -n port 179', () => file('other', 600_000)),
  ],
  memory: [
    ...STREAMING_VIEWS.map((args) => growth(`${nameOf(args)}, 1,000,000 UPDATEs`, args, 'updates', 10 * USUAL, 10)),
    {
      work: '`--json` to a reader that waits 3 s',
      against: 'a prompt reader',
      jobs: () => [{ ...ours('--json', file()), reader: 'sleep 3; cat' }, ours('--json', file())],
    },
  ],
  growth: [
    growth('50,000 short connections', ['--json'], 'connections', 50_000, 5),
    growth('a hole that never fills', ['--json'], 'hole', USUAL, 5),
    growth('wholly reversed segments', ['--json'], 'reversed', USUAL, 5),
    growth('`policies`, 100,000 of them', ['policies'], 'updates', USUAL, 5),
    growth('`policies --history` of as many', ['policies', '--history'], 'updates', USUAL, 5),
  ],
  topology: [walked('policies'), walked('policies', '--json'), walked('check')],
};

const chosen = Object.entries(SECTIONS).flatMap(([section, rows]) =>
  rows.filter(({ work, against }) => wanted.every((word) => `${section} ${work} ${against}`.includes(word))),
);

const versionOf = (tool: string): string =>
  /\d+\.\d+\.\d+/.exec(spawnSync(tool, ['--version'], { encoding: 'utf8' }).stdout)?.[0] ?? '';
const describe = ({ seconds, megabytes }: Measurement): string => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;

console.log(
  `${cpus().length} × ${cpus()[0].model}; Node ${process.versions.node}, tshark ${versionOf('tshark')}, tcpdump ${versionOf('tcpdump')}; ${rounds} rounds\n`,
);
console.log('| Work | srdissect | Against | Its figures | Time ratio |\n|---|---|---|---|---|');
try {
  for (const { work, against, jobs } of chosen) {
    const { ours: own, theirs, ratio } = compare(...jobs(), rounds);
    console.log(`| ${work} | ${describe(own)} | ${against} | ${describe(theirs)} | ${ratio.toFixed(2)} |`);
  }
} finally {
  if (process.env.BENCH_FOLDER === undefined) rmSync(folder, { recursive: true });
}
