import type { DissectedRecord } from '../../../pipeline/schema.js';
import { segmentTypes } from '../../../protocols/sr-policy/segments.js';
import type { CandidatePath, JudgedList, Place } from '../../../router/schema.js';
import { groupsOf } from '../../../topology/lists.js';
import type { Extent } from './data.js';
import type { Landmark, ListLandmark } from './landmarks.js';

interface ListBytes {
  list?: Extent;
  segments: (Extent | undefined)[];
}

const keyOf = ({ file, frame, ordinal, src, dst }: Place): string => `${file} ${frame} ${ordinal} ${src} ${dst}`;

export const isSentByBgp = (record: DissectedRecord | undefined): boolean =>
  record?.kind === 'bgp' && (record.announced ?? record.withdrawn ?? []).every(({ nlriType }) => !nlriType);

function speaksOf(record: DissectedRecord, { distinguisher, pathId, plspId, view }: CandidatePath): boolean {
  if (record.kind === 'pcep') return record.paths?.some((path) => path.plspId === plspId) ?? false;
  if (record.kind !== 'bgp' || (view !== undefined && record.view !== view)) return false;
  return [...(record.announced ?? []), ...(record.withdrawn ?? [])].some((route) =>
    route.candidatePath
      ? route.candidatePath.discriminator === distinguisher
      : route.distinguisher === distinguisher && route.pathId === pathId,
  );
}

/** The messages behind one policy. A place names only a frame, which may hold many. */
export class Sources {
  private readonly byPlace: Map<string, DissectedRecord[]>;

  constructor(records: readonly DissectedRecord[]) {
    this.byPlace = new Map(groupsOf(records, keyOf).map((group) => [keyOf(group[0]), group]));
  }

  ofPath(path: CandidatePath): DissectedRecord | undefined {
    const records = this.at(path);
    return records.find((record) => speaksOf(record, path)) ?? records[0];
  }

  ofReport(path: CandidatePath, report: Place): DissectedRecord | undefined {
    return this.at(report).find((record) => !isSentByBgp(record) && speaksOf(record, path));
  }

  at(place: Place): DissectedRecord[] {
    return this.byPlace.get(keyOf(place)) ?? [];
  }
}

/** The tree of an UPDATE has its lists in order, but only the segments of a known type. */
export function sentBytes({ segments }: JudgedList, landmark: ListLandmark | undefined): ListBytes {
  let next = 0;
  return {
    list: landmark?.bytes,
    segments: segments.map(({ type }) => (segmentTypes.has(type) ? landmark?.segments[next++]?.bytes : undefined)),
  };
}

/** A message of PCEP may hold many paths, and a path may keep the segments of an earlier one, so content decides. */
export function toldBytes({ segments }: JudgedList, landmarks: readonly ListLandmark[], plspId?: number): ListBytes {
  const shows = ({ values }: Landmark, at: number): boolean => {
    const sid = segments[at].label ?? segments[at].sid;
    return sid === undefined || values.some((value) => value.split(/[ ,]/).includes(`${sid}`));
  };
  const alike = landmarks.filter((each) => each.segments.length === segments.length && each.segments.every(shows));
  const landmark = alike.find((each) => each.plspId === `${plspId}`) ?? alike.at(0);
  return { list: landmark?.bytes, segments: landmark?.segments.map(({ bytes }) => bytes) ?? [] };
}
