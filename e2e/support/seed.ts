import fc from 'fast-check';

// Quick and repeatable by default. HAFT_FUZZ_RUNS makes it a long search from a fresh seed.
const runs = Number(process.env.HAFT_FUZZ_RUNS);
fc.configureGlobal(runs ? { numRuns: runs } : { numRuns: 200, seed: 7368 });
