import { TRACE } from '../../../net/headers.js';
import type { Subject } from '../../../query/field.js';
import type { PackedObjects, PageMessage, TracedRecord } from '../data.js';
import { byId } from './dom.js';
import { unpackObjects } from './objects.js';

let objects: unknown[] | undefined;

/** A message as a filter sees it. The records are not read before the first filter, so that a large page opens fast. */
export function subjectOf(message: PageMessage): Subject {
  objects ??= unpackObjects(JSON.parse(byId('records').textContent ?? '') as PackedObjects);
  const { record, headers } = objects[message.record] as TracedRecord;
  return { row: Object.assign(record, { [TRACE]: { headers } }), records: [] };
}
