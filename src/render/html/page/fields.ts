import type { PackedField, PageData, PageFinding, PageMessage } from '../data.js';

export interface Field {
  label: string;
  value: string;
  meaning: string;
  help: string;
  offset: number;
  length: number;
  depth: number;
  isOpen: boolean;
  parent: Field | undefined;
  children: Field[];
  findings: PageFinding[];
}

export function reveal(field: Field): void {
  for (let ancestor = field.parent; ancestor; ancestor = ancestor.parent) ancestor.isOpen = true;
}

/** Depth first, the message itself first. Whatever holds a finding starts unfolded. */
export function unpack(message: PageMessage, data: PageData): Field[] {
  const latestAtDepth: Field[] = [];
  const fields = (JSON.parse(message.fields) as PackedField[]).map(([depth, offset, length, kind, value]) => {
    const [label, meaning, help, isFolded] = data.kinds[kind];
    const field: Field = {
      label,
      value: data.values[value],
      meaning,
      help,
      offset,
      length,
      depth,
      isOpen: !isFolded,
      parent: latestAtDepth[depth - 1],
      children: [],
      findings: [],
    };
    field.parent?.children.push(field);
    latestAtDepth[depth] = field;
    return field;
  });
  for (const finding of message.findings) {
    fields[finding.field].findings.push(finding);
    reveal(fields[finding.field]);
  }
  return fields;
}

/** The smallest field that holds a byte. Bit fields share their bytes, so their parent stands for them. */
export function fieldAt(field: Field, offset: number): Field {
  const holds = (child: Field): boolean => child.offset <= offset && offset < child.offset + child.length;
  const holders = field.children.filter(holds);
  const isAmbiguous = holders.length > 1 && field.length <= 4;
  return holders.length === 0 || isAmbiguous ? field : fieldAt(holders[0], offset);
}
