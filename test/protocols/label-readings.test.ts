import { describe, expect, test } from 'vitest';
import { ip6, reach, unreach, update } from '../support/bgp.js';
import { announce, connectionWith, entry, family, labeled, labeledUnicast, NO_RD, RD } from '../support/routes.js';
import { decode, idsIn, json, updatesIn } from '../support/run.js';

const clear = entry(100, false);
const withdraw = (afi, safi, ...parts) => update(unreach(afi, safi, labeled(...parts)));
const lastOf = async (...messages) => updatesIn(await json(connectionWith(family(1, 4), ...messages))).at(-1);
const warningsIn = ({ findings }) => findings.filter(({ severity }) => severity === 'warning');

describe.each([
  ['cafe:123::/64', 2, 4, 'cafe0123 00000000'],
  ['1:123:2000::/64', 2, 4, '00010123 20000000'],
  ['cafe:123::1/128', 2, 4, 'cafe0123 00000000 00000000 00000001'],
  ['10.0.0.1/32', 1, 128, '0003 010000000001 0a000001'],
  ['0.0.1.0/24', 1, 4, '000001'],
])('the withdrawal of %s (RFC 8277 §2.4)', (prefix, afi, safi, rest) => {
  test.each(['800000', '000000'])('ignores the field %s', (field) =>
    expect(decode(withdraw(afi, safi, field, rest))).toMatchObject({ withdrawn: [{ prefix }], findings: [] }),
  );
});

test('a lab prefix does not make a stack of the field in a withdrawal (RFC 8277 §2.4)', () =>
  expect(decode(withdraw(2, 4, clear, 'cafe0123 00000000')).withdrawn).toMatchObject([{ prefix: 'cafe:123::/64' }]));

describe('a stack that also reads as one label (RFC 3107 §3)', () => {
  test.each([16, 31, 32, 47, 24001])('in a VPN, with the label %i', (label) => {
    const routes = reach(2, 128, NO_RD + ip6(1), labeled(clear, entry(label), RD, '20010db8 00000000'));
    expect(decode(announce(routes)).announced).toMatchObject([
      { prefix: '2001:db8::/64', rd: '64500:1', labels: [100, label] },
    ]);
  });

  test('is read, and the warning names what an RFC 8277 receiver reads', async () => {
    const record = await lastOf(announce(labeledUnicast(clear, entry(24001), '0a')));
    expect(record.announced).toMatchObject([{ prefix: '10.0.0.0/8', labels: [100, 24001] }]);
    expect(warningsIn(record)).toMatchObject([{ message: expect.stringContaining('5.220.17.10/32') }]);
  });
});

describe('bytes that are 203.0.113.10/32 with one label, and 10.0.0.0/8 with two', () => {
  const parts = [clear, 'cb00710a'];
  const both = announce(labeledUnicast(...parts));
  const onlyAStack = announce(labeledUnicast(clear, entry(101), 'c63364'));
  const onlyOneLabel = announce(labeledUnicast(clear, 'c63364'));

  test('alone have one label (RFC 8277 §2.2), and a warning that names the stack', async () => {
    const record = await lastOf(both);
    expect(record.announced).toMatchObject([{ prefix: '203.0.113.10/32' }]);
    expect(warningsIn(record)).toMatchObject([
      { id: 'labels-ambiguous', message: expect.stringContaining('10.0.0.0/8') },
    ]);
  });

  test('follow what the sender has shown', async () => {
    expect((await lastOf(onlyAStack, both)).announced).toMatchObject([{ prefix: '10.0.0.0/8' }]);
    expect(idsIn(await lastOf(onlyOneLabel, both))).toEqual(['label-without-bottom-bit']);
  });

  test('withdraw the route that they announced', async () => {
    expect((await lastOf(onlyAStack, both, withdraw(1, 4, ...parts))).withdrawn[0].prefix).toBe('10.0.0.0/8');
    expect((await lastOf(both, withdraw(1, 4, ...parts))).withdrawn[0].prefix).toBe('203.0.113.10/32');
  });
});
