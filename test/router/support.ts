import { attribute, hex, int, ip, LIST, label, open, policy, preference, sub } from '../support/bgp.js';
import { bmp, Flow, pcap, peerUp, START } from '../support/packets.js';
import { cli, json } from '../support/run.js';

export const path = (distinguisher, value, parts = {}, content = LIST) =>
  policy([value === undefined ? '' : preference(value), content], { distinguisher, ...parts });
export const statesOf = ({ candidatePaths }) =>
  candidatePaths.map(({ distinguisher, state }) => `${distinguisher} ${state}`);
export const states = async (...args) => (await json('policies', ...args)).flatMap(statesOf);
export const pathsIn = async (...args) => (await json('policies', ...args)).flatMap((each) => each.candidatePaths);
export const summary = async (...args) => (await cli(['--summary', '-Y', 'type == UPDATE', ...args])).stdout;

export const [SPECIFIED_ONLY, DROP_UPON_INVALID] = [0x80, 0x40];
export const bindingSid = (value, flags = 0) => sub(13, int(flags, 1), '00', label(value, 0));
export const med = (value) => attribute(0x80, 4, int(value, 4));
export const originatorId = (address) => attribute(0x80, 9, ip(address));

/** Each speaker connects to the headend 192.0.2.2 in turn, and sends its messages. */
export function fromSpeakers(speakers, capabilities) {
  return pcap(
    speakers.flatMap(({ address, as, sends, ...own }) => {
      const flow = new Flow({ addresses: [address, '192.0.2.2'] });
      const opening = flow.establish({ as, capabilities, ...own }, { capabilities });
      return [...opening, ...sends.map((message) => flow.send(0, message))];
    }),
  );
}

/** One capture of several runs of frames, each starting so many seconds in. */
export function timed(...runs) {
  const files = runs.map(([seconds, frames]) => pcap(frames, { start: START + seconds }));
  return Buffer.concat(files.map((file, index) => file.subarray(index === 0 ? 0 : 24)));
}

const peerHeader = (type, flags, address, id, rd = 0) =>
  hex(
    int(type, 1),
    int(flags, 1),
    int(rd, 8),
    '00'.repeat(12),
    ip(address),
    int(64500, 4),
    ip(id),
    int(START, 4),
    int(0, 4),
  );
const viewing = (flags) => (message) => bmp(0, peerHeader(0, flags, '198.51.100.1', '192.0.2.1'), message);

// RFC 7854 §4.2 and RFC 8671 §4: L is 0x40 and O is 0x10. RFC 9069 §4: peer type 3, and F is 0x80.
export const [pre, post, outPre, outPost] = [0, 0x40, 0x10, 0x50].map(viewing);
export const locRib = (message, flags = 0, rd = 0) => bmp(0, peerHeader(3, flags, '0.0.0.0', '192.0.2.2', rd), message);
export const UP = peerUp(open({ id: '192.0.2.2' }), open());
