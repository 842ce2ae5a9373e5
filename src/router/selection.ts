import type { Assessment, Assessor } from './assessment.js';
import { comparator, PATH_CRITERIA, ROUTE_CRITERIA, whyLoses } from './ranking.js';
import type { CandidatePath } from './schema.js';
import type { LearnedPath, PolicyState } from './table.js';

export interface Standing {
  assessment: Assessment;
  state: CandidatePath['state'];
  reason: string;
  dropsTraffic?: true;
}

const byPath = comparator(PATH_CRITERIA);
const byRoute = comparator(ROUTE_CRITERIA);

/** Whether the headend itself received the route, rather than a reflector on the way to it. */
export function isDirect({ update, policy }: LearnedPath): boolean {
  return !update.knowsReceiver || update.receiver === policy.headend;
}

/** Where the headend's own copy of a route was seen, copies on their way to it say nothing more. */
function nearestToHeadend(copies: LearnedPath[]): LearnedPath[] {
  const senders = new Set(copies.map(({ update }) => update.record.src));
  const nearest = copies.filter(
    (path) => isDirect(path) && (path.update.receiver === path.policy.headend || !senders.has(path.update.record.dst)),
  );
  return nearest.length > 0 ? nearest : copies;
}

function routesByNlri(policy: PolicyState): LearnedPath[][] {
  const groups = new Map<number | undefined, LearnedPath[]>();
  for (const path of policy.paths.values()) {
    const group = groups.get(path.route.distinguisher);
    if (group) group.push(path);
    else groups.set(path.route.distinguisher, [path]);
  }
  return [...groups.values()].map((group) => (group.length > 1 ? nearestToHeadend(group) : group));
}

function describeRoute({ route, update }: LearnedPath): string {
  return `${route.pathId === undefined ? 'the route' : `path ${route.pathId}`} from ${update.record.src ?? 'the same sender'}`;
}

/** All the paths of a policy: the active one, then standby, invalid and withdrawn ones, each best first. */
export function select(policy: PolicyState, assess: Assessor): Standing[] {
  const candidates: Assessment[] = [];
  const outranked: Standing[] = [];
  const withdrawn: Assessment[] = [];
  for (const routes of routesByNlri(policy)) {
    const assessed = routes.map(assess);
    withdrawn.push(...assessed.filter(({ path }) => path.withdrawal !== undefined));
    // RFC 9256 §2.5: BGP picks one route for each NLRI before the headend compares candidate paths.
    const [best, ...others] = assessed.filter(({ path }) => path.withdrawal === undefined).sort(byRoute);
    if (best) candidates.push(best);
    for (const assessment of others) {
      const reason = `BGP prefers ${describeRoute(best.path)} for this distinguisher: ${whyLoses(ROUTE_CRITERIA, assessment, best)}`;
      outranked.push({
        assessment,
        state: assessment.fault ? 'invalid' : 'standby',
        reason: assessment.fault ?? reason,
      });
    }
  }
  candidates.sort(byPath);
  const valid = candidates.filter(({ fault }) => fault === undefined);
  const active = valid[0] ?? candidates.find(({ dropsUponInvalid }) => dropsUponInvalid);

  const standings = candidates.map((assessment): Standing => {
    const { fault } = assessment;
    if (assessment !== active)
      return {
        assessment,
        state: fault ? 'invalid' : 'standby',
        reason: fault ?? whyLoses(PATH_CRITERIA, assessment, valid[0]),
      };
    if (fault)
      return {
        assessment,
        state: 'active',
        dropsTraffic: true,
        reason: `no path is valid and this one is Drop-upon-invalid, so traffic is dropped (${fault})`,
      };
    return { assessment, state: 'active', reason: whyWins(valid) };
  });
  const gone = withdrawn.map(
    (assessment): Standing => ({ assessment, state: 'withdrawn', reason: assessment.path.withdrawal ?? '' }),
  );
  return [...standings, ...outranked, ...gone].sort(
    (a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state) || byPath(a.assessment, b.assessment),
  );
}

const STATES = ['active', 'standby', 'invalid', 'withdrawn'];

function whyWins([winner, runnerUp]: Assessment[]): string {
  if (runnerUp === undefined) return 'the only valid path';
  const deciding = PATH_CRITERIA.findIndex(({ compare }) => compare(winner, runnerUp) !== 0);
  return [
    'highest preference',
    'lowest originator among those of the highest preference',
    'highest distinguisher among those of the same preference and originator',
  ][deciding];
}
