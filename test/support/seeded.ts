/** The same inputs on every run, unless FUZZ_SEED asks for others. */
export const seeded = (numRuns) => ({ seed: Number(process.env.FUZZ_SEED ?? 9830), numRuns });
