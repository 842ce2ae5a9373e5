import { viewRequests } from '../../api/views/requests.js';
import { renderRequests } from '../../render/requests.js';
import type { PathRequest } from '../../router/schema.js';
import { readingCommand } from '../reading-command.js';

export const run = readingCommand(({ output, screen }) => ({
  async run(job, print) {
    const requests: PathRequest[] = [];
    const caveats = await viewRequests(job, print ?? ((row) => requests.push(row)));
    if (requests.length > 0) output.text(renderRequests(requests, screen));
    return { caveats };
  },
}));
