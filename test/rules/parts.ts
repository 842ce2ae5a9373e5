import { ip, LIST, list, policy } from '../support/bgp.js';
import { session } from '../support/packets.js';

export const [TAW, RESET, DISCARD, UNUSABLE] = [
  'treat-as-withdraw',
  'session-reset',
  'attribute-discard',
  'not-usable',
];
export const withContent = (...content) => policy([...content, LIST]);
export const withSegment = (...segment) => policy(list(...segment));
export const withRoutes = (routes) => policy(LIST, { routes });
export const withAttribute = (extra) => policy(LIST, { extra });
export const external = (sent) => session([sent], { as: 64501 });
export const hop = ip('192.0.2.1');
