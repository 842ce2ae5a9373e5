import { renderNode } from '../../render/topology.js';
import { Router } from '../../router/router.js';
import { listNodes } from '../../topology/listing.js';
import type { Command } from '../context.js';
import { Reading } from '../reading.js';
import { Selection } from '../selection.js';
import { EXIT } from '../usage-error.js';

export const run: Command = async (context) => {
  const selection = await Selection.of(context, 'TopologyNode');
  if (selection === undefined) return EXIT.ok;
  const reading = new Reading(context);
  const router = new Router({ codepoints: context.codepoints });
  await reading.read(router, false);

  const nodes = listNodes(router.topology());
  for (const node of nodes.filter((each) => selection.admits(each, []))) {
    if (selection.isForMachines) selection.print(node, []);
    else context.output.text(renderNode(node, context.screen));
  }
  if (reading.messageCount > 0) selection.explainEmptiness(nodes.length, 'routers of IS-IS, OSPF or BGP-LS');
  const gap = 'part of the input could not be read, so a router or link may be missing here: run srdissect check';
  return reading.conclude(EXIT.ok, router.gaps > 0 ? [gap] : []);
};
