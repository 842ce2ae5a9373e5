import { formatTime } from '../capture/timestamp.js';
import type { Moment } from '../net/moment.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import type { Assessment, Assessor } from './assessment.js';
import type { ReplayEvent } from './events.js';
import { placeOf } from './place.js';
import type { Place, PolicyChange } from './schema.js';
import { select } from './selection.js';
import { type LearnedPath, type PolicyState, PolicyTable } from './table.js';

/** Replays the events, and tells of each change with the active path that it leaves. */
export function replayHistory(
  events: readonly ReplayEvent[],
  assess: Assessor,
  inputNames: readonly string[],
  onChange: (change: PolicyChange, record: BgpRecord) => void,
): void {
  const assessments = new WeakMap<LearnedPath, Assessment>();
  const assessOnce: Assessor = (path) => {
    const assessment = assessments.get(path) ?? assess(path);
    assessments.set(path, assessment);
    return assessment;
  };
  const activeRoutes = new Map<PolicyState, string | undefined>();
  const placeOfEnd = ({ input, frame, ordinal, time }: Moment, { src, dst }: BgpRecord): Place => ({
    file: inputNames.length > 1 ? inputNames[input] : undefined,
    frame,
    ordinal,
    time: time && formatTime(time),
    src,
    dst,
  });

  const table = new PolicyTable((path, change, cause) => {
    const { policy, route, update } = path;
    const standings = select(policy, assessOnce);
    const active = standings[0]?.state === 'active' ? standings[0].assessment.path : undefined;
    const activeRoute = active && `${active.route.distinguisher} ${active.route.pathId}`;
    const own = standings.find(({ assessment }) => assessment.path === path);
    onChange(
      {
        ...('kind' in cause ? placeOf(cause) : placeOfEnd(cause, update.record)),
        headend: policy.headend,
        color: policy.color,
        endpoint: policy.endpoint,
        distinguisher: route.distinguisher ?? 0,
        pathId: route.pathId,
        change,
        reason: path.withdrawal ?? (own ? `${own.state}: ${own.reason}` : `on its way to ${update.receiver}`),
        active: active?.route.distinguisher,
        activePathId: active?.route.pathId,
        activeChanged: activeRoute !== activeRoutes.get(policy),
      },
      update.record,
    );
    activeRoutes.set(policy, activeRoute);
  });
  for (const event of events) table.apply(event);
}
