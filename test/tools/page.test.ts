import type { BrowserContextOptions, Locator, Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { HtmlReport } from '../../src/render/html/report.js';
import {
  bytes,
  hex,
  ip,
  LIST,
  list,
  policy,
  preference,
  sizeOf,
  sub,
  text,
  typeA,
  typeM,
  weight,
} from '../support/bgp.js';
import { findChromium } from '../support/browser.js';
import { Flow, pcap, session } from '../support/packets.js';
import { pageOpener } from '../support/pages.js';
import { cli, json, saved } from '../support/run.js';

const FAULTS = 'samples/faults.pcap';
const SEGMENT = typeM(128, '10.0.23.2', '10.0.23.3', 24023);
const POLICY = policy(hex(preference(200), list(typeA(16002), SEGMENT)));
const MOST_ROWS = 150;

const openPage = pageOpener();
let page: Page;

async function openHtml(html: string, options?: BrowserContextOptions): Promise<void> {
  page = await openPage(html, options);
}

async function open(input: string | Buffer, options?: BrowserContextOptions): Promise<void> {
  const { status, stdout } = await cli([input, '--html', '-']);
  expect(status).toBe(0);
  await openHtml(stdout, options);
}

const field = (line: string): Locator => page.locator('.field', { hasText: new RegExp(`^${line}`) });
const message = (frame: number): Locator =>
  page.getByRole('option').filter({ has: page.locator('.place', { hasText: new RegExp(`^${frame}$`) }) });
const byte = (offset: number): Locator => page.locator(`.byte[data-offset="${offset}"]`);
const chosenField = () => page.locator('.field[aria-selected="true"] .line').textContent();
const chosenFrame = async () => Number(await page.locator('.row[aria-selected="true"] .place').textContent());
const frames = async () => (await page.locator('#list .place').allTextContents()).map(Number);
const explanation = () => page.locator('#explanation').innerText();
const hexOf = async (selector: string) => (await page.locator(selector).allTextContents()).join('');
const offsetsOf = (selector: string) =>
  page.locator(selector).evaluateAll((cells) => cells.map((cell) => Number(cell.dataset.offset)));
const styleOf = (locator: Locator, name: string) =>
  locator.evaluate((node, property) => getComputedStyle(node).getPropertyValue(property), name);
const range = (start: number, length: number) => Array.from({ length }, (_, index) => start + index);
const offsetOf = (part: string) => bytes(POLICY).indexOf(bytes(part));

async function press(...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

/** Without scrolling anything, unlike Playwright's own actions. */
const isInView = (locator: Locator) =>
  locator.evaluate((node) => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return node.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });

test('a missing Chromium is reported with the remedy', () => {
  expect(() => findChromium({ PATH: '' })).toThrow(/not on PATH.*set CHROMIUM/);
  expect(() => findChromium({ CHROMIUM: 'samples' })).toThrow('CHROMIUM is samples');
});

test('the page opens offline on the first faulty message', async () => {
  await open(FAULTS);
  expect(await page.title()).toBe('faults.pcap · srdissect');
  expect(await frames()).toEqual(range(4, 11));
  expect(await chosenFrame()).toBe(8);
  expect(await explanation()).toContain('192.0.2.1:40000 → 192.0.2.2:179');
});

describe('fields and bytes', () => {
  test('a field lights exactly its bytes and shows its explanation', async () => {
    await open(bytes(POLICY));
    expect(await hexOf('.byte')).toBe(POLICY);
    await field('Type M').click();
    expect(await offsetsOf('.byte.lit')).toEqual(range(offsetOf(SEGMENT), sizeOf(SEGMENT)));
    expect(await explanation()).toContain('Adjacency SID');

    await field('SAFI').click();
    expect(await explanation()).toContain('73 is SR Policy');

    await field('Remote address').click();
    const address = range(offsetOf(ip('10.0.23.3')), 4);
    expect(await offsetsOf('.byte.lit')).toEqual(address);
    expect(await offsetsOf('.character.lit')).toEqual(address);
    expect(await styleOf(byte(address[0]), 'background-color')).not.toBe(await styleOf(byte(0), 'background-color'));
    expect(await explanation()).toContain('Remote address: 10.0.23.3');
    expect(await explanation()).toContain(`4 bytes at offset ${address[0]}`);

    await page.locator('#explanation').getByRole('button', { name: 'Segment List' }).click();
    expect(await chosenField()).toMatch(/^Segment List/);
  });

  test('a byte finds its field, even a folded one', async () => {
    await open(bytes(POLICY));
    expect(await field('Preference').count()).toBe(1);
    await byte(offsetOf(preference(200)) + 6).click();
    expect(await field('Preference').count()).toBe(2);
    expect(await hexOf('.byte.lit')).toBe('000000c8');

    await page.locator(`.character[data-offset="${offsetOf(SEGMENT) + 3}"]`).click();
    expect(await chosenField()).toMatch(/^SR Algorithm: 128/);
    expect(await isInView(field('SR Algorithm'))).toBe(true);
  });

  test('a byte of flags finds the flags, not one bit', async () => {
    await open(bytes(POLICY));
    await byte(offsetOf(SEGMENT) + 2).click();
    expect(await chosenField()).toBe('Flags: 0x60');
    expect(await explanation()).toContain('bits 0110 0000');
  });

  test('a notice shows what there is of a cut message', async () => {
    const flow = new Flow();
    await open(pcap([...flow.establish(), flow.send(0, POLICY)], { snap: 40 + 70 }));
    expect(await message(8).textContent()).toContain('NOTICE');
    expect(await hexOf('.byte')).toBe(POLICY.slice(0, 2 * 70));
    await field('Endpoint').click();
    expect(await hexOf('.byte.lit')).toBe(ip('192.0.2.4'));
  });

  test('IS-IS has no addresses, so their column takes no room', async () => {
    await open('samples/flex-algo-isis.pcap');
    expect(await styleOf(page.locator('.head .direction'), 'width')).toBe('0px');
    await field('TE Router ID').click();
    expect(await hexOf('.byte.lit')).toBe(hex('8604', ip('192.0.2.11')));
  });
});

describe('search', () => {
  const everyFrame = range(4, 11);
  test.each([
    ['keepalive', [6, 7]],
    ['10.0.23.3', [12]],
    ['weight-zero', [11]],
    ['"Color: 30"', [10]],
    ['"color 3"', []],
    ['treat-as-withdraw update', [8, 13]],
    ['.*', []],
    ['"', everyFrame],
  ])('%s', async (query, expected) => {
    await open(FAULTS);
    await page.fill('#search', query);
    expect(await frames()).toEqual(expected);
  });

  test('the matching field is marked and chosen', async () => {
    await open(FAULTS);
    await page.fill('#search', '10.0.23.3');
    expect(await page.textContent('#count')).toBe('1 of 11 messages');
    expect(await page.locator('#tree mark').allTextContents()).toEqual(['Remote address: 10.0.23.3']);
    expect(await hexOf('.byte.lit')).toBe(ip('10.0.23.3'));
  });

  test('no match empties the panes, and Escape brings them back', async () => {
    await open(FAULTS);
    await page.fill('#search', 'nothing-like-this');
    expect(await page.locator('.field, .byte').count()).toBe(0);
    expect(await explanation()).toBe('No message matches.');
    await press('Escape');
    expect(await frames()).toEqual(everyFrame);
    expect(await chosenField()).toBe('OPEN');
  });
});

describe('folding', () => {
  test('by the triangle and by a double click', async () => {
    await open(bytes(POLICY));
    await field('MP_REACH_NLRI').locator('.twisty').click();
    expect(await field('MP_REACH_NLRI').getAttribute('aria-expanded')).toBe('false');
    expect(await field('Endpoint').count()).toBe(0);
    await field('MP_REACH_NLRI').dblclick();
    expect(await field('Endpoint').count()).toBe(1);
  });

  test('the folds and the chosen field carry over to the next message', async () => {
    await open(session([policy(hex(preference(1), LIST)), policy(hex(preference(2), LIST))]));
    await field('MP_REACH_NLRI').locator('.twisty').click();
    await field('Preference').click();
    await message(6).click();
    await message(9).click();
    expect(await chosenField()).toBe('Preference: 2');
    expect(await field('Endpoint').count()).toBe(0);
  });

  test('types and lengths are hidden until asked for, and a byte still finds them', async () => {
    await open(bytes(POLICY));
    expect(await field('(Length|Marker|Type:)').count()).toBe(0);
    expect(await field('Type M').count()).toBe(1);
    await byte(17).click();
    expect(await chosenField()).toBe(`Length: ${sizeOf(POLICY)}`);
    await page.getByLabel('Types and lengths').check();
    expect(await field('Marker').count()).toBe(1);
  });
});

describe('a message opens with its policy in view', () => {
  const LAPTOP = { viewport: { width: 1280, height: 720 } };
  const FITS = 'segment && count(segment) < 10';
  /** The lines that are whole inside the pane. */
  const linesInView = () =>
    page.locator('#tree').evaluate((pane) => {
      const { top, bottom } = pane.getBoundingClientRect();
      return [...pane.querySelectorAll('.field')]
        .filter((row) => row.getBoundingClientRect().top >= top && row.getBoundingClientRect().bottom <= bottom)
        .map((row) => row.textContent)
        .join('\n');
    });

  test.each([
    [1280, 720],
    [1366, 768],
  ])('at %i by %i, from the NLRI to the last segment', async (width, height) => {
    for (const input of ['samples/types-l-to-o.pcap', 'samples/gobgpd.pcap', 'samples/srv6.pcap']) {
      await open(input, { viewport: { width, height } });
      await page.fill('#search', FITS);
      await page.focus('#list');
      await press('Home');
      for (const { frame, announced, srPolicy } of await json(input, '-Y', FITS)) {
        const lines = await linesInView();
        expect(await chosenFrame()).toBe(frame);
        expect(lines).toMatch(new RegExp(`Color:? ${announced[0].color}`));
        expect(lines.match(/^Type [A-O]\b/gm), `${input}:${frame}`).toEqual(
          srPolicy.segmentLists.flatMap(({ segments }) => segments.map(({ type }) => `Type ${type}`)),
        );
        await press('j');
      }
      await page.close();
    }
  });

  test('groups are folded only if room is short, and then say what they hold', async () => {
    await open(session([POLICY, policy(list(SEGMENT, SEGMENT, SEGMENT))]), LAPTOP);
    expect(await linesInView()).toMatch(/Color: 100.*Remote address: 10.0.23.3/s);
    await press('j');
    expect(await linesInView()).toContain('SR Policy NLRI  Distinguisher 1 · Color 100 · 192.0.2.4');
    expect(
      (await linesInView()).match(/^Type M {2}SR Algorithm 128 · 10.0.23.2 · 10.0.23.3 · label 24023/gm),
    ).toHaveLength(3);
  });

  test('a match or a finding outside the policy wins', async () => {
    const long = list(range(16_000, 40).map(typeA));
    await open(session([policy(long), policy(hex(long, list(weight(0), typeA(16004))), { color: 200 })]), LAPTOP);
    expect(await isInView(page.locator('.finding.warning'))).toBe(true);
    await page.fill('#search', '"next hop 192.0.2.1"');
    expect(await linesInView()).toContain('Next hop: 192.0.2.1');
  });
});

describe('on a phone', () => {
  /** No box around it cuts it off. */
  const isWhole = (locator: Locator) =>
    locator.evaluate((node) => {
      const { left, right, top, height } = node.getBoundingClientRect();
      return [left + 1, right - 1].every((x) => node.contains(document.elementFromPoint(x, top + height / 2)));
    });

  test.each([360, 414])('of %i px, the verdict shows in the list and for the open message', async (width) => {
    await open(FAULTS, { viewport: { width, height: 720 } });
    for (const verdict of [
      '✗ treat-as-withdraw',
      '○ valid, but not usable by 192.0.2.2',
      '✓ usable by 192.0.2.2',
      '✗ accepted by 192.0.2.2, but the path is invalid',
    ]) {
      for (const place of ['.row[aria-selected="true"]', '#verdict'])
        expect(await isWhole(page.locator(place).getByText(verdict)), verdict).toBe(true);
      await press('j');
    }
  });

  test('the rows follow when it is turned upright', async () => {
    await open(FAULTS, { viewport: { width: 720, height: 360 } });
    await page.setViewportSize({ width: 360, height: 720 });
    await expect.poll(() => isWhole(message(8).getByText('treat-as-withdraw'))).toBe(true);
  });
});

describe('keyboard', () => {
  test('Tab leads through the panes, and the arrows move in each', async () => {
    await open(FAULTS);
    await page.getByLabel('Types and lengths').check();
    await page.focus('#list');
    await press('Home', 'ArrowDown');
    expect(await chosenFrame()).toBe(5);
    await press('End', 'ArrowUp', 'ArrowUp');
    expect(await chosenFrame()).toBe(12);

    await press('Tab', 'Home', 'ArrowDown', 'ArrowDown');
    expect(await chosenField()).toBe('Length: 100');
    await press('ArrowLeft', 'ArrowLeft');
    expect(await page.locator('.field .line').allTextContents()).toEqual(['UPDATE']);
    await press('ArrowRight', 'ArrowRight');
    expect(await chosenField()).toMatch(/^Marker/);
    expect(await field('Origin').count()).toBe(0);
    await press('*');
    expect(await field('Origin').count()).toBe(1);

    await press('Tab', 'ArrowDown', 'ArrowRight', 'ArrowRight');
    expect(await offsetsOf('.byte.cursor')).toEqual([18]);
    expect(await chosenField()).toBe('Type: 2  UPDATE');
    await press('j');
    expect(await chosenFrame()).toBe(13);
  });

  test('/ leads to the search, where letters are only letters', async () => {
    await open(FAULTS);
    await press('/', ...'open', 'Enter', 'ArrowDown');
    expect(await page.inputValue('#search')).toBe('open');
    expect(await chosenFrame()).toBe(5);
  });

  test('n and p walk through the findings', async () => {
    await open(FAULTS);
    await message(10).click();
    await press('n');
    const outer = await chosenField();
    expect(await chosenFrame()).toBe(11);
    await press('n');
    expect([await chosenFrame(), await chosenField()]).toEqual([11, 'Segment List  1 segment']);
    await press('n');
    expect([await chosenFrame(), await chosenField()]).toEqual([12, 'Flags: 0x40']);
    await press('p', 'p');
    expect([await chosenFrame(), await chosenField()]).toEqual([11, outer]);
  });
});

describe('appearance', () => {
  const isDark = async (property: string) =>
    Number((await styleOf(page.locator('body'), property)).match(/\d+/)?.[0]) < 128;
  const theme = async () => ({ paper: await isDark('background-color'), ink: await isDark('color') });

  test.each(['light', 'dark'] as const)('follows a %s system until the button is pressed', async (colorScheme) => {
    await open(FAULTS, { colorScheme });
    const wantsDark = colorScheme === 'dark';
    expect(await theme()).toEqual({ paper: wantsDark, ink: !wantsDark });
    await page.getByRole('button', { name: 'Light or dark' }).click();
    expect(await theme()).toEqual({ paper: !wantsDark, ink: wantsDark });
  });

  test('a narrow window shows every pane and a whole row of bytes', async () => {
    await open(FAULTS, { viewport: { width: 390, height: 800 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    for (const part of [message(8), field('UPDATE'), byte(15), page.locator('h2')])
      expect(await isInView(part)).toBe(true);
  });

  test('dragging the divider resizes the list', async () => {
    await open(FAULTS);
    await page.hover('#divider');
    await page.mouse.down();
    await page.mouse.move(700, 500);
    await page.mouse.up();
    expect((await page.locator('#divider').boundingBox())?.y).toBeCloseTo(500, -1);
  });

  test('a page without messages says so', async () => {
    await openHtml(new HtmlReport().render(['empty.pcap']));
    await press('ArrowDown', 'j', 'n', '*', 'Tab', 'End', 'Tab', 'End');
    expect(await explanation()).toBe('There are no messages.');
  });
});

describe('findings', () => {
  test('are marked in the list, which can keep only errors and warnings', async () => {
    await open(FAULTS);
    expect((await page.locator('#list .mark').allTextContents()).join()).toBe(',,,,✗,ℹ,⚠,✗,⚠,✗,⚠');
    const colors = await Promise.all([7, 10, 11].map((frame) => styleOf(message(frame), 'background-color')));
    expect(new Set(colors).size).toBe(3);
    await page.getByLabel('Errors and warnings only').check();
    expect(await frames()).toEqual([8, 10, 11, 12, 13, 14]);
  });

  test('are marked in the tree and the bytes, and explained', async () => {
    await open(FAULTS);
    await message(12).click();
    expect(await page.locator('.finding.warning').allTextContents()).toEqual(['⚠ a SID is present but S is clear']);
    expect(await isInView(page.locator('.finding'))).toBe(true);
    expect(await offsetsOf('.byte.warning')).toEqual([0x56]);
    expect(await explanation()).toMatch(/Effect: .*Fix: Set S.*segment-s-flag · RFC 9831/s);
    await field('Segment List').locator('.twisty').click();
    expect(await field('Segment List').locator('.mark').textContent()).toBe('⚠');
  });
});

describe('text from the capture stays text', () => {
  const MARKUP = '</script><img src=x onerror=alert(1)><!--<script>';
  const named = (name: string) => bytes(policy(hex(sub(130, '00', text(name)), LIST)));

  test('markup in a policy name and in a file name', async () => {
    await open(saved(named(MARKUP), '<img src=x onerror=alert(2)>&amp;'));
    await page.fill('#search', 'onerror');
    expect(await chosenField()).toContain(MARKUP);
    expect(await explanation()).toContain(MARKUP);
    expect(await page.textContent('h1 span')).toBe('<img src=x onerror=alert(2)>&amp;');
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.locator('script').count()).toBe(4);
  });

  test('control characters are spelt out', async () => {
    await open(named('a\x00\x01\x1b[31m\n\u202e\u2028z'));
    await press('*');
    await page.fill('#search', '[31m');
    expect(await chosenField()).toContain(String.raw`a\u0000\u0001\u001b[31m\n\u202e\u2028z`);
    expect(await hexOf('#list, #tree, #bytes, #explanation')).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
  });
});

describe('size', () => {
  test('of 10,000 messages few are drawn, and the last can be reached', async () => {
    await open(session(range(1, 10_000).map((color) => policy(LIST, { color }))));
    expect(await page.textContent('#count')).toBe('10,004 messages');
    expect((await frames()).length).toBeLessThan(MOST_ROWS);

    await press('End');
    expect(await isInView(message(10_007))).toBe(true);
    expect(await field('Color').textContent()).toBe('Color: 10000');

    await page.hover('#list');
    await page.mouse.wheel(0, -100_000);
    await message(10_007).waitFor({ state: 'detached' });
    const drawn = await frames();
    expect(drawn.length).toBeGreaterThan(10);
    expect(drawn.length).toBeLessThan(MOST_ROWS);
    expect(drawn).toEqual(range(drawn[0], drawn.length));

    await page.fill('#search', '"color 777"');
    expect(await frames()).toEqual([784]);
  });

  test('of a 64 KB message few rows are drawn, and the last byte can be reached', async () => {
    const long = policy(list(range(16_000, 8000).map(typeA)));
    await open(bytes(long));
    await press('*', 'Tab', 'Tab', 'End');
    expect(await isInView(byte(sizeOf(long) - 1))).toBe(true);
    expect(await chosenField()).toContain('label 23999');
    expect(await page.locator('.field').count()).toBeLessThan(MOST_ROWS);
    expect(await page.locator('.byte').count()).toBeLessThan(16 * MOST_ROWS);
  });
});
