// A random extraction from a random program is refused, or leaves a program that compiles and prints the same.
// PROPERTY_RUNS is the number of programs for each container.
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { NEST } from '../../../harness';
import { judge } from './generated/judge';
import { programs } from './generated/programs';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 12);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = Math.min(RUNS, 25);

const batches = [...NEST, 'inversify6', 'inversify7', 'typedi', 'tsyringe', 'angular'].flatMap((container, order) =>
  Array.from({ length: Math.ceil(RUNS / BATCH) }, (_, index) => ({
    container,
    seed: SEED * 100_000 + index * 10 + order,
    compilerOptions: { useDefineForClassFields: (SEED + order + index) % 2 === 0 },
  })),
);

const totals = {};
afterAll(() => process.env.PROPERTY_RUNS && console.log(totals));

test.for(batches)('random extractions on $container, seed $seed', async ({ seed, ...setting }) => {
  const results = await judge(fc.sample(programs, { seed, numRuns: BATCH, unbiased: true }), setting);
  for (const { outcome } of results) totals[outcome] = (totals[outcome] ?? 0) + 1;
  const faults = results.flatMap(({ fault }) => fault ?? []).sort((a, b) => a.length - b.length);
  if (faults.length > 0) expect.fail(`${faults.length} of ${BATCH} have a fault. The shortest:\n${faults[0]}`);

  // A search that refused everything would prove nothing.
  expect(results.filter(({ outcome }) => outcome.startsWith('extracted')).length).toBeGreaterThan(BATCH / 3);
});
