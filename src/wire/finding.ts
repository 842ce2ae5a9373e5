export const severities = ['error', 'warning', 'note'] as const;
export type Severity = (typeof severities)[number];

/** What a receiver does with a message that breaks a rule, weakest first. */
export const actions = ['not-usable', 'attribute-discard', 'treat-as-withdraw', 'session-reset'] as const;
export type Action = (typeof actions)[number];

/** One kind of finding. Rules are registered once; decoders tie them to byte ranges. */
export interface Rule {
  id: string;
  severity: Severity;
  title: string;
  reference: string;
  /** Sets the verdict of the message. */
  action?: Action;
  /** The action takes only the route that the decoder marks malformed, or may be confined to the routes' family. */
  scope?: 'route' | 'family';
  /** The consequence, where there is no action or its general words would mislead. */
  effect?: string;
  explanation: string;
  advice: string;
}

export interface Finding {
  id: string;
  severity: Severity;
  message: string;
  advice: string;
  reference: string;
  action?: Action;
  offset?: number;
  length?: number;
}

export function defineRules<Id extends string>(table: Record<Id, Omit<Rule, 'id'>>): Record<Id, Rule> {
  const entries = Object.entries<Omit<Rule, 'id'>>(table).map(([id, rule]) => [id, { id, ...rule }]);
  return Object.fromEntries(entries) as Record<Id, Rule>;
}

export function findingOf(
  rule: Rule,
  message: string,
  offset?: number,
  length?: number,
  reference = rule.reference,
): Finding {
  const { id, severity, advice, action } = rule;
  return { id, severity, message, advice, reference, action, offset, length };
}

export function worstSeverity(findings: readonly Finding[]): Severity | undefined {
  return severities.find((severity) => findings.some((finding) => finding.severity === severity));
}

/** Turns findings into notes with no action: they are true of the bytes, but the receiver does not act on them here. */
export function demote(findings: readonly Finding[], why: string): void {
  for (const finding of findings) {
    if (finding.severity === 'note' && finding.action === undefined) continue;
    finding.severity = 'note';
    finding.action = undefined;
    finding.message += ` (${why})`;
  }
}
