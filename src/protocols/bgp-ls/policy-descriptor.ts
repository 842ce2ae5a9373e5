import { isIpv6 } from '../../wire/address.js';
import { ipv4, ipv6, u8, u32 } from '../../wire/codec.js';
import { field, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Input } from '../../wire/input.js';
import type { Tail } from '../../wire/layout.js';
import type { Reader } from '../../wire/reader.js';
import { listed } from '../../wire/text.js';
import { tlv } from '../../wire/tlv.js';
import { describeOrigin, originator } from '../sr-policy/origin.js';
import type { ReportedPathId } from './policy-schema.js';
import { linkStateRules } from './rules.js';
import type { LinkStateNlri } from './schema.js';

export const SEGMENT_ROUTING = 9;

const hasIpv6Endpoint = (from: Input): boolean => from.get('endpoint').address().length === 16;
const hasIpv6Originator = (from: Input): boolean => isIpv6(from.get('originator').get('address').text());

/** In the order of the two flags, read as a number. */
const tails = [ipv4, ipv6].flatMap((endpoint) =>
  [ipv4, ipv6].map(
    (address): Tail<keyof ReportedPathId> => ({
      name: `with addresses of ${endpoint.size} and ${address.size} octets`,
      accepts: (from) =>
        hasIpv6Endpoint(from) === (endpoint === ipv6) && hasIpv6Originator(from) === (address === ipv6),
      fields: [
        field('endpoint', 'Endpoint', endpoint, 'Where the policy leads.'),
        field('color', 'Color', u32, 'With the headend and the endpoint, it names the policy.'),
        originator(address),
        field('discriminator', 'Discriminator', u32, 'Tells paths of one originator apart. In BGP, the distinguisher.'),
      ],
    }),
  ),
);

export const candidatePathDescriptor = tlv<ReportedPathId>({
  code: 554,
  title: 'Candidate path',
  reference: 'RFC 9857 §4',
  key: 'candidatePath',
  fields: [
    field('protocolOrigin', 'Protocol-Origin', u8, 'How the headend got the path.', { meaning: describeOrigin }),
    flags(1, [
      flag('E', 0x80, 'the endpoint is IPv6', 'the endpoint is IPv4', hasIpv6Endpoint),
      flag('O', 0x40, 'the originator is IPv6', 'the originator is IPv4', hasIpv6Originator),
    ]),
    reserved(2),
  ],
  tails,
  tailAt: (bytes, at) => tails[bytes[at + 1] >> 6],
});

/** None of this makes the route malformed (RFC 9552 §8.2.2). */
export function checkPolicyNlri({ protocol, local, candidatePath }: LinkStateNlri, reader: Reader, at: number): void {
  const faults = [
    protocol !== SEGMENT_ROUTING && `protocol ${protocol} where ${SEGMENT_ROUTING} belongs`,
    local?.routerIds === undefined && 'no router ID of its headend',
    candidatePath === undefined && 'no candidate path descriptor',
  ].filter((fault) => fault !== false);
  if (faults.length > 0)
    reader.report(
      linkStateRules['policy-state-unnamed'],
      at,
      reader.end - at,
      `the report has ${listed(faults, 'and')}`,
    );
}
