// Random programs keep their objects under tsc, SWC and esbuild, still compile, and are left alone by a second run.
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

/** What the project is set up for. Its programs also run under the compilers that need no announcing. */
const COMPILERS = ['esbuild', 'tsc', 'swc'];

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
    compiler: COMPILERS[(order + index + 1) % COMPILERS.length],
    ...SETTINGS[(order + index) % SETTINGS.length],
  })),
);

test.for(batches)('random programs on $container, set up for $compiler, seed $seed', async ({ seed, ...setting }) => {
  const sample = fc.sample(programs, { seed, numRuns: BATCH, unbiased: true });
  const results = await judge(sample, setting);
  const failed = results.findIndex(({ fault }) => fault);
  if (failed >= 0) expect.fail(await smallestFault(sample[failed], results[failed].fault, setting));

  // A search that ran nothing, or moved nothing, would prove nothing.
  const working = (compiler) => results.filter(({ worksUnder }) => worksUnder.includes(compiler)).length;
  expect(working('tsc')).toBeGreaterThan(BATCH / 4);
  expect(working('swc')).toBeGreaterThan(BATCH / 4);
  if (setting.container !== 'typedi') expect(working('esbuild')).toBeGreaterThan(BATCH / 10);
  const converted = results.flatMap(({ members }) => members).filter(({ status }) => status === 'converted');
  expect(converted.length).toBeGreaterThan(BATCH / 4);
});
