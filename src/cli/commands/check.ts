import type { Dissection } from '../../pipeline/dissection.js';
import type { DissectedRecord } from '../../pipeline/schema.js';
import { rejection } from '../../protocols/bgp/acceptance.js';
import { locator } from '../../protocols/bgp/locate.js';
import type { BgpRecord } from '../../protocols/bgp/schema.js';
import { renderCheck } from '../../render/check.js';
import { FindingGroups } from '../../render/finding-groups.js';
import { isCandidatePath } from '../../router/events.js';
import { headendsOf } from '../../router/headends.js';
import { placed } from '../../router/place.js';
import { RequestTracker } from '../../router/requests.js';
import { feedTopology } from '../../router/topology-feed.js';
import { LinkStateDatabase } from '../../topology/database.js';
import { resolveLists } from '../../topology/resolve.js';
import type { Finding } from '../../wire/finding.js';
import { counted, grouped } from '../../wire/text.js';
import type { Command } from '../context.js';
import { Reading } from '../reading.js';
import { Selection } from '../selection.js';
import { EXIT } from '../usage-error.js';

const MAX_HELD_PATHS = 100_000;

interface AcceptedPath {
  record: BgpRecord;
  bytes: Buffer;
  headends: string[];
}

function acceptedPath({ record, bytes, peering }: Dissection): AcceptedPath | undefined {
  if (record.kind !== 'bgp' || peering === undefined || !record.announced?.some(isCandidatePath) || rejection(record))
    return undefined;
  return { record, bytes, headends: headendsOf(record, peering) };
}

export const run: Command = async (context) => {
  const { output, palette, codepoints, say } = context;
  const selection = await Selection.of(context, 'CheckLine');
  if (selection === undefined) return EXIT.ok;
  const reading = new Reading(context);
  const groups = new FindingGroups();
  let hasError = false;
  const found = (finding: Finding, record: DissectedRecord): void => {
    const row = selection.isSelective || selection.isForMachines ? placed(finding, record) : finding;
    if (!selection.admits(row, [record])) return;
    hasError ||= finding.severity === 'error';
    if (selection.isForMachines) selection.print(row, [record]);
    else groups.add(finding, record);
    if (selection.isFull) reading.stop();
  };

  // The topology may come after the policies. Files are then read again; from a pipe, the policies are held.
  const database = new LinkStateDatabase();
  const requests = new RequestTracker({ found }, codepoints);
  const held: AcceptedPath[] | undefined = reading.canRepeat ? undefined : [];
  let unheld = 0;
  await reading.read(
    {
      record(dissection) {
        for (const finding of dissection.record.findings) found(finding, dissection.record);
        requests.record(dissection);
        feedTopology(database, dissection);
        const path = held && acceptedPath(dissection);
        if (path && held.length < MAX_HELD_PATHS) held.push({ ...path, bytes: Buffer.from(path.bytes) });
        else if (path) unheld++;
      },
      sessionEnded: (peerings, cause, moment) => requests.sessionEnded(peerings, cause, moment),
    },
    selection.isForMachines,
  );

  if (!database.isEmpty && !selection.isFull) {
    const topology = database.topology();
    const crossCheck = (path: AcceptedPath | undefined): void => {
      if (path === undefined) return;
      const lists = resolveLists(
        topology,
        path.record.srPolicy?.segmentLists ?? [],
        path.headends,
        locator(path, codepoints),
      );
      for (const finding of lists.flatMap(({ findings }) => findings)) found(finding, path.record);
    };
    if (held) held.forEach(crossCheck);
    else await reading.read({ record: (dissection) => crossCheck(acceptedPath(dissection)) }, selection.isForMachines);
    if (unheld > 0)
      say(
        `only the first ${grouped(MAX_HELD_PATHS)} policies from a pipe are checked against the topology; save the input to a file to check the other ${grouped(unheld)}`,
      );
  }
  if (!selection.isForMachines && (reading.messageCount > 0 || selection.count > 0))
    output.text(renderCheck(groups.worstFirst(), palette));
  if (selection.isFull)
    say(`-c stopped the check after ${counted(selection.count, 'finding')}; the rest was not judged`);
  return reading.conclude(hasError ? EXIT.foundError : EXIT.ok);
};
