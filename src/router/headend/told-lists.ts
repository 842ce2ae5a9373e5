import type { DissectedRecord } from '../../pipeline/schema.js';
import { headendOf } from '../../protocols/bgp-ls/policy-state.js';
import type { Answer } from '../requests/answer.js';
import type { JudgedList } from '../schema.js';
import { sharedOut } from './lists.js';

/** The lists of one path, as one message has them. */
export interface ToldLists {
  lists: JudgedList[];
  /** The addresses that its headend may go by. None for a path that is gone, or that leads the other way. */
  headends: readonly string[];
  endpoint: string | undefined;
}

/** Those of a PCEP message, or of a report in BGP-LS, in their order on the wire. */
export function toldListsIn(record: DissectedRecord, answers: readonly Answer[] = []): ToldLists[] {
  if (record.kind === 'bgp') {
    const [route, ...others] = record.announced ?? [];
    const lists = record.attributes?.linkState?.candidatePath?.segmentLists;
    if (!lists || !route?.candidatePath || others.length > 0) return [];
    return [{ lists: sharedOut(lists), headends: headendOf(route), endpoint: route.candidatePath.endpoint }];
  }
  if (record.kind !== 'pcep') return [];
  const own = record.type === 'PCRpt' ? record.src : record.dst;
  return (record.paths ?? []).map(({ segmentLists = [], requestId, headend, source, endpoint, known, removed }) => {
    const answer = answers.find(({ asked }) => asked.requestId === requestId);
    const isReverse = segmentLists.some(({ flags }) => flags?.includes('R'));
    const headends = answer?.headends ?? [headend, source, own].flatMap((each) => each ?? []);
    return {
      lists: sharedOut(segmentLists),
      headends: removed || isReverse ? [] : headends,
      endpoint: endpoint ?? known?.endpoint,
    };
  });
}
