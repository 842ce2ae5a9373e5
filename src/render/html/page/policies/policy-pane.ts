import type { PagePath, PagePolicy, PoliciesData, PolicyRemark } from '../../policies/data.js';
import { byId, element } from '../dom.js';
import { argumentOfY, hasOperatorSymbol } from '../filter-signs.js';
import { MapPane } from './map-pane.js';
import { endsOf, TONES } from './names.js';
import { PathList } from './path-list.js';
import { SegmentPane } from './segment-pane.js';
import { follow } from './views.js';

const describeNoMatch = (query: string): string =>
  argumentOfY(query) || hasOperatorSymbol(query)
    ? 'This search takes words, such as "color 100". Filters belong to the search under Messages.'
    : 'No policy matches.';

/** Keeps the candidate paths, the segments and the map on the same policy, path and segment. */
export class PolicyPane {
  readonly paths: PathList;
  readonly segments = new SegmentPane((choice) => {
    if (this.policy && this.path) this.map.show({ policy: this.policy, path: this.path, ...choice });
  });
  private readonly map: MapPane;
  private policy: PagePolicy | undefined;
  private path: PagePath | undefined;

  constructor(private readonly data: PoliciesData) {
    this.map = new MapPane(data.network, (segment) => this.segments.choose(segment));
    this.paths = new PathList(data.gates, (path) => this.showPath(path));
  }

  show(policy: PagePolicy | undefined): void {
    if (policy && policy === this.policy) return;
    this.policy = policy;
    byId('policy').classList.toggle('empty', policy === undefined);
    if (policy === undefined) {
      byId('policy-title').replaceChildren(
        element('span', 'meaning', describeNoMatch(byId<HTMLInputElement>('policy-search').value)),
      );
      return;
    }
    const { color, headend, endpoint, name, state } = policy;
    const ends = endsOf(policy, this.data.network);
    byId('policy-title').replaceChildren(
      element('h2', '', `${ends}, color ${color}${name ? ` ${name}` : ''}`),
      ends === `${headend} → ${endpoint}` ? '' : element('span', 'meaning', `headend ${headend}, endpoint ${endpoint}`),
      state === 'active' ? '' : element('b', `toned ${TONES[state]}`, state),
    );
    this.paths.show(policy.paths);
  }

  /** Of the chosen segment, or else of the chosen path. */
  openBytes(): void {
    const { list, segment } = this.segments.choice ?? {};
    if (this.policy === undefined || this.path === undefined) return;
    if (list === undefined || segment === undefined) follow(this.path.source);
    else follow({ ...list.source, bytes: list.segments[segment].bytes ?? list.source.bytes });
  }

  private showPath(path: PagePath): void {
    this.path = path;
    const caveats = this.data.caveats.map((text): PolicyRemark => ({ severity: 'note', text }));
    this.segments.show(path.lists, [...caveats, ...(this.policy?.remarks ?? [])]);
  }
}
