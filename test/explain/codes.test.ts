import { expect, test } from 'vitest';
import { codeSpaces } from '../../src/explain/code-spaces.js';
import { pageFor } from '../../src/explain/topics.js';
import { NO_CODEPOINTS } from '../../src/wire/reader.js';
import { cli } from '../support/run.js';

const page = async (...words) => (await cli(['explain', ...words])).stdout.replace(/\s+/g, ' ');

// The codes are those of IANA's registries and of the RFCs that assign them.
test.each([
  [
    '21',
    'Segment List sub-TLV: Type M, IPv4 adjacency with algorithm (type N in the older draft); IANA early allocation. See type-m',
  ],
  ['128', 'Tunnel sub-TLV: Segment List. See segment-list'],
  ['128', 'Algorithm: Flexible Algorithm. See flex-algo'],
  ['128', 'SAFI: VPN'],
  ['15', 'Tunnel type: SR Policy'],
  ['23', 'Path attribute: Tunnel Encapsulation. See tunnel-encapsulation'],
  ['73', 'SAFI: SR Policy'],
  ['5', 'SRv6 endpoint behavior: End.X'],
  ['554', 'NLRI TLV: Candidate path'],
  ['516', 'Node descriptor sub-TLV: BGP'],
  ['1202', 'Attribute TLV: State. See reports'],
  ['1206', 'Sub-TLV of a report: Segment. See reports'],
  ['242', 'TLV: Router Capability'],
  ['31', 'Link sub-TLV: Adj-SID'],
  ['isis 3', 'Prefix sub-TLV: Prefix-SID'],
  ['ospfv2 2', 'Extended Prefix sub-TLV: Prefix-SID'],
  ['ospf 5', 'TE link sub-TLV: TE metric'],
  ['ospfv3 26', 'Flexible Algorithm prefix metric'],
  ['pcep 7', 'Object class: ERO. See pcep-ero'],
  ['pcep tlv 28', 'TLV: Path setup type'],
  ['pcep 36', 'Subobject: SR segment'],
  ['0xffffffff', 'FF:FF:FF:FF, which marks a request'],
  ['33000', "srdissect's stand-in: IANA has assigned none. See ospfv2.adj-sid-algo"],
  ['2', 'Deprecated code for type B; it is now 13. See type-b'],
  ['129', 'Policy Name; in early drafts; it is now 130'],
])('%s is %s', async (question, meaning) => expect(await page(question)).toContain(meaning));

test('SR Policy comes first, however the number is written', async () => {
  expect(await page('128')).toMatch(/^Code 128 \(0x80\) [^-]* SR Policy - Tunnel sub-TLV: Segment List/);
  for (const words of [['0x80'], ['type', '128'], ['Code 0X80']]) expect(await page(...words)).toBe(await page('128'));
});

test('words before the number narrow it down', async () => {
  const narrowed = await page('sub-tlv', '128');
  expect([narrowed.includes('Segment List'), narrowed.includes('SAFI')]).toEqual([true, false]);
  expect(await page('safi 21')).toMatch(/knows no safi 21.*Type M/);
  expect((await cli(['explain', 'banana 21'])).status).toBe(2);
});

test('a moved code is found at its new number, and missed at its old one', async () => {
  const moved = ['--codepoint', 'segment.L=21'];
  expect(await page('21', ...moved)).toMatch(/Type L,[^.]*moved by you from 20\..*Type M,[^.]*displaced by your/);
  expect(await page('20', ...moved)).toMatch(/Type L,[^.]*moved by you to 21/);
});

test.each(['9999', '99999999999999999999999'])('%s has no meaning, and the page says so', async (number) =>
  expect(await page(number)).toContain(`Nothing that srdissect knows has the code ${number}`),
);

test('every space names some code, and every topic that a code leads to exists', () => {
  const codes = [...Array(1300).keys(), 4189, 33000, 33001, 2 ** 32 - 1];
  const spaces = Object.values(codeSpaces).flat();
  const found = spaces.map((space) => codes.flatMap((code) => space.meanings(code, NO_CODEPOINTS)));
  expect(spaces.filter((_, index) => found[index].length === 0)).toEqual([]);
  const topics = new Set([...spaces, ...found.flat()].flatMap(({ topic }) => topic ?? []));
  expect([...topics].filter((topic) => !pageFor(topic, NO_CODEPOINTS))).toEqual([]);
});
