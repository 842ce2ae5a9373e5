import { craft } from '../src/craft/craft.js';
import { NO_CODEPOINTS } from '../src/wire/reader.js';
import { seeded } from './traffic.js';

const SEED = 9256;
const [NODES, LINKS] = [1_000, 5_000];
const [SRGB, ADJACENCY_LABELS, FLEXIBLE_INDEXES] = [16_000, 24_000, 2_000];

const addressOf = (node: number): string => `10.255.${node >> 8}.${node & 255}`;
const systemIdOf = (node: number): string => `0000.0000.${(node + 1).toString(16).padStart(4, '0')}`;

interface End {
  to: number;
  link: number;
  metric: number;
  delay: number;
}

/** By node, its links: a ring, so that all are connected, and random chords. Few distinct metrics give many ties. */
function linkEnds(): End[][] {
  const random = seeded(SEED);
  const ends: End[][] = Array.from({ length: NODES }, () => []);
  for (let link = 0; link < LINKS; link++) {
    const from = link % NODES;
    const to = (from + (link < NODES ? 1 : random(2, NODES - 2))) % NODES;
    const [metric, delay] = [10 * random(1, 5), random(100, 9_000)];
    ends[from].push({ to, link, metric, delay });
    ends[to].push({ to: from, link, metric, delay });
  }
  return ends;
}

const crafted = (messages: object[]): Buffer => craft(JSON.stringify({ messages }), 'pcap', NO_CODEPOINTS).bytes;

/** IS-IS, with algorithm 128 for the least delay. */
export function network(): Buffer {
  const linkAddress = (link: number, from: number, to: number): string =>
    `10.${link >> 7}.${link & 127}.${from < to ? 1 : 2}`;
  return crafted(
    linkEnds().map((ends, node) => ({
      isis: {
        router: systemIdOf(node),
        hostname: `r${node}`,
        routerIds: [addressOf(node)],
        srgb: [{ base: SRGB, range: 8_000 }],
        algorithms: [0, 128],
        flexAlgorithms: node === 0 ? [{ algorithm: 128, metricType: 1 }] : undefined,
        prefixSids: [
          { prefix: `${addressOf(node)}/32`, index: node },
          { prefix: `${addressOf(node)}/32`, index: FLEXIBLE_INDEXES + node, algorithm: 128 },
        ],
        links: ends.map(({ to, link, metric, delay }, at) => ({
          neighbor: systemIdOf(to),
          localAddress: linkAddress(link, node, to),
          remoteAddress: linkAddress(link, to, node),
          metric,
          teMetric: metric,
          delay,
          applications: [{ applications: ['X'], minDelay: delay, maxDelay: delay }],
          adjacencySids: [{ label: ADJACENCY_LABELS + at }],
        })),
      },
    })),
  );
}

/** From any router to any other: a node, one of its links, and the endpoint. A quarter are in algorithm 128. */
export function policiesOverNetwork(count: number): Buffer {
  const [random, ends] = [seeded(SEED + 1), linkEnds()];
  return crafted(
    Array.from({ length: count }, (_, color) => {
      const [headend, via, endpoint] = [0, 1, 2].map(() => random(0, NODES - 1));
      const base = SRGB + (random(0, 3) === 0 ? FLEXIBLE_INDEXES : 0);
      const segments = [base + via, ADJACENCY_LABELS + random(0, ends[via].length - 1), base + endpoint];
      return {
        policy: {
          color: color + 1,
          endpoint: addressOf(endpoint),
          attributes: { routeTargets: [`${addressOf(headend)}:0`] },
          segmentLists: [segments],
        },
      };
    }),
  );
}
