// Random programs keep their objects, still compile, and are left alone by a second run.
// PROPERTY_RUNS is the number of programs for each container. A longer search: PROPERTY_RUNS=500 PROPERTY_SEED=7 npx vitest run generated
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judge } from './generated/judge';
import { programs } from './generated/programs';
import { INVERSIFY, NEST } from '../harness';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 20);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = Math.min(RUNS, 50);
const SHRINK_ROUNDS = 25;

const SETTINGS = [
  {},
  { options: { style: 'assign' } },
  { compilerOptions: { useDefineForClassFields: true } },
  { options: { transforms: ['field-to-constructor'] } },
];

/** Copies of a program with one part left out. fast-check's own shrinking would compile them one at a time. */
function* smaller(value) {
  if (typeof value !== 'object') return;
  for (const [key, part] of Object.entries(value)) {
    const withPart = (other) => (Array.isArray(value) ? value.with(key, other) : { ...value, [key]: other });
    if (Array.isArray(value)) yield value.toSpliced(key, 1);
    else if (part && /^(is|constructs|initializes|site|passedOn|use|logs)/.test(key)) yield withPart(undefined);
    for (const each of smaller(part)) yield withPart(each);
  }
}

async function smallestFault(program, fault, setting) {
  for (let round = 0; round < SHRINK_ROUNDS; round++) {
    const candidates = [...smaller(program)].sort((a, b) => JSON.stringify(a).length - JSON.stringify(b).length);
    const results = await judge(candidates, setting);
    const index = results.findIndex((result) => result.fault);
    if (index < 0) break;
    [program, fault] = [candidates[index], results[index].fault];
  }
  return fault;
}

const batches = [...NEST, ...INVERSIFY, 'typedi', 'inversify6.0'].flatMap((container, order) =>
  Array.from({ length: Math.ceil(RUNS / BATCH) }, (_, index) => ({
    container,
    seed: SEED * 100_000 + index * 10 + order,
    ...SETTINGS[(order + index) % SETTINGS.length],
  })),
);

test.for(batches)('random programs on $container, seed $seed', async ({ seed, ...setting }) => {
  const sample = fc.sample(programs, { seed, numRuns: BATCH, unbiased: true });
  const results = await judge(sample, setting);
  const failed = results.findIndex(({ fault }) => fault);
  if (failed >= 0) expect.fail(await smallestFault(sample[failed], results[failed].fault, setting));

  // A search that ran nothing, or moved nothing, would prove nothing.
  expect(results.filter(({ works }) => works).length).toBeGreaterThan(BATCH / 4);
  const converted = results.flatMap(({ members }) => members).filter(({ status }) => status === 'converted');
  expect(converted.length).toBeGreaterThan(BATCH / 4);
});
