import { describe, expect, test } from 'vitest';
import { main } from '../../src/cli/main.js';
import {
  int,
  ip,
  KEEPALIVE,
  LIST,
  label,
  list,
  policy,
  sub,
  typeA,
  unreach,
  update,
  weight,
  withdrawal,
} from '../support/bgp.js';
import { wideTlv } from '../support/igp.js';
import { Flow, offering, pcap, RST, session } from '../support/packets.js';
import {
  ACTIVE,
  association,
  DELEGATED,
  END_POINTS,
  ERO,
  ero,
  lsp,
  object,
  pcErr,
  pcep,
  pcepError,
  pcepFlow,
  pcepOpen,
  pcepTlv,
  pcInitiate,
  pcRpt,
  REMOVED,
  sentOn,
  srLabel,
  srp,
  subobject,
  symbolicName,
  UP,
} from '../support/pcep.js';
import {
  report as bareReport,
  LINK_STATE,
  reported,
  reportedLabel,
  reportedList,
  reporting,
  reportNlri,
} from '../support/policy-state.js';
import { cli, idsIn, json } from '../support/run.js';
import { path, pathsIn, states, statesOf } from './support.js';

const TWO = [path(1, 200), path(2, 100)];
const first = (flags, ...more) => reported({ distinguisher: 1, preference: 200 }, flags, ...more);
const second = (flags) => reported({ distinguisher: 2, preference: 100 }, flags);
const outcome = async (capture) => {
  const policies = await json('policies', capture);
  return [policies.flatMap(statesOf), idsIn(policies).filter((id) => id === 'headend-disagrees').length];
};

describe('reports in BGP-LS', () => {
  test.each([
    ['agree', [...TWO, first('AEV'), second('EV')], ['1 active', '2 standby'], 0],
    ['need not evaluate a worse path', [...TWO, first('AEV'), second('')], ['1 active', '2 standby'], 0],
    ['find the better path invalid', [...TWO, first('E'), second('AEV')], ['2 active', '1 invalid'], 1],
    ['say so of that path alone', [...TWO, first('E')], ['2 active', '1 invalid'], 1],
    ['show it shut', [...TWO, first('S'), second('AEV')], ['2 active', '1 invalid'], 1],
    ['keep the worse path active', [...TWO, first('EV'), second('AEV')], ['2 active', '1 standby'], 1],
    ['take a path that the RFCs refuse', [path(1, 200, {}, list(weight(0), typeA(99))), first('AEV')], ['1 active'], 1],
    ['agree that a path is invalid', [path(1, 200, {}, list(weight(0), typeA(99))), first('E')], ['1 invalid'], 0],
    ['are outdated by a change', [...TWO, first('E'), second('AEV'), path(1, 201)], ['1 active', '2 standby'], 0],
    ['outlast a repeat', [...TWO, first('E'), second('AEV'), ...TWO], ['2 active', '1 invalid'], 1],
    [
      'are outdated by the withdrawal of a path not seen sent',
      [first('AEV'), second('EV'), withdrawal()],
      ['2 active', '1 withdrawn'],
      0,
    ],
    [
      'without a preference are no ground to disagree',
      [path(2, 100), [1, bareReport({ origin: 3, distinguisher: 9 })], second('AEV')],
      ['2 active', '9 standby'],
      0,
    ],
    [
      'are outdated by a withdrawal',
      [...TWO, first('AEV'), second('EV'), withdrawal()],
      ['2 active', '1 withdrawn'],
      0,
    ],
    [
      'are replaced by later ones',
      [...TWO, first('E'), second('AEV'), first('AEV'), second('EV')],
      ['1 active', '2 standby'],
      0,
    ],
    [
      'are taken back',
      [...TWO, first('E'), [1, update(unreach(16388, 71, reportNlri()))]],
      ['1 active', '2 standby'],
      0,
    ],
    [
      'add a configured path, which wins a tie',
      [path(1, 100), reported({ origin: 3, distinguisher: 9 }, 'AEV')],
      ['9 active', '1 standby'],
      0,
    ],
    [
      'are not outdated by an invalid newcomer',
      [path(1, 200), first('EV'), path(2, 100, {}, list(weight(0), typeA(99)))],
      ['1 standby', '2 invalid'],
      1,
    ],
    ['stand alone', [first('AEV'), second('E')], ['1 active', '2 invalid'], 0],
  ])('%s', async (_name, messages, expected, disagreements) =>
    expect(await outcome(reporting(...messages))).toEqual([expected, disagreements]),
  );

  test('of another headend or color leave a path alone', async () => {
    const paths = await pathsIn(
      '-Y',
      'headend == 192.0.2.2 && color == 100',
      reporting(policy(), reported({ headend: '192.0.2.7' }, 'E'), reported({ color: 7 }, 'E')),
    );
    expect(paths.map(({ state, reported: word }) => [state, word])).toEqual([['active', undefined]]);
  });

  test('take the traffic off a list that has failed', async () => {
    const lists = [reportedList('ECV', reportedLabel(16005, 'SEV')), reportedList('ECVR', reportedLabel(16004))];
    const [{ segmentLists }] = await pathsIn(
      reporting(path(1, 200, {}, list(typeA(16005)) + LIST), first('AEV', ...lists)),
    );
    expect(segmentLists.map(({ share, invalid }) => share ?? invalid)).toEqual([
      "first SID unresolved, by the headend's report",
      1,
    ]);
  });

  const bound = (flags, given) => wideTlv(1201, flags, '0000', label(given, 0), label(24001, 0));
  const asking = (flags) => path(1, 200, {}, sub(13, flags, '00', label(24001, 0)) + LIST);

  test('show what is not as it was sent, and only that', async () => {
    const reportedWith = async (sid, hop) =>
      (await pathsIn(reporting(asking('00'), first('AEV', sid, reportedList('ECVR', reportedLabel(hop))))))[0];
    expect(await reportedWith(bound('6800', 30005), 18000)).toMatchObject({
      reason: expect.stringMatching(/other segments.*unavailable.*30005/),
      reported: { bindingSid: { label: 30005 }, segmentLists: [{ segments: [{ label: 18000 }] }] },
    });
    expect((await reportedWith(bound('4000', 24001), 16004)).reason).toBe('the only valid path');
  });

  test("take a Binding SID from another policy's reach", async () => {
    const holder = reported({ origin: 3, color: 5, distinguisher: 9 }, 'AEV', bound('4000', 24001));
    expect(await states(reporting(holder, asking('80')))).toEqual(['9 active', '1 invalid']);
  });

  describe('over several connections', () => {
    const key = { origin: 3, distinguisher: 9 };
    const [configured, gone] = [reported(key, 'AEV')[1], update(unreach(16388, 71, reportNlri(key)))];
    const up = (flow, ...messages) => [
      ...flow.establish(...offering(LINK_STATE)),
      ...messages.map((each) => flow.send(1, each)),
    ];

    test('stand until the last is withdrawn', async () => {
      const [one, other] = [new Flow(), new Flow({ addresses: ['192.0.2.11', '192.0.2.2'] })];
      const frames = [...up(one, configured), ...up(other, configured, gone)];
      expect([await states(pcap(frames)), await states(pcap([...frames, one.send(1, gone)]))]).toEqual([
        ['9 active'],
        ['9 withdrawn'],
      ]);
    });

    test("outlive theirs until the next one's End-of-RIB", async () => {
      const [old, next] = [new Flow(), new Flow({ ports: [40001, 179] })];
      const frames = [...up(old, configured), old.send(0, '', RST), ...up(next)];
      const endOfRib = next.send(1, update(unreach(16388, 71, '')));
      expect([await states(pcap(frames)), await states(pcap([...frames, endOfRib]))]).toEqual([
        ['9 active'],
        ['9 withdrawn'],
      ]);
    });

    test('count by their clocks, whatever the order of the files', async () => {
      const [older, newer] = [reporting(first('E')), reporting([0, KEEPALIVE], [0, KEEPALIVE], first('AEV'))];
      expect([await states(older, newer), await states(newer, older)]).toEqual([['1 active'], ['1 active']]);
    });
  });

  const failing = reporting(...TWO, first('E', reportedList('ECV', reportedLabel(16004, 'SEV'))), second('AEV'));

  test("give the headend's reason, in policies and in check, from a file and from a pipe", async () => {
    const message = expect.stringContaining('not valid, first SID unresolved');
    expect((await json('policies', failing))[0].findings).toMatchObject([{ frame: 10, message }]);
    expect(await json('check', '-Y', 'id == headend-disagrees', failing)).toMatchObject([
      { id: 'headend-disagrees', frame: 10, message },
    ]);
    expect((await cli(['check', '--json', '-'], { stdin: failing })).stdout).toContain('first SID unresolved');
  });

  test('are steps of the history', async () =>
    expect((await json('policies', '--history', failing)).map(({ change, active }) => [change, active])).toEqual([
      ['announced', 1],
      ['announced', 1],
      ['reported', 2],
      ['reported', 2],
    ]));

  test('count only up to --at', async () =>
    expect(await states('--at', '9', failing)).toEqual(['1 active', '2 standby']));
});

describe('PCEP', () => {
  /** BGP's messages, and then those of PCEP. */
  const both = (sent, messages) => {
    const [bgp, flow] = [new Flow(), pcepFlow()];
    return pcap([
      ...bgp.establish(...offering(LINK_STATE)),
      ...sent.map((each) => (Array.isArray(each) ? bgp.send(...each) : bgp.send(0, each))),
      ...flow.handshake(),
      ...sentOn(flow, messages),
    ]);
  };
  const report = (flags, options, id = 0) =>
    pcRpt(srp(id), lsp(1, flags + DELEGATED, symbolicName('red')), association(options), ERO);
  const order = (options) => pcInitiate(srp(1), lsp(0, DELEGATED, symbolicName('red')), association(options), ERO);
  const high = { preference: 300 };
  const instance = (lspId, flags) => {
    const identifiers = pcepTlv(18, ip('192.0.2.2'), int(lspId, 2), '0001', ip('192.0.2.2'), ip('192.0.2.4'));
    return pcRpt(srp(0), lsp(1, flags, symbolicName('red'), identifiers), association(high), ERO);
  };

  test.each([
    ['a higher preference wins', [report(UP, high)], ['5 active', '1 standby'], 0],
    ['BGP wins a tie', [report(UP)], ['1 active', '5 standby'], 0],
    ['a configured path wins a tie', [report(UP, { origin: 30 })], ['5 active', '1 standby'], 0],
    ['the active one is active against its rank', [report(ACTIVE)], ['5 active', '1 standby'], 1],
    ['an order counts until it is answered', [order(high)], ['5 active', '1 standby'], 0],
    ['an order that stays down', [order(high), report(0, high, 1)], ['1 active', '5 invalid'], 1],
    ['an order that is refused', [order(high), pcErr(srp(1), pcepError(24, 1))], ['1 active', '5 invalid'], 1],
    ['a removed path', [report(ACTIVE, high), report(REMOVED, high)], ['1 active', '5 withdrawn'], 0],
    [
      'a path that a new session lacks',
      [report(ACTIVE, high), [0, pcepOpen()], pcRpt(lsp(0, 0), ero())],
      ['1 active', '5 withdrawn'],
      0,
    ],
    [
      'an order that a new session lacks',
      [order(high), [0, pcepOpen()], pcRpt(lsp(0, 0), ero())],
      ['1 active', '5 withdrawn'],
      0,
    ],
    [
      'make-before-break',
      [instance(1, ACTIVE), instance(2, ACTIVE), instance(1, 0), instance(1, REMOVED)],
      ['5 active', '1 standby'],
      0,
    ],
    [
      'the last instance removed',
      [instance(1, ACTIVE), instance(2, ACTIVE), instance(2, REMOVED)],
      ['1 active', '5 withdrawn'],
      0,
    ],
    ["a report of BGP's own path", [report(ACTIVE, { origin: 20, discriminator: 1 })], ['1 active'], 0],
  ])('%s', async (_name, messages, expected, disagreements) =>
    expect(await outcome(both([path(1, 100)], messages))).toEqual([expected, disagreements]),
  );

  test('a path that BGP-LS reports too is one path', async () =>
    expect(
      await states(both([reported({ origin: 1, distinguisher: 5, from: '192.0.2.8' }, 'AEV')], [report(UP)])),
    ).toEqual(['5 active']));

  test('an order that breaks a rule is invalid, and its refusal is no surprise', async () => {
    const wrong = pcInitiate(srp(1), lsp(9, DELEGATED, symbolicName('red')), association(), ERO);
    expect([
      await outcome(both([], [wrong])),
      await outcome(both([], [wrong, pcErr(srp(1), pcepError(19, 8))])),
    ]).toEqual(Array(2).fill([['5 invalid'], 0]));
  });

  test('the RRO stands in for an empty ERO', async () => {
    const message = pcRpt(srp(0), lsp(1, ACTIVE, symbolicName('red')), association(), ero(), object(8, srLabel(16007)));
    expect((await pathsIn(both([], [message])))[0].segmentLists).toMatchObject([{ segments: [{ label: 16007 }] }]);
  });

  test('what no message gives is marked', async () => {
    const color = object(34, int(9, 4), pcepTlv(1, int(100, 4)));
    const capture = both(
      [path(1, 50)],
      [pcInitiate(srp(1), lsp(0, DELEGATED, symbolicName('red')), END_POINTS, ERO, color)],
    );
    expect((await pathsIn(capture))[0]).toMatchObject({
      assumed: ['distinguisher', 'preference'],
      reason: expect.stringContaining('a guess'),
    });
  });

  test("paths without a color are listed apart, and RSVP-TE's not at all", async () => {
    const capture = both(
      [],
      [
        pcRpt(srp(0), lsp(1, UP, symbolicName('red')), ERO),
        pcRpt(lsp(2, UP, symbolicName('rsvp')), ero(subobject(1, ip('192.0.2.4'), '2000'))),
        [0, pcep(2)],
      ],
    );
    expect([await json('policies', capture), await json('policies', '--uncolored', capture)]).toMatchObject([
      [],
      [{ name: 'red', headend: '192.0.2.2', reported: { via: 'pcep', valid: true } }],
    ]);
    expect((await cli(['policies', capture])).stdout).toContain('"red" at 192.0.2.2');
  });
});

test('--history prints a change while the pipe is still open', async () => {
  const whole = session([policy(LIST), withdrawal()]);
  const start = session([policy(LIST)]).length;
  let [output, beforeTheRest] = ['', ''];
  await main(['policies', '--history', '-e', 'change', '-'], {
    async *stdin() {
      yield whole.subarray(0, start);
      beforeTheRest = output;
      yield whole.subarray(start);
    },
    stdout(chunk) {
      output += Buffer.from(chunk);
    },
    stderr() {},
    isTty: { stdout: false, stderr: false },
    columns: () => undefined,
    env: {},
    interruption: () => new Promise(() => {}),
  });
  expect([beforeTheRest, output]).toEqual(['announced\n', 'announced\nwithdrawn\n']);
});
