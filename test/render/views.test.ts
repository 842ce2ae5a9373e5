import { readdirSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { topicNames } from '../../src/explain/topics.js';
import { spelled } from '../../src/render/ascii.js';
import { PIPE } from '../../src/render/screen.js';
import { cli } from '../support/run.js';

const WIDTHS = [60, 80, 100, 132];
const SAMPLES = readdirSync('samples')
  .filter((name) => /\.(pcap|mrt)$/.test(name))
  .map((name) => [`samples/${name}`]);
const INPUTS = [
  ...SAMPLES,
  ['network', 'headend-disagrees', 'request-walk'].map((name) => `samples/${name}.pcap`),
  ['flex-algo-isis', 'flex-algo-policies'].map((name) => `samples/${name}.pcap`),
];
const TREES = [[], ['-V'], ['-x'], ['-Vx']];
const TABLES = [['policies'], ['requests']];
const LISTS = [
  ['--summary'],
  ['check'],
  ['topology'],
  ...['--history', '--routes', '--uncolored'].map((view) => ['policies', view]),
];

const at = (width, args) => cli(args, { env: { COLUMNS: String(width) } });
const tooLong = (text, width) => text.split('\n').filter((line) => line.length > width);
const above127 = (text) => text.match(/[\u0080-\uffff]/g) ?? [];
const inAscii = (text) => spelled(text, { ...PIPE, isAscii: true });
/** All but the spaces and what lines are drawn with, in either set of characters. */
const ink = (text) => text.replace(/[\s─-╿|`+-]/g, '');

/** A field's bytes and its text run down side by side, so each is read by itself. */
function bytesAndText(tree) {
  const gutter = /^(?:[0-9a-f]{4} {2}| {6})?((?:[0-9a-f]{2}(?: |$))+)/gm;
  const bytes = [...tree.matchAll(gutter)].map(([, row]) => row);
  return [ink(bytes.join('')), ink(tree.replace(gutter, ''))];
}

/** A narrow table has no titles, and names the values in its rows. */
const cells = (table) =>
  ink(
    table
      .replace(/^[│|] +(State|Frame) .*/gm, '')
      .replace(/^([│|] (?:\w+ {2})?)(?:distinguisher|frame) (\S+) {2}(?:preference|request) /gm, '$1$2'),
  );

const VIEWS = [
  ...TREES.map((view) => [view, view.join().includes('x') ? bytesAndText : ink]),
  ...TABLES.map((view) => [view, cells]),
  ...LISTS.map((view) => [view, ink]),
];

describe.each(VIEWS.map(([view, content]) => [view.join(' ') || 'the tree', view, content]))(
  '%s',
  (_, view, content) => {
    test.each(INPUTS.map((inputs) => [inputs.join(' '), inputs]))(
      'of %s fits and loses nothing',
      async (_, inputs) => {
        const args = [...view, ...inputs];
        const piped = await cli(args);
        for (const width of WIDTHS) {
          const { stdout, stderr } = await at(width, args);
          expect(tooLong(stdout + stderr, width)).toEqual([]);
          expect(content(stdout)).toEqual(content(piped.stdout));
          expect(ink(stderr)).toBe(ink(piped.stderr));
        }

        const ascii = await at(60, [...args, '--ascii']);
        expect(tooLong(ascii.stdout + ascii.stderr, 60)).toEqual([]);
        expect(above127(ascii.stdout + ascii.stderr)).toEqual([]);
        expect(content(ascii.stdout)).toEqual(content(inAscii(piped.stdout.replace(/[┌┬┐┼┤┴┘]/g, '+'))));
        const pipedAscii = (await cli([...args, '--ascii'])).stdout;
        expect(above127(pipedAscii)).toEqual([]);
        expect(pipedAscii.match(/\\u[0-9a-f]{4}/g)).toBeNull();

        const colored = (await at(60, [...args, '--color', 'always'])).stdout;
        expect(stripVTControlCharacters(colored).replace(/ +$/gm, '')).toBe((await at(60, args)).stdout);
        expect(colored.split('\n').filter(leavesStyleOn)).toEqual([]);
      },
      60_000,
    );
  },
);

function leavesStyleOn(line) {
  let [isColored, isWeighted] = [false, false];
  for (const part of line.split('\u001b[').slice(1)) {
    const code = Number.parseInt(part, 10);
    if (code === 0 || code >= 30) isColored = code !== 0 && code !== 39;
    if (code < 30) isWeighted = code !== 0 && code !== 22;
  }
  return isColored || isWeighted;
}

test('every page of explain fits, and keeps its letters', async () => {
  for (const topic of ['', ...topicNames]) {
    const args = ['explain', ...topic.split(' ').filter(Boolean)];
    const piped = (await cli(args)).stdout;
    for (const [width, ...options] of [[60], [66], [80], [60, '--ascii']]) {
      const { stdout } = await at(width, [...args, ...options]);
      expect(tooLong(stdout, width), topic).toEqual([]);
      const whole = options.length > 0 ? inAscii(piped) : piped;
      if (options.length > 0) expect(stdout.match(/[\u0080-\uffff]|\\u[0-9a-f]{4}/g), topic).toBeNull();
      expect(lostLetters(whole, stdout), `${topic} at ${width}`).toBe('');
    }
  }
}, 120_000);

/** A narrow figure adds words and has a shorter ruler, and a narrow tree has its bytes in other rows. */
function lostLetters(whole, fitted) {
  const counts = new Map();
  for (const letter of fitted) counts.set(letter, (counts.get(letter) ?? 0) + 1);
  return [...ink(whole.replace(/^[ \d]+$|~/gm, ''))]
    .filter((letter) => counts.set(letter, (counts.get(letter) ?? 0) - 1).get(letter) < 0)
    .join('');
}
