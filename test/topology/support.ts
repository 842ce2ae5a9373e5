import { int, ip, label, list, policy, sub, typeA } from '../support/bgp.js';
import { pcap, session } from '../support/packets.js';
import { idsIn, json } from '../support/run.js';

const [V, A, S] = [0x80, 0x40, 0x20];
const flagsOf = ({ algorithm, sid, verify }) =>
  int((verify ? V : 0) | (algorithm === undefined ? 0 : A) | (sid ? S : 0), 1);
const tail = ({ sid }) => (sid ? label(sid) : '');

export const toNode = (address, options = {}) =>
  sub(3, flagsOf(options), int(options.algorithm ?? 0, 1), ip(address), tail(options));
export const overLink = (options = {}, local = '10.0.23.2', remote = '10.0.23.3') =>
  sub(6, flagsOf(options), '00', ip(local), ip(remote), tail(options));

export const at = (seconds, ...all) => pcap(all, { link: 1, start: 1_800_000_000 + seconds });
export const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, index) => orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));

/** The headend is 192.0.2.2. `hop` is the last segment's. */
export async function judgedList(inputs, ...segments) {
  const [found] = await json('policies', ...[inputs].flat(), session([policy(list(...segments))]));
  const [path] = found.candidatePaths;
  return { ids: idsIn(found), state: path.state, hop: path.segmentLists[0].segments.at(-1).resolved };
}

/** With the segment second in its list, after a bare label. */
export const judged = (inputs, segment) => judgedList(inputs, typeA(16099), segment);
