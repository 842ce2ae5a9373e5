import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FIELD_COUNTERPARTS } from '../../src/query/tshark-counterparts.js';
import { hex, ip6, KEEPALIVE, LIST, label, list, open, policy, sub, text } from '../support/bgp.js';
import { ACK, bmp, bmpPeer, FIN, Flow, ipv4, ipv6, pcap, peerUp, SYN, tcp } from '../support/packets.js';
import { ERO, lsp, PLAIN_OPEN, pcepFlow, pcRpt, symbolicName } from '../support/pcep.js';
import { cli, saved, scratch } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const tshark = (...args) => execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' });
const columns = (names) => ['-T', 'fields', ...names.split(' ').flatMap((name) => ['-e', name])];

/** Other traffic first, one of it quoted by ICMP, a tunnel, IPv6, BMP, and ports that are used again. One message to a frame. */
function mixture() {
  const web = new Flow({ ports: [50000, 80] });
  const [first, again] = [new Flow(), new Flow({ start: 900_000 })];
  const tunnelled = new Flow({ addresses: ['198.51.100.1', '198.51.100.2'] });
  const monitor = new Flow({ addresses: ['203.0.113.1', '203.0.113.2'], ports: [41000, 11019] });
  return pcap([
    ...web.handshake(),
    new Flow({ ports: [50001, 22] }).send(0, text('SSH')),
    ipv4(1, hex('0303 0000 00000000', new Flow({ ports: [50002, 23] }).send(0, '', SYN))),
    ...first.establish(),
    first.send(0, policy()),
    ...tunnelled.establish().map((inner) => ipv4(4, inner, { src: '10.0.0.1', dst: '10.0.0.2' })),
    ipv6(6, tcp([40000, 179], 1, 0, SYN), ip6(1), ip6(2)),
    ipv6(6, tcp([40000, 179], 2, 1, ACK, open()), ip6(1), ip6(2)),
    ...monitor.handshake(),
    monitor.send(0, bmp(0, bmpPeer(), policy())),
    first.send(0, '', FIN | ACK),
    first.send(1, '', FIN | ACK),
    ...again.establish(),
  ]);
}

describe('a command line of tshark prints what tshark does', () => {
  const start = ['-nr', saved(mixture())];
  const ALL = columns(
    'frame.number frame.time_epoch frame.time_relative frame.len ip.src ip.dst ip.addr ipv6.src ipv6.dst ipv6.addr tcp.srcport tcp.dstport tcp.port tcp.stream bgp.type bgp.length',
  );
  const FEW = columns('frame.number ip.addr ipv6.src');
  test.each([
    ['bgp', ALL],
    ['bgp', [...FEW, '-E', 'header=y', '-E', 'separator=;', '-E', 'quote=d', '-E', 'aggregator=/s']],
    ['bgp', [...FEW, '-Eoccurrence=l', '-Eseparator=/s', '-Equote=s']],
    ['bgp', [...FEW, '-E', 'occurrence=f', '-E', 'bom=y']],
    ['bmp && bgp', FEW],
    ['bgp && ip.addr != 192.0.2.1', FEW],
    ['bgp && ip.src != 10.0.0.1', FEW],
    ['bgp && ip.addr !== 192.0.2.1 && tcp.port != 11019', FEW],
    ['bgp && ip.addr == 198.51.100.0/24', FEW],
    ['bgp && !ip && ipv6.addr == 2001:db8::2', FEW],
    ['bgp.type in {1, 2} && tcp.stream > 2', FEW],
    ['bgp.type == "UPDATE Message"', FEW],
    ['bgp && count(ip.src) > 1 && len(ip.src) == 4', FEW],
    ['bgp && frame.time_epoch > 1767225600.008 && frame.time_relative <= 0.011', FEW],
    ['bgp && tcp.srcport < tcp.dstport', FEW],
  ])('%s with %j', async (filter, options) => {
    const theirs = tshark(...start, '-d', 'tcp.port==11019,bmp', '-Y', filter, ...options);
    expect(theirs).not.toBe('');
    expect((await cli([...start, '-Y', filter, ...options])).stdout).toBe(theirs);
  });

  test.each(['r', 'dd', 'e', 'u', 'ud', 'a', 'ad'])('-t %s', async (style) => {
    const theirs = tshark(...start, '-t', style, '-Y', 'bgp.type == 4', ...columns('_ws.col.Time'));
    const { stdout } = await cli([...start, '-t', style, '-Y', 'bgp.type == 4', '--summary']);
    expect(stdout.replace(/^ *\d+ +(.*?) {2}.*/gm, '$1')).toBe(theirs);
  });
});

test('each counterpart is for a name that tshark has', () => {
  const output = execFileSync('tshark', ['-G', 'fields'], { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 });
  const names = [...output.matchAll(/^[FP]\t[^\t]*\t((?:bgp|bmp|pcep|isis|ospf|frame|ip|tcp|_ws)\.[^\t\n]*)/gm)].map(
    ([, name]) => name,
  );
  expect(FIELD_COUNTERPARTS.filter(([pattern]) => !names.some((name) => pattern.test(name)))).toEqual([]);
});

describe('an excerpt in tshark', () => {
  const OUT = join(scratch, 'excerpt.pcapng');

  test('has the original frames and times, with the findings as comments', async () => {
    await cli(['-w', OUT, '-Y', 'color == 10 || color == 30', 'samples/faults.pcap']);
    const facts = ['-o', 'frame.generate_md5_hash:TRUE', ...columns('frame.time_epoch frame.len frame.md5_hash')];
    expect(tshark('-r', OUT, ...facts)).toBe(
      tshark('-r', 'samples/faults.pcap', '-Y', 'frame.number in {1..5, 8, 10}', ...facts),
    );
    expect(tshark('-r', OUT, '-Y', 'frame.comment', ...columns('frame.packet_id frame.comment'))).toMatch(
      /^8\tsrdissect error missing-route-target .*treat-as-withdraw.*\n10\tsrdissect warning label-unshifted .*\n$/,
    );
  });

  test('keeps link types and precisions apart', async () => {
    const nano = readFileSync(
      saved(pcap([new Flow({ ports: [40001, 179] }).send(0, KEEPALIVE)], { magic: 'a1b23c4d' })),
    );
    nano.writeUInt32LE(123_456_789, 28);
    await cli(['-w', OUT, '-Y', 'bgp.type == 4 && frame.number < 7', 'samples/faults.pcap', nano]);
    expect(tshark('-r', OUT, '-Y', 'bgp.type == 4', ...columns('frame.time_epoch frame.protocols'))).toMatch(
      /^1767225600.005000000\teth:.*\n1767225600.123456789\traw:.*\n$/,
    );
  });

  const named = (size) => 'n'.repeat(size);
  const PROTOCOLS = {
    BGP: {
      start: (flow) => flow.establish(),
      flow: () => new Flow(),
      message: (id, size) =>
        policy([sub(129, '00', text(named(size))), id % 2 ? LIST : list(sub(1, '0000', label(16002, 0)))], {
          distinguisher: id,
        }),
      ours: 'distinguisher',
      theirs: 'bgp.sr_policy_nlri_distinguisher',
      base: 16,
    },
    PCEP: {
      start: (flow) => [...flow.handshake(), flow.send(0, PLAIN_OPEN), flow.send(1, PLAIN_OPEN)],
      flow: pcepFlow,
      message: (id, size) => pcRpt(lsp(id, 0x11, symbolicName(named(size))), ERO),
      ours: 'paths.plspId',
      theirs: 'pcep.obj.lsp.plsp-id',
      base: 10,
    },
  };
  const messages = fc.array(fc.tuple(fc.integer({ min: 1, max: 500 }), fc.boolean()), { minLength: 5, maxLength: 20 });

  test.each(Object.entries(PROTOCOLS))(
    'shows each chosen message of %s, wherever the segments end',
    async (_, each) => {
      const streams = fc.sample(fc.tuple(messages, fc.integer({ min: 30, max: 700 })), seeded(150));
      const [frames, chosen] = [[], []];
      for (const [index, [plan, segmentSize]] of streams.entries()) {
        const flow = each.flow();
        flow.ports[0] += index;
        const idOf = (position) => 100 * index + position + 1;
        const stream = hex(plan.map(([size], position) => each.message(idOf(position), size)));
        frames.push(
          ...each.start(flow),
          ...stream.match(new RegExp(`.{1,${2 * segmentSize}}`, 'g')).map((part) => flow.send(0, part)),
        );
        chosen.push(...plan.flatMap(([, isChosen], position) => (isChosen ? idOf(position) : [])));
      }
      const filter = `${each.ours} in {${chosen}}`;
      await cli(['-w', OUT, '-Y', filter, pcap(frames)]);
      const seen = tshark('-r', OUT, ...columns(each.theirs))
        .match(/\w+/g)
        .map((id) => Number.parseInt(id, each.base));
      expect(chosen.filter((id) => !seen.includes(id))).toEqual([]);
      const { stdout } = await cli(['-Y', filter, '-e', each.ours, OUT]);
      expect(new Set(stdout.trim().split('\n').map(Number))).toEqual(new Set(chosen));
    },
  );

  test('has the Peer Up of a monitored peer', async () => {
    const flow = new Flow({ ports: [41000, 11019] });
    const sent = [
      bmp(4),
      peerUp(open(), open()),
      bmp(0, bmpPeer(), policy()),
      bmp(0, bmpPeer(), policy(LIST, { color: 7 })),
    ];
    await cli(['-w', OUT, '-Y', 'color == 7', pcap([...flow.handshake(), ...sent.map((each) => flow.send(0, each))])]);
    expect(tshark('-r', OUT, '-d', 'tcp.port==11019,bmp', '-Y', 'bmp', ...columns('frame.packet_id bmp.type'))).toBe(
      '4\t4\n5\t3\n7\t0\n',
    );
  });
});
