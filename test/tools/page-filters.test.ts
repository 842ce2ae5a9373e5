import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { bytes, hex, LIST, policy, sub, text } from '../support/bgp.js';
import { pageOpener } from '../support/pages.js';
import { cli, json } from '../support/run.js';

const FAULTS = 'samples/faults.pcap';
const EVERY_FRAME = ['4', '5', '6', '7', '8', '9', '10', '11', '12', '13', '14'];

const openPage = pageOpener();
let page: Page;

const htmlOf = async (...inputs: (string | Buffer)[]) => (await cli([...inputs, '--html', '-'])).stdout;

async function open(...inputs: (string | Buffer)[]): Promise<void> {
  // So tall that the list draws every row.
  page = await openPage(await htmlOf(...inputs), { viewport: { width: 1400, height: 8000 } });
}

const state = () =>
  page.evaluate(() => ({
    reading: document.querySelector('#reading b')?.textContent,
    remark: document.querySelector('#reading span')?.textContent,
    places: [...document.querySelectorAll('#list .place')].map((place) => place.textContent),
  }));

async function search(query: string) {
  await page.fill('#search', query);
  return state();
}

describe('the page shows the same messages as -Y', () => {
  const samples = (...names: string[]) => names.map((name) => `samples/${name}`);
  test.each([
    [
      samples('faults.pcap'),
      [
        'color == 50',
        'color in {10, 30..50} && !(verdict == ok)',
        'verdict >= not-usable',
        'findings.id == weight-zero or findings.severity eq note',
        'findings.message matches "route target"',
        'type == 2 xor color gt 30',
        'time > 00:00:00.009',
        'count(findings) > 1',
        'tcp.srcport == 179',
        'frame.time_relative >= 0.01',
        'frame.len > 140',
        'not srPolicy',
      ],
    ],
    [
      samples('gobgpd.pcap'),
      [
        'endpoint == 2001:db8::/32',
        'prefix == 198.51.100.0/24',
        'srPolicy.candidatePathName contains "gold"',
        'len(srPolicy.candidatePathName) > 11',
        'segment.type === B',
        'segment.label != 16009',
        'attributes.colors.color',
        'announced.nextHop != src',
        'ip.src == 198.51.100.2 && tcp.stream == 0',
        'bgp.type == 3 || bgp.length < 20',
        '(request)',
      ],
    ],
    [
      samples('network.pcap', 'types-l-to-o.pcap', 'pcep.pcap', 'evpn.pcap', 'table.mrt'),
      [
        'segment.type in {L, M} && segment.algorithm >= 128',
        'segment.flags == A',
        'kind == isis',
        'pcep && color',
        'via == mrt',
        'file contains "evpn"',
        'tcp.stream == 1',
        '!ip',
        'addr == 192.0.2.1 and port == 179',
      ],
    ],
  ])('%s', async (inputs, filters) => {
    await open(...inputs);
    const everything = (await state()).places;
    for (const filter of filters) {
      const expected = (await json(...inputs, '-Y', filter)).map(
        ({ file, frame, ordinal }) => `${file ? `${file.replace('samples/', '')}:` : ''}${frame ?? ordinal}`,
      );
      expect(expected.length, filter).toBeGreaterThan(0);
      expect(expected, filter).not.toEqual(everything);
      expect(await search(filter), filter).toMatchObject({ reading: 'Filter', places: expected });
    }
  });
});

test('the text decides between words and a filter', async () => {
  await open(FAULTS, 'samples/request.pcap');
  const readings = {
    '': undefined,
    request: 'Words',
    'not usable': 'Words',
    'request in frame': 'Words',
    'color 999': 'Words',
    '"color == 50"': 'Words',
    'r1.example.net': 'Words',
    'srPolicy.preference': 'Filter',
    'not request': 'Filter',
    '-Y request': 'Filter',
    'color = 50': 'Not a valid filter',
    'color eq fifty': 'Not a valid filter',
    'srPolicy.preferenc': 'Not a valid filter',
    '-Y keepalive': 'Not a valid filter',
  };
  for (const [query, reading] of Object.entries(readings)) expect((await search(query)).reading, query).toBe(reading);
  expect((await search('request')).remark).toMatch(/^-Y request finds/);
  expect((await search('colour eq 50')).remark).toContain('did you mean color?');
});

test('a pasted -Y is read as a shell reads it', async () => {
  await open(FAULTS);
  for (const query of [
    `-Y 'findings.id == "weight-zero"'`,
    `-Y "findings.id == \\"weight-zero\\""`,
    ` -Y'color == 40' `,
    `-Y findings.id == "weight-zero"`,
    `-Y 'color == 40`,
  ])
    expect(await search(query), query).toMatchObject({ reading: 'Filter', places: ['11'] });
  expect((await search(`-Y 'color == x'`)).remark).toMatch(/^column 14: /);
});

test('the list holds still while a filter is typed', async () => {
  await open(FAULTS);
  await page.focus('#search');
  const type = async (more: string) => {
    const seen = new Set<string>();
    for (const key of more) {
      await page.keyboard.type(key);
      seen.add((await state()).places.join());
    }
    return [...seen];
  };
  await type('segment.');
  expect(await type('ty')).toEqual([EVERY_FRAME.join()]);
  await type('pe == M');
  expect(await type(' && colr')).toEqual(['12']);
  expect((await state()).remark).toBe(
    'column 22: there is no field named colr; did you mean color? · the list still shows segment.type == M',
  );
  expect(await page.getAttribute('#search', 'aria-invalid')).toBe('true');
  await page.keyboard.press('Escape');
  expect(await state()).toEqual({ reading: undefined, remark: undefined, places: EVERY_FRAME });
});

test("the parser's hint is shown", async () => {
  await open('samples/types-l-to-o.pcap');
  expect((await search('segment.type != A')).remark).toContain('write segment.type all_ne A');
});

test('the search of the Policies view sends a filter to the messages', async () => {
  await open(FAULTS);
  await page.keyboard.press('v');
  await page.fill('#policy-search', 'color == 50');
  expect(await page.innerText('#policy')).toContain('Filters belong to the search under Messages');
});

test('markup in a record stays text, and can be searched for either way', async () => {
  const markup = '</script><img src=x><!--';
  await open(bytes(policy(hex(sub(130, '00', text(markup)), LIST))));
  expect(await search(`srPolicy.policyName == "${markup}"`)).toMatchObject({ reading: 'Filter', places: ['1'] });
  expect(await search('</script>')).toMatchObject({ reading: 'Words', places: ['1'] });
  expect((await search(`color == "${markup}"`)).remark).toContain(markup);
  expect(await page.locator('img').count()).toBe(0);
});

test('no record tells the folder of an input', async () => {
  const html = await htmlOf(FAULTS, 'samples/pcep.pcap');
  expect(html).toContain('"PCReq","pcep.pcap"');
  expect(html).not.toContain('samples/');
});

test.each([FAULTS, 'samples/flex-algo-isis.pcap'])("the page of %s has its libraries' licences", async (input) => {
  const html = await htmlOf(input);
  for (const name of ['ipaddr.js', 'fastest-levenshtein'])
    expect(html).toMatch(new RegExp(`Includes ${name}[^*]*Permission is hereby granted`));
});
