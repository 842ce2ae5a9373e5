import type { FieldKind, PackedField, PageData, PageFinding, PageMessage, PageSeverity } from '../data.js';

export interface ShownField {
  label: string;
  value: string;
  meaning: string;
  help: string;
  style: FieldKind[3];
  /** Index into the table of texts. */
  text: number;
  /** Names the same field in another message. */
  path: string;
  offset: number;
  length: number;
  depth: number;
  isOpen: boolean;
  parent: ShownField | undefined;
  children: ShownField[];
  findings: PageFinding[];
  /** The worst finding on it or inside it. */
  severity: PageSeverity | '';
}

const RANKS = { '': 0, note: 1, warning: 2, error: 3 };

export const isFault = (severity: PageSeverity | ''): boolean => RANKS[severity] > RANKS.note;

export const worstFirst = (a: PageFinding, b: PageFinding): number => RANKS[b.severity] - RANKS[a.severity];

/** The message first, the parent last. */
export function ancestorsOf({ parent }: ShownField): ShownField[] {
  return parent ? [...ancestorsOf(parent), parent] : [];
}

export function holds({ offset, length }: ShownField, position: number): boolean {
  return offset <= position && position < offset + length;
}

/** Depth first, the message itself first. Whatever holds a finding starts unfolded. */
export function unpack(message: PageMessage, { kinds, texts }: PageData): ShownField[] {
  const latestAtDepth: ShownField[] = [];
  const namesakes = new Map<string, number>();
  const fields = (JSON.parse(message.fields) as PackedField[]).map(([depth, offset, length, text]) => {
    const [kind, value] = texts[text];
    const [label, meaning, help, style] = kinds[kind];
    const parent: ShownField | undefined = latestAtDepth[depth - 1];
    const name = `${parent?.path ?? ''}/${label}`;
    const ordinal = (namesakes.get(name) ?? 0) + 1;
    namesakes.set(name, ordinal);
    const field: ShownField = {
      label,
      value,
      meaning,
      help,
      style,
      text,
      path: `${name}#${ordinal}`,
      offset,
      length,
      depth,
      isOpen: style === '',
      parent,
      children: [],
      findings: [],
      severity: '',
    };
    parent?.children.push(field);
    latestAtDepth[depth] = field;
    return field;
  });
  for (const finding of message.findings) {
    const owner = fields[finding.field];
    owner.findings.push(finding);
    for (const field of [...ancestorsOf(owner), owner]) {
      field.isOpen = true;
      if (RANKS[finding.severity] > RANKS[field.severity]) field.severity = finding.severity;
    }
  }
  return fields;
}

/** The smallest field that holds a byte. Bit fields share their bytes, so their parent stands for them. */
export function fieldAt(field: ShownField, offset: number): ShownField {
  const holder = field.style === 'bits' ? undefined : field.children.find((child) => holds(child, offset));
  return holder ? fieldAt(holder, offset) : field;
}
