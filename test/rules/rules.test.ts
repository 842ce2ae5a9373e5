import { describe, expect, test } from 'vitest';
import { rules } from '../../src/router/registry.js';
import { hex, LIST, label, list, policy, sub, typeA, typeB, weight } from '../support/bgp.js';
import { session } from '../support/packets.js';
import { decode, json } from '../support/run.js';
import bgp from './bgp.js';
import capture from './capture.js';
import fragments from './fragments.js';
import linkState from './link-state.js';
import paths from './paths.js';
import pcep from './pcep.js';
import policyState from './policy-state.js';
import router from './router.js';
import srPolicy from './sr-policy.js';

// For every rule: the verdict that it brings, an input that breaks it, and a near miss that does not.
const CASES = [...bgp, ...srPolicy, ...linkState, ...router, ...capture, ...policyState, ...pcep, ...paths];

/** Hex is a message from the controller on an established connection; anything else is input as it stands. */
const inputsOf = (given) =>
  [given].flat().map((each) => (typeof each === 'string' && !each.includes('/') ? session([hex(each)]) : each));
const findingsOf = async (given, id) =>
  (await json('check', ...inputsOf(given))).filter((finding) => finding.id === id);

describe.each(CASES)('%s', (id, action, trigger, nearMiss) => {
  test(`is found, and its action is ${action ?? 'none'}`, async () => {
    const [finding] = await findingsOf(trigger, id);
    expect(finding).toMatchObject({ id, advice: expect.any(String), reference: expect.any(String) });
    expect(finding.action).toBe(action);
    const carrier = (await json(...inputsOf(trigger))).find(
      ({ type, findings }) => type === 'UPDATE' && findings.some((each) => each.id === id),
    );
    if (carrier && action) expect(carrier.verdict).toBe(action);
    if (carrier) expect(finding.offset + finding.length).toBeLessThanOrEqual(carrier.length);
  });

  test('is not found in a near miss', async () => {
    expect(await findingsOf(nearMiss, id)).toEqual([]);
  });
});

describe.each(fragments)('%s', (id, as, trigger, nearMiss) => {
  const found = (fragment) => decode(fragment, { as }).findings.filter((finding) => finding.id === id);

  test('is found, and has no action', () => expect(found(trigger).map(({ action }) => action)).toEqual([undefined]));
  test('is not found in a near miss', () => expect(found(nearMiss)).toEqual([]));
});

test('every rule of the registry has a case', () =>
  expect(new Set([...CASES, ...fragments].map(([id]) => id))).toEqual(new Set(rules.keys())));

test.each([
  ['weight 0', list(weight(0), typeA(99))],
  ['mixed planes', list(typeA(99), typeB(1))],
  ['a reserved Binding SID', hex(sub(13, '0000', label(3, 0)), LIST)],
])('BGP does not reject %s', async (_name, content) =>
  expect((await json(session([policy(content)]))).at(-1).verdict).toBe('ok'),
);
