import type { Finding } from './finding.js';

export interface TreeNode {
  label: string;
  value?: string;
  /** What this value means. */
  meaning?: string;
  /** What the field is for, whatever its value. */
  help?: string;
  offset: number;
  length: number;
  children?: TreeNode[];
  findings?: Finding[];
}

/** `brief` is for reading; `full` accounts for every byte. */
export type TreeDetail = 'brief' | 'full';

/**
 * How a group appears in a brief tree: with its fields; as one line that sums them up; or not at all,
 * its fields going to the group around it.
 */
export type GroupStyle = 'expanded' | 'folded' | 'transparent';

function node(
  label: string,
  offset: number,
  length: number,
  value?: string,
  meaning?: string,
  help?: string,
): TreeNode {
  return { label, value, meaning, help, offset, length, children: undefined, findings: undefined };
}

export function addChild(
  parent: TreeNode,
  label: string,
  offset: number,
  length: number,
  value?: string,
  meaning?: string,
  help?: string,
): TreeNode {
  const child = node(label, offset, length, value, meaning, help);
  if (parent.children === undefined) parent.children = [child];
  else parent.children.push(child);
  return child;
}

/** Collects the fields that a reader reports. Decoders test `full` or `shows` before they format anything. */
export class TreeBuilder {
  readonly full: boolean;
  /** Whether an ordinary field of the current group is wanted. */
  shows = true;
  private current: TreeNode;
  private readonly enclosing: TreeNode[] = [];
  private readonly enclosingShows: boolean[] = [];

  constructor(detail: TreeDetail, length: number) {
    this.full = detail === 'full';
    this.current = node('', 0, length);
  }

  add(label: string, offset: number, length: number, value?: string, meaning?: string, help?: string): TreeNode {
    return addChild(this.current, label, offset, length, value, meaning, this.full ? help : undefined);
  }

  open(label: string, offset: number, style: GroupStyle = 'expanded', help?: string): void {
    this.enclosing.push(this.current);
    this.enclosingShows.push(this.shows);
    this.shows = this.full || style !== 'folded';
    if (this.full || style !== 'transparent') this.current = this.add(label, offset, 0, undefined, undefined, help);
  }

  close(end: number, value?: string, meaning?: string): void {
    const group = this.current;
    this.current = this.enclosing.pop() ?? group;
    this.shows = this.enclosingShows.pop() ?? true;
    if (group === this.current) return;
    group.length = end - group.offset;
    group.value = value || undefined;
    group.meaning = meaning || undefined;
  }

  /** Hangs each finding on the smallest field that holds its bytes, and returns the root. */
  finish(label: string, findings: readonly Finding[]): TreeNode {
    const root = this.current;
    root.label = label;
    for (const finding of findings) {
      const owner = finding.offset === undefined ? root : smallestHolder(root, finding.offset, finding.length ?? 0);
      owner.findings ??= [];
      owner.findings.push(finding);
    }
    return root;
  }
}

function smallestHolder(parent: TreeNode, offset: number, length: number): TreeNode {
  const holders = parent.children?.filter(
    (child) => child.offset <= offset && offset + length <= child.offset + child.length,
  );
  // The bits of a flags field all share its bytes, so none of them owns the finding.
  return holders?.length === 1 && !parent.label.endsWith('Flags') ? smallestHolder(holders[0], offset, length) : parent;
}
