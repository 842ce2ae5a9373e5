import { viewTopology } from '../../api/views/topology.js';
import { renderNode } from '../../render/topology.js';
import { readingCommand } from '../reading-command.js';

export const run = readingCommand(({ output, screen }) => ({
  run: async (job, print) => ({
    caveats: await viewTopology(job, print ?? ((node) => output.text(renderNode(node, screen)))),
  }),
}));
