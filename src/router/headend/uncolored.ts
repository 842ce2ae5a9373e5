import type { DissectedRecord } from '../../pipeline/schema.js';
import type { Examiner } from '../examiner.js';
import { placeOf } from '../place.js';
import { reportOf } from '../report.js';
import type { UncoloredPath } from '../schema.js';
import type { PolicyTable } from '../table.js';
import { hasPolicy, type ToldPath } from './told-path.js';

export interface UncoloredReport {
  row: UncoloredPath;
  records: DissectedRecord[];
}

/** The paths of PCEP that no message puts in a policy, so that nothing shows which of them are rivals. */
export function reportUncolored(table: PolicyTable, examiner: Examiner): UncoloredReport[] {
  const paths = new Map<string, ToldPath>();
  for (const told of table.told.all()) {
    const key = told.name === undefined || told.isRefused ? told.key : `${table.headendOf(told)} ${told.name}`;
    if (!hasPolicy(told) && (!paths.has(key) || !told.loss)) paths.set(key, told);
  }
  return [...paths.values()].map((told) => {
    const { endpoint, name, plspId, origin, word, bindingSid, segmentLists, loss, remark, record } = told;
    const row: UncoloredPath = {
      headend: table.headendOf(told),
      endpoint,
      name,
      plspId,
      protocolOrigin: origin,
      reported: word && reportOf(word),
      bindingSid,
      segmentLists: examiner.told(segmentLists, table.told.namesOf(told), endpoint).lists,
      removed: loss && true,
      reason: loss?.reason ?? remark,
      ...placeOf(record),
    };
    return { row, records: [record] };
  });
}
