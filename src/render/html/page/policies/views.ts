import type { Reference } from '../../policies/data.js';
import { byId, element } from '../dom.js';
import { reveal } from '../main.js';

type View = 'messages' | 'policies';

const focused: Partial<Record<View, Element | null>> = {};
let onPolicies = (): void => {};

export const isOnPolicies = (): boolean => document.body.dataset.view === 'policies';

function display(view: View): void {
  const { activeElement } = document;
  if (!byId('views').contains(activeElement)) focused[isOnPolicies() ? 'policies' : 'messages'] = activeElement;
  document.body.dataset.view = view;
  for (const each of ['messages', 'policies']) byId(`to-${each}`).setAttribute('aria-pressed', String(each === view));
  const last = focused[view];
  const canReturn = last instanceof HTMLElement && last.isConnected && last !== document.body;
  (canReturn ? last : byId(view === 'policies' ? 'policy-list' : 'list')).focus({ preventScroll: true });
  if (view === 'policies') onPolicies();
}

/** Each change is a step in the browser's history, so that Back undoes it. */
function go(view: View): void {
  if (isOnPolicies() !== (view === 'policies')) history.pushState(view, '');
  display(view);
}

export const switchView = (): void => go(isOnPolicies() ? 'messages' : 'policies');

export function enableViews(build: () => void): void {
  onPolicies = build;
  const restore = (): void =>
    display((history.state ?? location.hash.slice(1)) === 'policies' ? 'policies' : 'messages');
  byId('to-messages').addEventListener('click', () => go('messages'));
  byId('to-policies').addEventListener('click', () => go('policies'));
  addEventListener('popstate', restore);
  restore();
}

export function follow({ message, bytes }: Reference): void {
  if (message === undefined) return;
  go('messages');
  reveal(message, bytes);
}

/** A link to a message; or its name alone, with the reason, if the page does not hold it. */
export function linkTo(reference: Reference, text = reference.words): HTMLElement {
  if (reference.message === undefined) return element('span', 'absent', `${reference.words}, not in this page`);
  const link = element('button', 'link reference', text);
  link.title = `Show the bytes in ${reference.words}`;
  link.addEventListener('click', () => follow(reference));
  return link;
}
