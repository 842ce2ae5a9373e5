import { isIpv6 } from '../../wire/address.js';
import { type Codec, ipv4, ipv6, u32 } from '../../wire/codec.js';
import { field } from '../../wire/field.js';
import { Layout } from '../../wire/layout.js';
import type { Reader } from '../../wire/reader.js';
import { policyRules } from './rules.js';
import type { PolicyNlri } from './schema.js';

export const SR_POLICY_SAFI = 73;
export const REQUEST_DISTINGUISHER = 0xffffffff;
export const REQUEST_MARKER = 'FF:FF:FF:FF';

export function isNullEndpoint(endpoint: string): boolean {
  return endpoint === '0.0.0.0' || endpoint === '::';
}

/** What an address is, if it is neither unicast nor null. */
function notUnicast(address: string): string | undefined {
  if (!'2f:'.includes(address[0])) return undefined;
  if (/^ff[\da-f]{2}:/.test(address)) return 'a multicast address';
  const ipv4Part = address.startsWith('::ffff:') ? address.slice('::ffff:'.length) : address;
  if (isIpv6(ipv4Part) || !ipv4Part.includes('.')) return undefined;
  if (ipv4Part === '255.255.255.255') return 'the broadcast address';
  const firstOctet = Number.parseInt(ipv4Part, 10);
  if (firstOctet >= 240) return 'in the reserved block 240.0.0.0/4';
  return firstOctet >= 224 ? 'a multicast address' : undefined;
}

function layoutWith(endpoint: Codec<string>, hasRequests: boolean): Layout {
  const isRequest = (distinguisher: number): boolean => hasRequests && distinguisher === REQUEST_DISTINGUISHER;
  return Layout.of<PolicyNlri>({
    title: 'SR Policy NLRI',
    reference: 'RFC 9830 §2.1',
    fields: [
      field(
        'distinguisher',
        'Distinguisher',
        u32,
        'Tells the candidate paths of one policy apart. FF:FF:FF:FF marks a request.',
        {
          format: (value) => (isRequest(value) ? REQUEST_MARKER : String(value)),
          meaning: (value) => (isRequest(value) ? 'REQUEST: asks the controller for a path' : undefined),
        },
      ),
      field(
        'color',
        'Color',
        u32,
        'The intent, such as low delay. Routes with this color are steered into the policy.',
      ),
      field('endpoint', 'Endpoint', endpoint, 'Where the policy leads. All zeros is the null endpoint.', {
        meaning: (address) => (isNullEndpoint(address) ? 'the null endpoint, for color-only steering' : undefined),
      }),
    ],
    check(nlri, reader, at) {
      nlri.request = isRequest(nlri.distinguisher);
      if (nlri.color === 0) reader.report(policyRules['color-zero'], at + 4, 4, 'the color is 0');
      const kind = notUnicast(nlri.endpoint);
      if (kind)
        reader.report(policyRules['endpoint-not-unicast'], at + 8, endpoint.size, `${nlri.endpoint} is ${kind}`);
    },
  });
}

const layoutsByAfi = (hasRequests: boolean): Readonly<Record<number, Layout>> => ({
  1: layoutWith(ipv4, hasRequests),
  2: layoutWith(ipv6, hasRequests),
});
export const policyNlriLayouts = layoutsByAfi(true);
const layoutsWithoutRequests = layoutsByAfi(false);

export function policyNlriBits(afi: number): number {
  return policyNlriLayouts[afi].forms[0].size * 8;
}

/** The reader is bounded to one NLRI, its length octet included. */
export function readPolicyNlri(
  reader: Reader,
  route: Partial<PolicyNlri> & { afi: number; malformed?: true; raw?: string },
): void {
  const at = reader.pos;
  const bits = reader.framing('Length in bits', 1);
  if (bits === policyNlriBits(route.afi)) {
    (reader.options.requests === false ? layoutsWithoutRequests : policyNlriLayouts)[route.afi].read(reader, route);
    return;
  }
  reader.reportMisfit(
    policyRules['policy-nlri-length'],
    at,
    reader.end - at,
    `the NLRI is ${bits} bits long; under AFI ${route.afi} it must be ${policyNlriBits(route.afi)}`,
  );
  route.malformed = true;
  route.raw = reader.hex(at, reader.end);
}
