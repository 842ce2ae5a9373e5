/** What a route meets in a router, in order. They are named here because a record says which one stopped it. */
export const GATES = ['session', 'syntax', 'import', 'best-route', 'usable', 'valid', 'active', 'steering'] as const;
export type Gate = (typeof GATES)[number];

export const GATE_QUESTIONS: Record<Gate, [name: string, question: string, source: string]> = {
  session: ['Session', 'Was the family negotiated? Does graceful restart keep the routes?', 'RFC 4760, 4724'],
  syntax: ['Syntax', 'Reset, withdraw or discard? What is left of the route?', 'RFC 7606'],
  import: ['Import', "Is it a loop? Did the router's own policy drop it, as BMP can show?", 'RFC 4271, 4456, 7854'],
  'best-route': ['Best route', 'Which route wins for this NLRI?', 'RFC 4271 §9.1'],
  usable: ['Usable', 'Is it meant for this headend, and understood?', 'RFC 9830 §4.2.2'],
  valid: ['Valid', 'Do its segments resolve and verify? Is its Binding SID free?', 'RFC 9256 §5, §6'],
  active: ['Active', 'Which candidate path wins?', 'RFC 9256 §2.9'],
  steering: ['Steering', 'Which routes use the policy?', 'RFC 9256 §8'],
};
