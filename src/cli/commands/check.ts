import { viewFindings } from '../../api/views/findings.js';
import { renderCheck, renderNote } from '../../render/check.js';
import { FindingGroups } from '../../render/finding-groups.js';
import { placed } from '../../router/place.js';
import { counted } from '../../wire/text.js';
import { readingCommand } from '../reading-command.js';
import { EXIT } from '../usage-error.js';

export const run = readingCommand(({ output, screen, say }, isForMachines) => ({
  streams: isForMachines,
  async run(job, print) {
    const { inputs, selection } = job;
    const groups = new FindingGroups();
    let status = EXIT.ok;
    const { readings, caveats } = await viewFindings(job, (finding, record) => {
      if (finding.severity === 'error') status = EXIT.foundError;
      if (print) print(placed(finding, record), [record]);
      else groups.add(finding, record);
    });
    if (!print) for (const each of readings) output.text(renderNote(each, screen));
    if (!print && (inputs.messageCount > 0 || selection.count > 0))
      output.text(renderCheck(groups.worstFirst(), screen));
    if (selection.isFull)
      say(`-c stopped the check after ${counted(selection.count, 'finding')}; the rest was not judged`);
    return { status, caveats: print ? [...readings, ...caveats] : caveats };
  },
}));
