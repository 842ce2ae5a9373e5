import { Router } from '../../router/router.js';
import { listNodes } from '../../topology/listing.js';
import type { ListedNode } from '../../topology/schema.js';
import { explainEmptiness, type LineView } from '../job.js';

const GAP = 'part of the input could not be read, so a router or link may be missing here: run srdissect check';

export const viewTopology: LineView<ListedNode> = async (job, show) => {
  const { inputs, selection } = job;
  const router = new Router({ codepoints: inputs.options.codepoints });
  await inputs.read(router);

  const nodes = listNodes(router.topology());
  for (const node of nodes) if (selection.admits(node, [])) show(node, []);
  explainEmptiness(job, nodes.length, 'routers of IS-IS, OSPF or BGP-LS');
  return router.gaps > 0 ? [GAP] : [];
};
