// The real container is the judge: the `wiring` preset has an error exactly where a random program fails to start.
// PROPERTY_RUNS is the number of programs for each container. A longer search: PROPERTY_RUNS=350 PROPERTY_SEED=7 npx vitest run rules/generated
import { expect, test } from 'vitest';
import { INVERSIFY } from '../harness/containers';
import { judge } from './generated/judge';
import { times } from './generated/random';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 12);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);

/** `nest11.1` is installed with packages' modules. */
const CONTAINERS = ['nest10', 'nest11.1', 'nest12', ...INVERSIFY];

test.for(CONTAINERS.map((container, order) => [container, SEED * 1e6 + order * 1e5]))(
  'random programs on %s, from seed %i',
  { timeout: 60_000 + RUNS * 2000 },
  async ([container, first]) => {
    const results = [];
    for (const seed of times(RUNS, (index) => first + index)) results.push(await judge(container, seed));
    expect(results.flatMap(({ disagreement }) => disagreement ?? []).join('\n\n')).toBe('');
    // A search in which every program starts, or none does, would prove half of it.
    expect(new Set(results.map(({ fails }) => fails)).size).toBe(2);
  },
);
