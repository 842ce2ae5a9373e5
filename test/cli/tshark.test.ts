import { describe, expect, test } from 'vitest';
import { listFields } from '../../src/api/index.js';
import { FIELD_COUNTERPARTS } from '../../src/query/tshark-counterparts.js';
import { bytes, KEEPALIVE, LIST, list, open, policy, sub, text, typeA } from '../support/bgp.js';
import { frames, linkTo3, lsp } from '../support/igp.js';
import { bmp, bmpPeer, Flow, pcap, peerUp, session } from '../support/packets.js';
import { cli, json, saved } from '../support/run.js';

const named = (name) => sub(130, '00', text(name));
const CAPTURE = saved(session([policy([named('gold'), list(typeA(16002), typeA(16004))]), policy(LIST, { color: 7 })]));
const out = async (...args) => (await cli(args)).stdout;

describe('options', () => {
  test.each([
    [['-nr', CAPTURE, '-Ycolor', '-ecolor']],
    [[`-nlr${CAPTURE}`, '-Tfields', '-Y', 'color', '-e=color']],
    [['-r', CAPTURE, '-Ycolor>-1', '-Eseparator=-', '-c2', '-e', 'color']],
  ])('joined as in %j', async (args) => expect(await out(...args)).toBe('100\n7\n'));

  test('-r - is standard input, and -r comes before the operands', async () => {
    const { stdout } = await cli([CAPTURE, '-r', '-', '-e', 'file', '-c', '2'], { stdin: bytes(KEEPALIVE) });
    expect(stdout).toBe(`standard input\n${CAPTURE}\n`);
  });

  test('-T json is one array, also when it is empty, and -T ek is --json', async () => {
    expect(JSON.parse(await out('-T', 'json', CAPTURE))).toEqual(await json(CAPTURE));
    expect(JSON.parse(await out('requests', '-T', 'json', CAPTURE))).toEqual([]);
    expect(await out('policies', '-T', 'ek', CAPTURE)).toBe(await out('policies', '--json', CAPTURE));
  });

  test('-q leaves the totals and the exit status', async () => {
    expect(await cli(['-q', CAPTURE])).toMatchObject({ stdout: '', stderr: expect.stringContaining('6 messages') });
    expect(await out('-q', '-Ycolor', '-ecolor', CAPTURE)).toBe('100\n7\n');
    expect(await cli(['check', '-q', 'samples/faults.pcap'])).toMatchObject({ stdout: '', status: 1 });
  });

  test.each([
    [['-i', 'eth0'], "tcpdump -i eth0 -U -w - 'tcp port 179 or tcp port 4189' | srdissect -\n"],
    [
      ['check', '-nilo', '-f', 'port 1790', '-Y', "id == 'x'"],
      `tcpdump -i lo -U -w - 'port 1790' | srdissect check -n -Y 'id == '\\''x'\\''' -\n`,
    ],
    [['-qz', 'expert', '-r', CAPTURE], 'srdissect check'],
    [['-O', 'bgp,pcep', CAPTURE], "-V -Y 'bgp || pcep'"],
    [['-2', CAPTURE], 'srdissect check'],
    [['-d', 'tcp.port==1790,bgp', CAPTURE], 'any port'],
    [['-o', 'bgp.asn_len:4', CAPTURE], '--as-size'],
    [['--display-filter=bgp', CAPTURE], 'use -Y'],
    [['-T', 'pdml', CAPTURE], '-T json -V'],
    [['-r', CAPTURE, 'bgp'], 'put -Y before it'],
    [['-json', CAPTURE], 'did you mean --json?'],
    [['-T', 'fields', CAPTURE], 'name each with -e'],
    [['--csv', CAPTURE], 'name each with -e'],
    [['--csv', '-T', 'json', '-ecolor', CAPTURE], 'cannot be used together'],
    [['-E', 'heder=y', '-ecolor', CAPTURE], 'did you mean header?'],
    [['-E', 'separator=ab', '-ecolor', CAPTURE], 'one character'],
    [['-E', 'quote=x', '-ecolor', CAPTURE], 'd, s or n'],
    [['-e', 'bgp.sr_policy_nlri_policy_color', CAPTURE], 'its counterpart is color'],
    [['-Y', 'eth.src', CAPTURE], 'let tshark choose the frames'],
    [['-Y', 'ip.scr', CAPTURE], 'did you mean ip.src?'],
    [['-Y', 'ip.addr == ::1', CAPTURE], 'an IPv4 address'],
    [['-Y', 'frame contains "gold"', CAPTURE], 'does not search the bytes of frame'],
    [['-Y', 'bgp contains ff:ff', CAPTURE], 'does not search the bytes of bgp'],
    [['-Y', 'len(color) > 1', CAPTURE], 'count(color)'],
    [['-Y', 'count(segment)', CAPTURE], 'expected a comparison'],
    [['-Y', 'upper(type) == OPEN', CAPTURE], 'there are count and len'],
  ])('%j is refused with: %s', async (args, words) =>
    expect(await cli(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(words) }),
  );
});

describe('fields', () => {
  test("a message in BMP has the packet's addresses under tshark's names, and the peer's under ours", async () => {
    const flow = new Flow({ addresses: ['203.0.113.1', '203.0.113.2'], ports: [41000, 11019] });
    const sent = [peerUp(open(), open()), bmp(0, bmpPeer(), policy())];
    const columns = ['-Y', 'bmp && bgp.type == 2', '-esrc', '-eip.src', '-etcp.port'];
    expect(await out(...columns, pcap(sent.map((each) => flow.send(0, each))))).toBe(
      '198.51.100.1\t203.0.113.1\t41000,11019\n',
    );
    expect(await out(...columns, bytes(sent))).toBe('198.51.100.1\t\t\n');
  });

  test('a protocol is a name, and an LSP has no IP header', async () => {
    const inputs = [frames(lsp(2, [linkTo3()])), CAPTURE];
    expect(await out('-Y', 'isis || (bgp && color == 7)', '-ekind', '-eip.dst', ...inputs)).toBe(
      'isis\t\nbgp\t192.0.2.2\n',
    );
  });

  test("they reach the messages behind another command's line", async () => {
    expect(
      await out('policies', '-Y', 'ip.addr == 192.0.2.1 && frame.number == 9', '-ecolor', '-etcp.stream', CAPTURE),
    ).toBe('7\t0\n');
  });

  test("only tshark's names have its !=", async () => {
    expect(await out('-Y', 'ip.addr != 192.0.2.1', '-eframe', CAPTURE)).toBe('');
    expect(await out('-Y', 'color && addr != 192.0.2.1', '-eframe', CAPTURE)).toBe('8\n9\n');
  });

  test.each([
    ['count(segment) == 2', '8'],
    ['count(segment) == 0 && frame > 6', '7'],
    ['color && count(request) == 0', '8 9'],
    ['count(segment) in {1..2}', '8 9'],
    ['count(segment) > count(announced)', '8'],
    ['len(srPolicy.policyName) == 4', '8'],
    ['len(endpoint) == 4', '8 9'],
    ['frame.time_epoch == 1767225600.007', '8'],
    ['bgp.type == UPDATE', '8 9'],
  ])('%s', async (filter, expected) =>
    expect((await out('-Y', filter, '-eframe', CAPTURE)).trim().split('\n').join(' ')).toBe(expected),
  );

  test('len counts bytes, and is a column too', async () =>
    expect(await out('-e', 'len(srPolicy.policyName)', bytes(policy([named('größe'), LIST])))).toBe('7\n'));

  test('each counterpart is a field', () => {
    const names = listFields().map(({ name }) => name);
    expect(FIELD_COUNTERPARTS.filter(([, field]) => !names.includes(field))).toEqual([]);
  });
});

describe('--csv', () => {
  test.each([
    ['=1+1', "'=1+1"],
    ['"gold, east', '"""gold, east"'],
    ['+1', "'+1"],
    ['-1+1', "'-1+1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    [' =1', "' =1"],
    ['a;=1', '"a;=1"'],
    ['\t=1\r\n=2', '\\t=1\\r\\n=2'],
    ['-5', '-5'],
  ])('keeps %j as text in one cell', async (name, cell) =>
    expect(await out('--csv', '-ecolor', '-esrPolicy.policyName', bytes(policy([named(name), LIST])))).toBe(
      `color,srPolicy.policyName\r\n100,${cell}\r\n`,
    ),
  );

  test('joins repeated values in one cell, keeps an empty row, and takes -E', async () => {
    expect(await out('--csv', '-Y', 'frame in {7, 8}', '-esegment.label', CAPTURE)).toBe(
      'segment.label\r\n""\r\n"16002,16004"\r\n',
    );
    expect(await out('policies', '--csv', '-Eheader=n', '-Eseparator=;', '-ecolor', '-estate', CAPTURE)).toBe(
      '7;active\r\n100;active\r\n',
    );
  });
});
