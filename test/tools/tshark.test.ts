import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { cli, saved } from '../support/run.js';

const CHECKSUMS = ['-o', 'ip.check_checksum:TRUE', '-o', 'tcp.check_checksum:TRUE'];
const [BAD, GOOD] = ['0', '1'];
const TUNNEL = 'bgp.update.encaps_tunnel_tlv_subtlv';

async function crafted(yaml) {
  const { raw, stderr, status } = await cli(['craft', '-', '-o', '-'], { stdin: yaml });
  expect(status, stderr).toBe(0);
  return saved(raw);
}

const tshark = (path, ...args) =>
  execFileSync('tshark', ['-n', '-r', path, ...CHECKSUMS, ...args], { encoding: 'utf8', stdio: 'pipe' });

/** Every value that tshark finds for each field, over the whole file. */
function fieldsIn(path, names) {
  const frames = JSON.parse(tshark(path, '-T', 'json', ...names.flatMap((name) => ['-e', name])));
  return Object.fromEntries(names.map((name) => [name, frames.flatMap(({ _source }) => _source.layers[name] ?? [])]));
}

function expectFields(path, expected) {
  expect(fieldsIn(path, Object.keys(expected))).toEqual(expected);
}

const POLICY = `
  - policy:
      color: 100
      endpoint: 192.0.2.4
      distinguisher: 7
      preference: 200
      priority: 5
      segmentLists: [[16002, 16004]]`;

test.each([
  ['IPv4', '{}'],
  ['IPv6', '{ controller: { address: "2001:db8::1" } }'],
  ['segments of an odd size', '{ segmentSize: 33 }'],
])('a connection over %s has good checksums and no TCP trouble', async (_, session) => {
  const path = await crafted(`session: ${session}\nmessages:${POLICY}`);
  const fields = fieldsIn(path, ['ip.checksum.status', 'tcp.checksum.status', 'bgp.type']);
  expect(new Set(fields['tcp.checksum.status'])).toEqual(new Set([GOOD]));
  expect(fields['ip.checksum.status']).not.toContain(BAD);
  expect(fields['bgp.type']).toEqual(['1', '1', '4', '4', '2']);
  expect(tshark(path, '-Y', 'tcp.analysis.flags')).toBe('');
});

test('tshark sees a checksum that is wrong on purpose', async () => {
  const path = await crafted(`${POLICY}\n    wrong: { tcpChecksum: 1 }`);
  expect(tshark(path, '-Y', `tcp.checksum.status == ${BAD}`, '-T', 'fields', '-e', 'frame.number')).toBe('8\n');
});

// tshark 4.0 calls the next hop of every SR Policy malformed, also that of real speakers.
test('tshark agrees on a policy and a colored route', async () => {
  const path = await crafted(`${POLICY}\n  - route: { prefix: 203.0.113.0/25, nextHop: 192.0.2.4, color: 100 }`);
  expectFields(path, {
    'bgp.open.identifier': ['192.0.2.1', '192.0.2.2'],
    'bgp.sr_policy_nlri_distinguisher': ['00000007'],
    'bgp.sr_policy_nlri_policy_color': ['00000064'],
    'bgp.sr_policy_nlri_endpoint_ipv4': ['192.0.2.4'],
    'bgp.ext_com.value_IP4': ['192.0.2.2'],
    [`${TUNNEL}.pref.preference`]: ['000000c8'],
    [`${TUNNEL}.priority.priority`]: ['5'],
    [`${TUNNEL}.segment_list_subtlv.mpls_label`]: ['0x003e82', '0x003e84'],
    'bgp.nlri_prefix': ['203.0.113.0'],
    'bgp.ext_com.value_raw': ['0x0000000000000064'],
  });
});

const advertisement = (protocol, router, neighbor, prefix) => `
  - ${protocol}:
      router: ${router}
      hostname: r2
      srgb: [{ base: 16000, range: 8000 }]
      prefixSids: [{ prefix: ${prefix}, index: 2 }]
      links: [{ neighbor: ${neighbor}, localInterfaceId: 7, adjacencySids: [{ label: 24000 }, { algorithm: 128, label: 24001 }] }]`;

test('tshark agrees on an LSP', async () => {
  expectFields(await crafted(advertisement('isis', '0000.0000.0002', '0000.0000.0003', '192.0.2.2/32')), {
    'isis.lsp.checksum.status': [GOOD],
    'isis.lsp.lsp_id': ['0000.0000.0002.00-00'],
    'isis.lsp.hostname': ['r2'],
    'isis.lsp.sr_cap.label': ['16000'],
    'isis.lsp.sr_cap.range': ['8000'],
    'isis.lsp.sid.sli_label': ['24000'],
    'isis.lsp.sid.sli_index': ['0x00000002'],
    'isis.lsp.ext_is_reachability.code': ['4', '31', '200'],
    '_ws.malformed': [],
  });
});

test('tshark agrees on OSPFv2 LSAs', async () => {
  const path = await crafted(advertisement('ospfv2', '192.0.2.2', '192.0.2.3', '192.0.2.2/32'));
  expect(tshark(path, '-O', 'ospf')).toMatch(/Checksum: 0x\w+ \[correct\]/);
  expectFields(path, {
    'ip.checksum.status': [GOOD],
    'ospf.dynhostname': ['r2'],
    'ospf.tlv.range_size': ['8000'],
    'ospf.tlv.sid_label': ['16000', '24000', '2'],
    '_ws.malformed': [],
  });
});

test('tshark agrees on an OSPFv3 LS Update', async () => {
  const path = await crafted(advertisement('ospfv3', '192.0.2.2', '192.0.2.3', '2001:db8::2/128'));
  expect(tshark(path, '-O', 'ospf')).toMatch(/Checksum: 0x\w+ \[correct\]/);
  expectFields(path, { 'ospf.advrouter': Array(3).fill('192.0.2.2'), '_ws.malformed': [] });
});
