/** Of a candidate path that gives none (RFC 9256 §2.7). */
export const DEFAULT_PREFERENCE = 100;
