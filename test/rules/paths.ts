import { crafted, inIsis, linked, network, policyOver } from '../support/network.js';

const line = (routers) =>
  inIsis(network([linked(2, 3, { adminGroup: 1 }), linked(3, 4)], { 2: { definition: {} }, ...routers }));
const over = (segments, keys, routers) => [line(routers), crafted(policyOver(segments, keys))];
const LINK = { type: 'F', localAddress: '10.0.34.3', remoteAddress: '10.0.34.4' };
const answered = (excludeAny) => [
  line(),
  crafted({ request: { color: 1, endpoint: '192.0.2.4', pathAttributes: { excludeAny } } }, policyOver([16004])),
];

export default [
  ['sid-not-found', undefined, over([24034]), over([16003, 24034])],
  ['segment-out-of-place', undefined, over([LINK]), over([16003, LINK])],
  ['segment-unreachable', undefined, over([16804], {}, { 3: { algorithms: [0] } }), over([16804])],
  ['path-misses-endpoint', undefined, over([16003]), over([16004])],
  ['binding-sid-loop', undefined, over([500], { bindingSid: 500 }), over([16004], { bindingSid: 500 })],
  ['answer-breaks-constraint', undefined, answered(1), answered(2)],
];
