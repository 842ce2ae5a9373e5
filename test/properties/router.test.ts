import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bindingSid, locRib, originatorId, outPost, outPre, post, pre, UP } from '../router/support.js';
import {
  bytes,
  int,
  LIST,
  list,
  notification,
  policy,
  preference,
  SR_FAMILIES,
  target,
  withdrawal,
} from '../support/bgp.js';
import { bmp, bmpPeer, Flow, pcap, RST } from '../support/packets.js';
import { cli, json } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const key = { distinguisher: fc.integer({ min: 1, max: 3 }), color: fc.integer({ min: 1, max: 3 }) };
const announcement = fc
  .record({
    ...key,
    value: fc.constantFrom(100, 200),
    sid: fc.constantFrom('', bindingSid(24000), bindingSid(24000, 0x80), bindingSid(24001, 0xc0)),
    lists: fc.constantFrom(LIST, LIST, list()),
    targets: fc.constantFrom(target('192.0.2.2'), target('192.0.2.2'), target('192.0.2.9'), ''),
    extra: fc.constantFrom('', '', originatorId('192.0.2.2'), `800404${int(5, 4)}`),
  })
  .map(({ value, sid, lists, ...parts }) => policy([preference(value), sid, lists], parts));
const message = fc.oneof({ weight: 4, arbitrary: announcement }, fc.record(key).map(withdrawal));

/** Three speakers send to one headend, and connect again after each end. The first offers graceful restart. The last frame is an UPDATE. */
const onTheWire = fc
  .array(fc.tuple(fc.nat(2), fc.oneof({ weight: 8, arbitrary: message }, fc.constantFrom('reset', 'cease'))), {
    maxLength: 25,
  })
  .chain((steps) => fc.tuple(fc.nat(2), message).map((last) => [...steps, last]))
  .map((steps) => {
    const flows = [];
    const offer = (speaker) => ({ capabilities: SR_FAMILIES + (speaker === 0 ? '4006 0078 000149 80' : '') });
    return pcap(
      steps.flatMap(([speaker, step], index) => {
        const flow =
          flows[speaker] ??
          new Flow({ addresses: [`10.0.0.${speaker + 1}`, '192.0.2.2'], ports: [40000 + index, 179] });
        const opening = flows[speaker] ? [] : flow.establish(offer(speaker), offer(0));
        flows[speaker] = step === 'reset' || step === 'cease' ? undefined : flow;
        return [
          ...opening,
          step === 'reset' ? flow.send(0, '', RST) : flow.send(0, step === 'cease' ? notification(6, 2) : step),
        ];
      }),
    );
  });

const report = fc.tuple(fc.constantFrom(pre, post, locRib, outPre, outPost), message).map(([view, sent]) => view(sent));
const monitored = fc
  .array(fc.oneof({ weight: 12, arbitrary: report }, fc.constant(bmp(2, bmpPeer(), '04') + UP)), { maxLength: 25 })
  .map((reports) => bytes(UP, reports));

const activeIn = ({ candidatePaths }) => candidatePaths.filter(({ state }) => state === 'active');

test('the history ends with the active paths that the table shows', async () => {
  await fc.assert(
    fc.asyncProperty(onTheWire, async (capture) => {
      const byPolicy = (rows, active) =>
        Object.fromEntries(rows.map((row) => [`${row.headend} ${row.color}`, active(row)]));
      const told = byPolicy(await json('policies', '--history', capture), ({ active }) => active);
      expect(byPolicy(await json('policies', capture), (row) => activeIn(row)[0]?.distinguisher)).toEqual(told);
    }),
    seeded(100),
  );
});

test('the last UPDATE is stopped where the table stops its path', async () => {
  await fc.assert(
    fc.asyncProperty(onTheWire, async (capture) => {
      const last = (await json(capture)).at(-1);
      fc.pre(last?.announced?.length > 0 && last.stoppedAt !== 'usable');
      const paths = (await json('policies', capture)).flatMap(({ candidatePaths }) => candidatePaths);
      const own = paths.find(({ frame }) => frame === last.frame);
      // A record says nothing of Active, and names Valid for a path that is both invalid and not the best.
      if (own.stoppedAt === 'best-route') expect(['best-route', 'valid']).toContain(last.stoppedAt);
      else expect(last.stoppedAt).toBe(own.stoppedAt === 'active' ? undefined : own.stoppedAt);
    }),
    seeded(100),
  );
});

test('RFC 9256 §2.9 and §6.2.3: a policy has one active path at most, and a required SID one holder', async () => {
  await fc.assert(
    fc.asyncProperty(fc.oneof(onTheWire, monitored), async (input) => {
      const policies = await json('policies', input);
      for (const each of policies)
        expect([each.candidatePaths.length > 0, activeIn(each).length < 2]).toEqual([true, true]);
      const held = policies.flatMap((each) =>
        activeIn(each)
          .filter(({ bindingSid: sid, dropsTraffic }) => sid?.flags.includes('S') && !dropsTraffic)
          .map(({ bindingSid: sid }) => `${each.headend} ${sid.label}`),
      );
      expect(held).toEqual([...new Set(held)]);
      for (const args of [[], ['check'], ['policies'], ['policies', '--history']])
        expect((await cli([...args, input])).status).toBeLessThan(2);
    }),
    seeded(100),
  );
});
