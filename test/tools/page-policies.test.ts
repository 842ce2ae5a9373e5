import { readFileSync } from 'node:fs';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { bytes } from '../support/bgp.js';
import { LINK_NLRI, linkState, nodeNlri } from '../support/igp.js';
import { pageOpener } from '../support/pages.js';
import { cli, json, saved } from '../support/run.js';

const [NETWORK, LABELS] = ['samples/network.pcap', 'samples/labels.pcap'];
const HEADEND = 2;

const openPage = pageOpener();
let page: Page;

async function htmlOf(args: (string | Buffer)[], stdin?: Buffer): Promise<string> {
  const { status, stdout } = await cli([...args, '--html', '-'], { stdin });
  expect(status).toBe(0);
  return stdout;
}

async function open(args: (string | Buffer)[], options: BrowserContextOptions = {}): Promise<void> {
  page = await openPage(await htmlOf(args), options, '#policies');
}

const dataOf = (html: string, id = 'policies-data') =>
  JSON.parse(new RegExp(`id="${id}" type="application/json">(.*?)</script>`, 's').exec(html)?.[1] ?? 'null');
const texts = (selector: string) => page.locator(selector).allTextContents();
const hops = async (which = '.hop') =>
  (
    await page
      .locator(which)
      .evaluateAll((all) => all.map((hop) => `${hop.lastChild.textContent}: ${hop.firstChild.textContent}`))
  ).sort();
const litBytes = async () => (await texts('.byte.lit')).join('');
const chosenField = () => page.locator('.field[aria-selected="true"] .line').textContent();
const chosenPlace = () => page.locator('.row[aria-selected="true"] .place').textContent();

async function press(...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

async function crafted(messages: object[]): Promise<Buffer> {
  const { status, raw, stderr } = await cli(['craft', saved(JSON.stringify({ messages })), '-o', '-']);
  expect(status, stderr).toBe(0);
  return raw;
}

const systemId = (router: number) => `0000.0000.${String(router).padStart(4, '0')}`;
const loopback = (router: number) => `192.0.2.${router}`;

/** Router N has label 16000 + N. Link L has Adj-SID 30000 + 2L from its first end, and the next from its second. */
function lsps(links: number[][], nameOf = (router: number) => `r${router}`): object[] {
  return [...new Set(links.flat())].map((router) => ({
    isis: {
      router: systemId(router),
      hostname: nameOf(router),
      routerIds: [loopback(router)],
      srgb: [{ base: 16000, range: 8000 }],
      prefixSids: [{ prefix: `${loopback(router)}/32`, flags: ['N'], index: router }],
      links: links.flatMap((ends, link) => {
        const side = ends.indexOf(router);
        if (side < 0) return [];
        return {
          neighbor: systemId(ends[1 - side]),
          localAddress: `10.0.${link}.${side + 1}`,
          remoteAddress: `10.0.${link}.${2 - side}`,
          adjacencySids: [{ label: 30000 + 2 * link + side }],
        };
      }),
    },
  }));
}

const policyTo = (router: number, segments: number[], rest = {}) => ({
  policy: { color: 1, endpoint: loopback(router), segmentLists: [segments], ...rest },
});

describe('what the page holds', () => {
  const statesIn = (html: string) =>
    dataOf(html).policies.map(({ color, paths }) => [color, paths.map(({ state, reason }) => [state, reason])]);
  const statesOf = async (...inputs: string[]) =>
    (await json('policies', ...inputs)).map(({ color, candidatePaths }) => [
      color,
      candidatePaths.map(({ state, reason }) => [state, reason]),
    ]);

  test.each([
    [[NETWORK, LABELS]],
    [['samples/flex-algo-isis.pcap', 'samples/flex-algo-policies.pcap']],
    [['samples/flex-algo-policies.pcap', 'samples/flex-algo-isis.pcap']],
    [['samples/headend-disagrees.pcap']],
    [['samples/pcep.pcap']],
    [['samples/faults.pcap']],
  ])('%s has the states of `policies`, from files and from a pipe, and keeps its findings', async (inputs) => {
    const expected = await statesOf(...inputs);
    const html = await htmlOf(inputs);
    expect(statesIn(html)).toEqual(expected);
    expect(statesIn(await htmlOf(['-', ...inputs.slice(1)], readFileSync(inputs[0])))).toEqual(expected);

    const idsIn = (all) => all.map(({ findings }) => findings.map(({ id }) => id).sort());
    expect(idsIn(dataOf(html, 'data').messages)).toEqual(idsIn(await json(...inputs)));
    expect(JSON.stringify(dataOf(html))).not.toContain('samples/');
    const sources = dataOf(html).policies.flatMap(({ paths }) =>
      paths.flatMap((path) => [path, path.reported ?? path]),
    );
    expect(sources.filter(({ source }) => source.message === undefined)).toEqual([]);
  });

  test('only a page with policies has the view, the layout library and its licence', async () => {
    const [without, withPolicies] = [await htmlOf([NETWORK]), await htmlOf([LABELS])];
    expect(without).not.toMatch(/id="(policies-view|views)"|dagre/);
    expect(withPolicies).toMatch(/dagre.*Chris Pettitt.*Permission is hereby granted/s);
    expect(withPolicies).toMatch(/"default-src 'none'; script-src 'sha256-[^' ]+'; style-src 'sha256-[^' ]+'"/);
  });

  test('-c reads a file to its end for the states, and says that a pipe was not', async () => {
    expect(statesIn(await htmlOf([LABELS, '-c', '5']))).toEqual((await statesOf(LABELS)).slice(0, 1));
    const { caveats, policies } = dataOf(await htmlOf(['-', '-c', '5'], readFileSync(LABELS)));
    expect(policies[0].paths).toHaveLength(1);
    expect(caveats).toEqual([expect.stringContaining('-c stopped')]);
  });

  test('a message that was replaced still brings its policy', async () => {
    const input = await crafted([policyTo(4, [16003]), policyTo(4, [16004]), policyTo(4, [16004], { color: 2 })]);
    const { policies } = dataOf(await htmlOf([input, '-Y', 'frame == 8']));
    expect(policies.map(({ color, paths }) => [color, paths[0].source])).toEqual([[1, { words: 'frame 9' }]]);
  });
});

test('each candidate path shows the gate that stopped it, and why', async () => {
  await open([NETWORK, LABELS]);
  expect(await texts('.path .state')).toEqual(['active', 'standby', 'invalid']);
  expect(await texts('.gate.stopped')).toEqual(['✗Active', '✗Valid']);
  expect(await page.locator('#path-0 .gate.passed').count()).toBe(7);
  expect(await texts('#path-2 .gate.unreached')).toEqual(['·Active']);
  expect(await texts('#path-2 .reason')).toEqual(['no valid segment list: its weight is 0']);
});

describe('the map', () => {
  test('lights the path, and one segment at a time', async () => {
    await open([LABELS, NETWORK]);
    expect(await texts('.router .name')).toHaveLength(6);
    expect(await page.locator('.wire').count()).toBe(8);
    expect([await texts('.headend .name'), await texts('.endpoint .name')]).toEqual([['r2'], ['r4']]);
    expect(await hops()).toEqual(['1: r2 → r3', '2: r3 → r5', '3: r5 → r4']);
    await press('ArrowRight', 'ArrowRight');
    expect(await hops('.hop:not(.dim)')).toEqual(['2: r3 → r5']);
    await page.locator('.segment .words').last().click();
    expect(await hops('.hop:not(.dim)')).toEqual(['3: r5 → r4']);
    await press('Escape');
    expect(await hops('.hop.dim')).toEqual([]);
    await press('n');
    expect(await hops()).toEqual(['1: r2 → r3', '1: r2 → r5', '1: r3 → r4', '1: r5 → r4']);
  });

  test('is the same each time, and shows the measure that is chosen', async () => {
    await open([NETWORK, LABELS]);
    const first = await page.locator('#map').innerHTML();
    await page.reload();
    expect(await page.locator('#map').innerHTML()).toBe(first);
    await page.getByRole('button', { name: 'TE metric' }).click();
    expect((await texts('.measure.taken')).reduce((sum, text) => sum + Number(text), 0)).toBe(140);
  });

  test('claims nothing past where the way is known', async () => {
    await open([NETWORK, LABELS]);
    await press('End');
    expect(await hops()).toEqual(['1: r2 → r6']);
    expect(await texts('.last .name')).toEqual(['r6']);
    expect(await texts('.segment.unknown .number')).toEqual(['2', '3']);
  });

  test('keeps apart parallel links, and the crossings of one link', async () => {
    const network = lsps([
      [HEADEND, 3],
      [HEADEND, 3],
      [3, 4],
    ]);
    await open([await crafted([...network, policyTo(4, [16004, 30005, 30004])])]);
    expect(await hops()).toEqual(['1: r2 → r3', '1: r2 → r3', '1: r3 → r4', '2: r4 → r3', '3: r3 → r4']);
    expect(await page.locator('.wire').count()).toBe(3);
    const shafts = await page.locator('.shaft').evaluateAll((all) => all.map((shaft) => shaft.getAttribute('d')));
    expect(new Set(shafts).size).toBe(5);
  });

  test('leads over a LAN', async () => {
    const lan = `${systemId(3)}.01`;
    const members = [HEADEND, 3, 4];
    const routers = lsps([members]).map(({ isis }) => ({ isis: { ...isis, links: [{ neighbor: lan }] } }));
    const links = members.map((member) => ({ neighbor: systemId(member), metric: 0 }));
    await open([
      await crafted([...routers, { isis: { router: systemId(3), pseudonode: 1, links } }, policyTo(4, [16004])]),
    ]);
    expect(await hops()).toEqual(['1: LAN → r4', '1: r2 → LAN']);
    expect(await page.locator('.wire').count()).toBe(3);
  });

  test('of a large network holds and shows only the part around the path', async () => {
    const input = await crafted([
      ...lsps(Array.from({ length: 200 }, (_, at) => [at + 1, ((at + 1) % 200) + 1])),
      policyTo(4, [16004]),
    ]);
    expect(dataOf(await htmlOf([input])).network.routers).toHaveLength(5);
    await open([input]);
    expect((await texts('.router .name')).sort()).toEqual(['r1', 'r2', 'r3', 'r4', 'r5']);
    expect(await page.locator('#map-bar').innerText()).toContain('5 of 200 routers');
  });

  test('gives way to advice without a topology', async () => {
    await open(['samples/headend-disagrees.pcap']);
    expect(await page.locator('#map').innerText()).toMatch(/no topology.*IS-IS.*BGP-LS/);
  });

  test('fits a phone', async () => {
    await open([NETWORK, LABELS], { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    const overflow = await page.locator('#policies-view').evaluate((view) => view.scrollWidth - innerWidth);
    expect(overflow).toBeLessThanOrEqual(0);
    const [headend, endpoint] = [
      await page.locator('.headend').boundingBox(),
      await page.locator('.endpoint').boundingBox(),
    ];
    expect(endpoint.y).toBeGreaterThan(headend.y + 200);
  });
});

describe('links to the messages', () => {
  test('a segment leads to its bytes past any search, and Back returns to it', async () => {
    await open([NETWORK, LABELS]);
    await press('v', '/', 'z', 'z', 'Enter', 'v');
    await page.locator('.segment .reference').nth(1).click();
    expect(await chosenPlace()).toBe('labels.pcap:8');
    expect(await litBytes()).toBe('0106000005de30ff');
    await page.goBack();
    expect(await hops('.hop:not(.dim)')).toEqual(['2: r3 → r5']);
    await press('ArrowRight', 'Enter');
    expect(await chosenField()).toContain('label 16004');
  });

  test.each([
    ['samples/headend-disagrees.pcap', 'by-hand', 'Segment: 16005'],
    ['samples/pcep.pcap', '16005', 'SR segment: 16005'],
  ])('a segment that a headend reports in %s does too', async (input, search, field) => {
    await open([input]);
    await page.getByLabel('Search policies').fill(search);
    await page
      .locator('.path', { has: page.locator('.reported') })
      .first()
      .locator('.state')
      .click();
    await page.locator('.segment', { hasText: '16005' }).first().getByRole('button').click();
    expect(await chosenField()).toContain(field);
  });

  test('a router and a link lead to the copy of the LSP that counts', async () => {
    const [old, other] = lsps([[HEADEND, 3]]);
    await open([await crafted([old, { isis: { ...old.isis, sequence: 9 } }, old, other, policyTo(3, [16003])])]);
    await page.getByRole('button', { name: 'router r2' }).click();
    await page.locator('#map-caption .reference').click();
    expect(await page.locator('#explanation').innerText()).toContain('sequence 9');
    await press('v');
    await page.locator('.hop circle').click({ force: true });
    await page.locator('#map-caption div', { hasText: 'r3 → r2' }).getByRole('button').click();
    expect(await chosenField()).toContain(`Neighbor: ${systemId(HEADEND)}`);
  });

  test('a link that BGP-LS tells of leads to its route', async () => {
    const routes = saved(bytes(linkState(nodeNlri(HEADEND)) + linkState(LINK_NLRI)));
    await open([routes, LABELS]);
    await page.locator('.wire').focus();
    await press('Enter');
    await page.locator('#map-caption .reference').click();
    expect(await litBytes()).toBe(LINK_NLRI);
  });

  test('with -Y, the view has the policies of the page and names the messages that it lacks', async () => {
    await open([NETWORK, LABELS, '-Y', 'color == 100 and distinguisher == 2']);
    expect(await texts('.policy-row b')).toEqual(['color 100']);
    expect(await texts('.path .reference')).toEqual(['frame 9 of labels.pcap']);
    expect(await texts('#path-0 .absent')).toEqual(['frame 8 of labels.pcap, not in this page']);
    await press('Enter');
    await page.getByRole('button', { name: 'router r3' }).click();
    expect(await page.locator('#map-caption').innerText()).toContain('frame 2 of network.pcap, not in this page');
  });
});

test('a long list draws only the rows in view, keeps its place, and is searched', async () => {
  await open([await crafted(Array.from({ length: 1000 }, (_, at) => policyTo(4, [16004], { color: at + 1 })))]);
  expect(await page.locator('.policy-row').count()).toBeLessThan(150);
  await press('End', 'v', 'v');
  await expect.poll(() => texts('.policy-row[aria-selected="true"] b')).toEqual(['color 1000']);
  await page.getByLabel('Search policies').fill('"color 77"');
  expect(await texts('#policy-count')).toEqual(['1 of 1,000 policies']);
  expect(await page.locator('#policy-title').innerText()).toContain('color 77');
  await page.getByLabel('Search policies').fill('nothing');
  expect(await page.locator('#policy').innerText()).toBe('No policy matches.');
});

test('names from a capture stay text', async () => {
  const name = '</script><i>\x1b';
  const network = lsps([[HEADEND, 3]], (router) => `${name}${router}`);
  await open([await crafted([...network, policyTo(3, [16003], { policyName: name, candidatePathName: name })])]);
  expect(await texts('.headend .name')).toEqual(['</script><i>\\u001b2']);
  expect(await page.locator('i').count()).toBe(0);
  expect(await page.locator('#policies-view').textContent()).not.toContain('\x1b');
});
