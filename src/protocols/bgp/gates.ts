/** What a route meets in a router, in order. They are named here because a record says which one stopped it. */
export const GATES = ['session', 'syntax', 'import', 'best-route', 'usable', 'valid', 'active', 'steering'] as const;
export type Gate = (typeof GATES)[number];
