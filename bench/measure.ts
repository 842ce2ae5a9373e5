import { spawnSync } from 'node:child_process';

export interface Measurement {
  seconds: number;
  megabytes: number;
}

export interface Job {
  command: string[];
  /** The shell command that reads its output. */
  reader?: string;
}

/** Wall time of the whole pipeline, and the peak resident memory of the command as GNU time reports it. */
function measure({ command, reader = 'cat' }: Job): Measurement {
  const start = performance.now();
  const { stderr, status } = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', `command time -f 'peak %M' "$@" | (${reader}) >/dev/null`, 'bench', ...command],
    { encoding: 'utf8' },
  );
  const seconds = (performance.now() - start) / 1000;
  const [, kilobytes] = /peak (\d+)\s*$/.exec(stderr) ?? [];
  if (status !== 0 || kilobytes === undefined) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return { seconds, megabytes: (Number(kilobytes) * 1024) / 1e6 };
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

interface Comparison {
  ours: Measurement;
  theirs: Measurement;
  /** The median over the rounds of our time divided by theirs. */
  ratio: number;
}

/** The two run in turn, so that a change in the machine's load falls on both. */
export function compare(ours: Job, theirs: Job, rounds: number): Comparison {
  const pairs = Array.from({ length: rounds }, () => [measure(ours), measure(theirs)]);
  const summary = (side: number): Measurement => ({
    seconds: median(pairs.map((pair) => pair[side].seconds)),
    megabytes: Math.max(...pairs.map((pair) => pair[side].megabytes)),
  });
  return { ours: summary(0), theirs: summary(1), ratio: median(pairs.map(([a, b]) => a.seconds / b.seconds)) };
}
