import type { CandidatePath, Report } from '../router/schema.js';

// Words about a candidate path that the terminal and the page share.

export const describeShare = (share: number): string => `${Number((share * 100).toFixed(1))}%`;

/** The numbers that it goes by. */
export function identifiersOf({ plspId, pathId, bindingSid, srv6BindingSids = [], reported }: CandidatePath): string[] {
  const sids = [bindingSid?.label ?? bindingSid?.sid ?? [], ...srv6BindingSids.map(({ sid }) => sid)].flat();
  return [
    plspId !== undefined && `PLSP-ID ${plspId}`,
    pathId !== undefined && `path ${pathId}`,
    sids.length > 0 && `Binding SID ${sids.join(', ')}${reported?.bindingSid ? ' asked for' : ''}`,
  ].filter((each) => each !== false);
}

/** Whether a path's reason has quoted the report already. */
export const isQuotedIn = (reason: string, { says }: Report): boolean => reason.includes(`reports it as ${says}`);
