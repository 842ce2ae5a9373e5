import { type Codec, u8, u16, u24, u32 } from '../../wire/codec.js';
import { append, defineField, type Field, field, opaque, repeated, reserved, shown, text } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { objects } from '../../wire/group.js';
import { Layout, type LayoutSpec } from '../../wire/layout.js';
import { u16At, uintBytes } from '../../wire/octets.js';
import { quoted } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { AFI_NAMES, familyName, SAFI_NAMES } from './families.js';
import { CAPABILITY_CODES, ENCODING_CAPABILITY_CODES } from './peering.js';
import { bgpRules } from './rules.js';
import type { Capability } from './schema.js';

type FamilyEntry = NonNullable<Capability['families']>[number];

const afi = field('afi', 'AFI', u16, 'The address family.', { meaning: (code) => AFI_NAMES[code] });
const safi = field('safi', 'SAFI', u8, 'The kind of route.', { meaning: (code) => SAFI_NAMES[code] });

function capability(code: number, title: string, reference: string, rest: Partial<LayoutSpec<Capability>> = {}): Tlv {
  return tlv<Capability>({
    code,
    title,
    reference,
    key: 'capabilities',
    many: true,
    folded: true,
    fields: [],
    ...rest,
    create: () => ({ code, name: title }),
    accepts: (from) => from.get('code').uint(8) === code,
  });
}

function families(fields: Field<keyof FamilyEntry>[], meaning?: LayoutSpec<FamilyEntry>['meaning']): Field<'families'> {
  const layout = Layout.of<FamilyEntry>({
    title: 'Family',
    reference: 'RFC 4760 §8',
    folded: true,
    fields,
    summary: (entry) => familyName(entry.afi, entry.safi),
    meaning,
  });
  return defineField({ ...objects('families', layout, 'One entry for each family.'), size: 0 });
}

const MODES = ['none', 'receive', 'send', 'both'] as const;
const mode: Codec<string> = {
  size: 1,
  read: (bytes, at) => MODES[bytes[at]] ?? 'none',
  write: (from) => uintBytes(MODES.indexOf(from.oneOf(MODES)), 1),
};

function countedText(key: 'hostname' | 'domain', label: string): Field<typeof key> {
  return defineField({
    label,
    help: 'A length, then that much text.',
    size: 1,
    step: 1,
    keys: [key],
    read(reader, into) {
      const length = Math.min(reader.framing(`${label} length`, 1), reader.remaining);
      const value = reader.bytes.toString('utf8', reader.pos, reader.pos + length);
      into[key] = value;
      reader.show(label, length, quoted(value));
    },
    write(from) {
      const value = Buffer.from(from.get(key).text());
      return Buffer.concat([uintBytes(value.length & 0xff, 1), value]);
    },
  });
}

/** Later revisions of its draft leave the octet of length out. */
const softwareVersion = defineField({
  ...text('softwareVersion', 'Version', 'The product and its release.'),
  read(reader, into) {
    if (reader.remaining > 0 && reader.bytes[reader.pos] === reader.remaining - 1) reader.framing('Version length', 1);
    into.softwareVersion = reader.bytes.toString('utf8', reader.pos, reader.end);
    reader.show('Version', reader.remaining, quoted(String(into.softwareVersion)));
  },
});

const RESTART_FLAGS = [
  flag('R', 0x8000, 'the speaker has restarted', 'the speaker is not restarting'),
  flag('N', 0x4000, 'the routes are kept after a NOTIFICATION too', 'a NOTIFICATION removes the routes'),
];
const restartState: Field<'restartTime' | 'restartFlags'> = defineField({
  label: 'Restart time',
  help: 'Seconds for which the peer keeps the routes; the top four bits are flags.',
  size: 2,
  keys: ['restartTime', 'restartFlags'],
  read(reader, into) {
    const word = u16At(reader.bytes, reader.pos);
    const set = RESTART_FLAGS.filter(({ mask }) => word & mask);
    into.restartTime = word & 0xfff;
    into.restartFlags = set.map(({ letter }) => letter);
    const meaning = (reader.tree?.full ? RESTART_FLAGS : set)
      .map(({ letter, mask, meaning, whenClear }) =>
        word & mask ? `${letter}: ${meaning}` : `no ${letter}: ${whenClear}`,
      )
      .join('; ');
    reader.show('Restart time', 2, String(into.restartTime), meaning || undefined, restartState.help);
  },
  write(from) {
    const letters = from
      .get('restartFlags')
      .items()
      .map((item) => item.oneOf(['R', 'N']));
    const bits = RESTART_FLAGS.reduce((sum, { letter, mask }) => sum + (letters.includes(letter) ? mask : 0), 0);
    return uintBytes(bits + from.get('restartTime').uint(12), 2);
  },
});

const stateKept = flags(1, [
  flag('F', 0x80, 'forwarding went on through the restart', 'forwarding was not kept, or there was no restart'),
]);

const keepBytes: LayoutSpec<Capability>['check'] = (value, reader, at) => {
  value.raw = reader.hex(at, reader.pos);
};

/** One that changes nothing here. It keeps its bytes, and is never at fault. */
function informative(
  code: number,
  title: string,
  reference: string,
  fields: Field<keyof Capability>[],
  summary?: LayoutSpec<Capability>['summary'],
): Tlv {
  return capability(code, title, reference, {
    tails: [
      { name: 'as defined', fields },
      { name: 'otherwise', fields: [opaque('raw', 'Value', 'It does not fit the layout.')] },
    ],
    check: keepBytes,
    summary,
  });
}

const filter = Layout.of<{ type: number; mode: string }>({
  title: 'Filter',
  reference: 'RFC 5291 §5',
  folded: true,
  fields: [
    field('type', 'Type', u8, '64, or 128 before the RFC, filters by prefix.'),
    field('mode', 'Mode', mode, 'Whether the speaker sends or receives such filters.'),
  ],
  summary: (each) => `type ${each.type}, ${each.mode}`,
});
const routeFiltering = (code: number, title: string): Tlv =>
  informative(
    code,
    title,
    'RFC 5291 §5',
    [afi, reserved(1), safi, shown('Count', u8, 'Of the filters.'), objects('filters', filter, 'What it can do.')],
    (each) => (each.afi === undefined ? undefined : familyName(each.afi, each.safi ?? 0)),
  );
const multisession = (code: number, title: string): Tlv =>
  informative(code, title, 'draft-ietf-idr-bgp-multisession', [
    shown('Flags', u8, 'Not in use.'),
    repeated('sessionKeys', 'Capability', u8, 'It tells the sessions apart.', { least: 0 }),
  ]);

const ROLES = ['provider', 'route server', 'route server client', 'customer', 'peer'];

export const capabilitySpace = new TlvSpace({
  noun: 'capability',
  typeSize: 1,
  lengthSize: 1,
  rules: { overrun: bgpRules['open-malformed'], length: bgpRules['capability-length'] },
  entries: [
    capability(CAPABILITY_CODES.multiprotocol, 'Multiprotocol', 'RFC 4760 §8', {
      fields: [afi, reserved(1), safi],
      summary: (each) => familyName(each.afi ?? 0, each.safi ?? 0),
    }),
    capability(2, 'Route Refresh', 'RFC 2918 §2'),
    capability(ENCODING_CAPABILITY_CODES.extendedNextHop, 'Extended Next Hop', 'RFC 8950 §4', {
      fields: [
        families(
          [
            afi,
            field('safi', 'SAFI', u16, safi.help),
            field('nextHopAfi', 'Next hop AFI', u16, 'The family of the next hop.'),
          ],
          (entry) => `with IPv${entry.nextHopAfi === 2 ? 6 : 4} next hops`,
        ),
      ],
    }),
    capability(CAPABILITY_CODES.extendedMessage, 'Extended Message', 'RFC 8654 §3', {
      meaning: () => 'accepts messages of up to 65,535 octets',
    }),
    capability(ENCODING_CAPABILITY_CODES.multipleLabels, 'Multiple Labels', 'RFC 8277 §2.1', {
      fields: [
        families(
          [afi, safi, field('maxLabels', 'Count', u8, 'The most labels that the speaker takes on one route.')],
          ({ maxLabels = 0 }) =>
            maxLabels === 255 ? 'any number of labels' : maxLabels < 2 ? 'ignored' : `up to ${maxLabels} labels`,
        ),
      ],
      check: keepBytes,
    }),
    capability(9, 'Role', 'RFC 9234 §4.1', {
      fields: [field('role', 'Role', u8, 'What the speaker is to its peer.')],
      summary: ({ role = 0 }) => ROLES[role] ?? String(role),
    }),
    capability(CAPABILITY_CODES.gracefulRestart, 'Graceful Restart', 'RFC 4724 §3', {
      tails: [
        { name: 'bare', fields: [] },
        {
          name: 'with a restart time',
          fields: [restartState, families([afi, safi, stateKept])],
        },
      ],
      summary: ({ restartTime }) => (restartTime === undefined ? undefined : `${restartTime} s`),
    }),
    capability(CAPABILITY_CODES.fourOctetAs, '4-octet AS', 'RFC 6793 §3', {
      fields: [field('as', 'AS', u32, "The speaker's AS number.")],
      summary: (each) => String(each.as),
    }),
    capability(CAPABILITY_CODES.addPath, 'ADD-PATH', 'RFC 7911 §4', {
      fields: [
        families(
          [afi, safi, field('mode', 'Mode', mode, 'Whether the speaker sends or receives several paths.')],
          (entry) => (entry.mode === 'both' ? 'send and receive' : entry.mode),
        ),
      ],
    }),
    capability(70, 'Enhanced Route Refresh', 'RFC 7313 §3.1'),
    capability(73, 'FQDN', 'draft-walton-bgp-hostname-capability §3', {
      fields: [countedText('hostname', 'Hostname'), countedText('domain', 'Domain')],
      summary: ({ hostname = '', domain }) => quoted(domain ? `${hostname}.${domain}` : hostname),
    }),
    routeFiltering(3, 'Outbound Route Filtering'),
    routeFiltering(130, 'Outbound Route Filtering (pre-standard)'),
    multisession(68, 'Multisession'),
    multisession(131, 'Multisession (pre-standard)'),
    informative(71, 'Long-Lived Graceful Restart', 'RFC 9494 §3.1', [
      families(
        [
          afi,
          safi,
          stateKept,
          field('staleTime', 'Stale time', u24, 'Seconds for which the peer keeps the routes after the restart time.'),
        ],
        ({ staleTime }) => `${staleTime} s`,
      ),
    ]),
    informative(75, 'Software Version', 'draft-ietf-idr-software-version', [softwareVersion], (each) =>
      quoted(each.softwareVersion ?? ''),
    ),
    informative(76, 'Paths Limit', 'draft-ietf-idr-addpath-paths-limit', [
      families(
        [afi, safi, field('maxPaths', 'Limit', u16, 'The most paths that it takes for one prefix.')],
        ({ maxPaths }) => `up to ${maxPaths} paths`,
      ),
    ]),
  ],
  names: {
    4: 'Multiple Routes',
    7: 'BGPsec',
    66: 'Dynamic Capability (deprecated)',
    67: 'Dynamic Capability',
    128: 'Route Refresh (pre-standard)',
  },
  keep(open, unknown) {
    append(open, 'capabilities', unknown);
    return true;
  },
});
