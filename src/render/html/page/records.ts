import { TRACE } from '../../../net/headers.js';
import type { Subject } from '../../../query/field.js';
import type { PageMessage, PageRecords, TracedRecord } from '../data.js';
import { byId } from './dom.js';

let objects: unknown[] | undefined;

function unpackAll({ shapes, objects: packed }: PageRecords): unknown[] {
  const all: unknown[] = [];
  for (const [shape, ...members] of packed) {
    const values = members.map((member) => (Array.isArray(member) ? all[member[0]] : member));
    all.push(shape === null ? values : Object.fromEntries(shapes[shape].map((key, at) => [key, values[at]])));
  }
  return all;
}

/** A message as a filter sees it. The records are not read before the first filter, so that a large page opens fast. */
export function subjectOf(message: PageMessage): Subject {
  objects ??= unpackAll(JSON.parse(byId('records').textContent ?? '') as PageRecords);
  const { record, headers } = objects[message.record] as TracedRecord;
  return { row: Object.assign(record, { [TRACE]: { headers } }), records: [] };
}
