import { expect, test } from 'vitest';
import { Fields } from '../../src/query/fields.js';
import { ownVocabulary } from '../../src/query/own-vocabulary.js';
import { compileFilter } from '../../src/query/parser.js';
import { rules } from '../../src/router/registry.js';
import { list, policy, typeA, typeM } from '../support/bgp.js';
import { session } from '../support/packets.js';
import { cli } from '../support/run.js';

const RECORD = new Fields('Record', ownVocabulary());
const compiled = (filter, fields = RECORD) => compileFilter(filter, fields, () => {});
const holds = (filter, row) => compiled(filter)({ row, records: [] });
const withSegment = (type) => ({ srPolicy: { segmentLists: [{ segments: [{ type }] }] } });

test.each([
  ['findings.severity >= warning', { findings: [{ severity: 'error' }] }, { findings: [{ severity: 'note' }] }],
  ['findings.severity in {note..warning}', { findings: [{ severity: 'note' }] }, { findings: [{ severity: 'error' }] }],
  // RFC 7606 §2 lists the approaches from the strongest to the weakest.
  ['verdict < treat-as-withdraw', { verdict: 'attribute-discard' }, { verdict: 'session-reset' }],
  ['verdict > ok', { verdict: 'not-usable' }, { verdict: 'ok' }],
  ['segment.type >= L', withSegment('M'), withSegment('unknown')],
  ['segment.type != A', withSegment('unknown'), withSegment('A')],
  // RFC 4271 §4.1 and §4.3.
  ['type == 2', { type: 'UPDATE' }, { type: 'PEER-DOWN' }],
  ['type in {1, 4, LSP}', { type: 'KEEPALIVE' }, { type: 'UPDATE' }],
  ['attributes.origin == 2', { attributes: { origin: 'incomplete' } }, { attributes: { origin: 'igp' } }],
  ['type matches "^peer"', { type: 'PEER-UP' }, { type: 'OPEN' }],
  ['data == 0A:FF', { data: '0aff' }, { data: '0afe' }],
  ['data contains "AF"', { data: '0aff' }, { data: '0bff' }],
  [
    'findings.action == verdict',
    { verdict: 'not-usable', findings: [{ action: 'not-usable' }] },
    { verdict: 'session-reset', findings: [{ action: 'not-usable' }] },
  ],
  [
    'srPolicy.policyName == srPolicy.candidatePathName',
    { srPolicy: { policyName: 'a', candidatePathName: 'a' } },
    { srPolicy: { policyName: 'a', candidatePathName: 'b' } },
  ],
  ['srPolicy.policyName == color', { srPolicy: { policyName: 'color' } }, { srPolicy: { policyName: 'gold' } }],
])('%s', (filter, passing, failing) => {
  expect([holds(filter, passing), holds(filter, failing)]).toEqual([true, false]);
});

test.each([
  ['== 2024', '2024-12-31T23:59:59.999Z', '2025-01-01T00:00:00Z'],
  ['== 2024-02', '2024-02-29T23:59:59Z', '2024-03-01T00:00:00Z'],
  ['> 2026-01-01', '2026-01-02T00:00:00Z', '2026-01-01T23:59:59.999999999Z'],
  ['== "2026-01-01 07"', '2026-01-01T07:59:00Z', '2026-01-01T08:00:00Z'],
  ['== 2026-01-01T00:00:01.000', '2026-01-01T00:00:01Z', '2026-01-01T00:00:01.001Z'],
  ['>= 2026-01-01T00:00:00.000000002Z', '2026-01-01T00:00:00.000000002Z', '2026-01-01T00:00:00.000000001Z'],
  // The example of RFC 3339 §5.8.
  ['== 1996-12-19T16:39:57-08:00', '1996-12-20T00:39:57Z', '1996-12-19T16:39:57Z'],
  ['< "2026-01-01 05:30 +0530"', '2025-12-31T23:59:59Z', '2026-01-01T00:00:00Z'],
  ['>= 9:30', '1999-01-01T09:30:00Z', '2026-01-01T09:29:59.9Z'],
  ['>= 00:30+01:00', '2026-01-01T00:00:00Z', '2026-01-01T23:10:00Z'],
  ['in {00:10+01:00..02:00+01:00}', '2026-01-01T23:30:00Z', '2026-01-01T01:01:00Z'],
  ['in {10:00:00.5..10:00}', '2026-01-01T10:00:59Z', '2026-01-01T10:00:00.4Z'],
  ['== 1000000000', '2001-09-09T01:46:40.5Z', '2001-09-09T01:46:41Z'],
])('time %s', (comparison, passing, failing) => {
  expect([passing, failing].map((time) => holds(`time ${comparison}`, { time }))).toEqual([true, false]);
});

test.each([
  ['Record', 'findings.id != missing-routetarget', 'did you mean missing-route-target?'],
  ['CheckLine', 'id in {weight-zero, nothing-of-the-kind}', 'id is never nothing-of-the-kind'],
  ['CheckLine', 'id contains "qq"', 'no value of id fits qq'],
  ['CheckLine', 'severity == warn', 'did you mean warning?'],
  ['CheckLine', 'severity == fatal', 'it is error, warning or note'],
  ['CheckLine', 'action == ok', 'action is never ok'],
  ['CheckLine', 'id > weight-zero', 'no order'],
  ['CheckLine', 'severity in {error..note}', 'range is empty'],
  ['Policy', 'state >= active', 'no order'],
  ['Policy', 'headend == r1', 'an address'],
  ['Request', 'status in {answered..withdrawn}', 'no order'],
  ['Record', 'type > 1', 'no order'],
  ['Record', 'attributes.communities == NO_ADVERTIZE', 'such as 64500:1 or NO_ADVERTISE'],
  ['Record', 'attributes.routeTargets == 192.0.2.2', 'such as 192.0.2.2:0'],
  ['Record', 'type == 9', 'type is never 9'],
  ['Record', 'type == verdict', 'different kinds'],
  ['Record', 'partial.type == UPDAT', 'did you mean UPDATE?'],
  ['Record', 'codeName == cease', 'did you mean Cease?'],
  ['Record', 'segment.type == m', 'did you mean M?'],
  ['Record', 'segment.type == Z', 'it is A, B'],
  ['Record', 'segment.flags == I', 'it is V, A, S, B, E'],
  ['Record', 'segment.flags contains AS', 'no value'],
  ['Record', 'attributes.origin == IGP', 'did you mean igp?'],
  ['Record', 'announced.nlriType == links', 'did you mean link?'],
  ['Record', 'color in {9..5}', 'range is empty'],
  ['Record', 'src in {10.0.0.1..2001:db8::1}', 'range is empty'],
  ['Record', 'srPolicy contains gold', 'fields of its own'],
  ['Record', 'data == xyz', 'bytes in hex'],
  ...['yesterday', '2026-02-30', '2026-13', '25:00', '5', '01/02/2026'].map((time) => [
    'Record',
    `time > ${time}`,
    'a time such as',
  ]),
])('for a %s, %s is refused', (kind, filter, words) => {
  expect(() => compiled(filter, new Fields(kind, ownVocabulary()))).toThrow(words);
});

test('every registered finding can be named', () => {
  const filter = `findings.id in {${[...rules.keys()].join(', ')}}`;
  expect(holds(filter, { findings: [{ id: 'weight-zero' }] })).toBe(true);
});

test('check keeps the errors above a warning, and their exit status', async () => {
  const { stdout, status } = await cli(['check', '-Y', 'severity >= warning', '-e', 'severity', 'samples/faults.pcap']);
  expect([status, new Set(stdout.trim().split('\n'))]).toEqual([1, new Set(['error', 'warning'])]);
});

test.each([
  ['segment.type != A', 1],
  ['segment.type != B', 0],
  ['segment.type !== A', 0],
  ['color != 1', 0],
])('%s gives %i hints about Wireshark', async (filter, count) => {
  const mixed = policy(list(typeA(16), typeM(128, '10.0.0.1', '10.0.0.2')));
  const { stdout, stderr } = await cli(['-Y', filter, '-e', 'color', session([mixed, mixed])]);
  expect([stdout, stderr.split('segment.type all_ne A').length - 1]).toEqual(['100\n100\n', count]);
});
