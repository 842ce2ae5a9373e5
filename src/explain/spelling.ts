/** As topics are written: lower case, with hyphens. */
export const normalized = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');

/** The same for names that differ only in case, in what parts their words, or in a plural. */
export const loosely = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[\s\p{P}]/gu, '')
    // Two letters must stay, or AS would be type A.
    .replace(/(?<=..)ies$/, 'y')
    .replace(/(?<=..)s$/, '');
