import type { Finding } from './finding.js';
import type { Reader } from './reader.js';
import { layoutRules } from './rules.js';
import { listed } from './text.js';
import type { Tlv } from './tlv.js';
import type { TreeNode } from './tree.js';

// The notes on codes that IANA has not assigned.

const RULE = layoutRules['standin-codepoint'];
const MESSAGE = /^code (\d+) is (a|your) stand-in for ([^:]+):/;

export function reportStandIn(reader: Reader, code: number, { codepoint = '', layout }: Tlv, at: number): void {
  const origin = reader.codepoints.has(codepoint) ? 'your stand-in' : 'a stand-in';
  const message = `code ${code} is ${origin} for ${codepoint}: IANA has assigned none`;
  reader.report(RULE, at, reader.end - at, message, layout.reference);
}

export const isStandIn = ({ id }: Finding): boolean => id === RULE.id;

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];

function merged(notes: readonly Finding[]): Finding {
  const messages = distinct(notes.map(({ message }) => message));
  if (messages.length === 1) return notes[0];
  const codes = messages.map((message) => {
    const [, code, whose, name] = MESSAGE.exec(message) ?? [];
    return `${whose === 'your' ? 'your ' : ''}${code} for ${name}`;
  });
  return {
    ...notes[0],
    message: `IANA has assigned no codes, so these are stand-ins: ${listed(distinct(codes), 'and')}`,
    reference: distinct(notes.map(({ reference }) => reference.split(' §')[0])).join('; '),
  };
}

/** A copy of a tree, in which one note at the end takes the place of all those on stand-ins. */
export function withOneStandInNote(tree: TreeNode): TreeNode {
  const notes: Finding[] = [];
  const without = (node: TreeNode): TreeNode => {
    notes.push(...(node.findings?.filter(isStandIn) ?? []));
    const findings = node.findings?.filter((finding) => !isStandIn(finding));
    return { ...node, findings: findings?.length ? findings : undefined, children: node.children?.map(without) };
  };
  const root = without(tree);
  return notes.length < 2 ? tree : { ...root, findings: [...(root.findings ?? []), merged(notes)] };
}
