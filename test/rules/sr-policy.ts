import { coloredRoute, LIST, nlri, policy, reach, sub, text, tunnelTlv } from '../support/bgp.js';
import { session } from '../support/packets.js';
import { ENDPOINT, tunnelled, vxlan } from '../support/tunnels.js';
import { hop, TAW, withContent, withRoutes } from './parts.js';

const named = (size) => withContent(sub(129, '00', text('n'.repeat(size))));

export default [
  [
    'endpoint-not-unicast',
    undefined,
    policy(LIST, { endpoint: '224.0.0.0' }),
    policy(LIST, { endpoint: '223.255.255.255' }),
  ],
  ['policy-afi', undefined, withRoutes(reach(3, 73, hop, nlri())), policy()],
  ['color-only-reserved', undefined, coloredRoute('192.0.2.4', [[100, 3]]), coloredRoute('192.0.2.4', [[100, 2]])],
  ['name-too-long', undefined, named(256), named(255)],
  ['policy-tunnel-misplaced', undefined, tunnelled(tunnelTlv(15, LIST)), tunnelled(vxlan(ENDPOINT))],
  ['tunnel-endpoint', undefined, tunnelled(vxlan(), vxlan(ENDPOINT)), tunnelled(vxlan(sub(6, '00000000 0000')))],
  ['no-valid-tunnel', TAW, tunnelled(vxlan()), tunnelled(vxlan(), vxlan(ENDPOINT))],
  [
    'tunnel-sub-tlv-ignored',
    undefined,
    tunnelled(vxlan(ENDPOINT, sub(8, '0000'))),
    tunnelled(vxlan(ENDPOINT, sub(8, '12b5'))),
  ],
  [
    'tunnel-attribute-on-ebgp',
    undefined,
    session([tunnelled(vxlan(ENDPOINT))], { as: 64501 }),
    tunnelled(vxlan(ENDPOINT)),
  ],
];
