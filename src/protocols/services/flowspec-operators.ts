// By the low bits of the operator octet (RFC 8955 §4.2.1).

export const NUMERIC_OPERATORS = ['false', '==', '>', '>=', '<', '<=', '!=', 'true'];
export const BITMASK_OPERATORS = ['any', 'all', 'none', 'not-all'];
