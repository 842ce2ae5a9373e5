export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Strings become text nodes, so nothing from a capture is ever parsed as markup. */
export function element(tag: string, className: string, ...content: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...content);
  return made;
}

/** `append(...many)` would overflow the stack on a very long message. */
export function fill(parent: HTMLElement, children: readonly Node[]): void {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

export const MARKS = { error: '✗', warning: '⚠', note: 'ℹ', '': '' };

/** Where a navigation key leads among `count` rows; undefined for any other key. */
export function stepFor(key: string, current: number, count: number, pageSize: number): number | undefined {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageSize,
    PageUp: -pageSize,
    End: count,
    Home: -count,
  };
  return key in steps && count > 0 ? Math.max(0, Math.min(count - 1, current + steps[key])) : undefined;
}
