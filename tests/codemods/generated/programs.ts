// Random programs: a few classes that extend and inject one another, and the places that build them.
import fc from 'fast-check';
import { HAND_OVERS } from './hand-overs';

const index = fc.nat(7);
const sometimes = (arbitrary, oneIn) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const oneIn = (count) => sometimes(fc.constant(true), count);
const weighted = (weights) =>
  fc.oneof(...Object.entries(weights).map(([value, weight]) => ({ weight, arbitrary: fc.constant(value) })));

/** `class` is another class of the program. `typed` is a service that is asked for by its type, where that works. */
const request = fc.record({
  kind: weighted({ value: 5, service: 3, typed: 3, 'optional typed': 2, class: 2, absent: 2, optional: 1 }),
  target: index,
  hasDefault: fc.boolean(),
});

const member = fc.record({
  request,
  // Few names, so that subclasses declare them again.
  name: fc.nat(8),
  form: weighted({ field: 8, setter: 1, 'setter with logic': 1 }),
  use: sometimes(fc.constantFrom('read early', 'assigned early', 'assigned later'), 10),
});

const wiredClass = fc.record({
  base: fc.oneof({ weight: 1, arbitrary: fc.constant(undefined) }, { weight: 3, arbitrary: index }),
  isAbstract: oneIn(5),
  isUnmarked: oneIn(6),
  inherits: weighted({ base: 6, properties: 3, hierarchy: 2, nothing: 1 }),
  members: fc.array(member, { maxLength: 3 }),
  constructs: sometimes(
    fc.record({
      parameters: fc.array(request, { maxLength: 2 }),
      forwards: weighted({ first: 4, last: 2, fixed: 2 }),
      logs: oneIn(6),
    }),
    2,
  ),
  initializes: sometimes(fc.nat(8), 8),
  site: sometimes(weighted({ test: 2, 'test with mocks': 2, production: 1 }), 5),
  passedOn: sometimes(
    fc.record({
      steps: fc.array(fc.constantFrom(...Object.keys(HAND_OVERS)), { minLength: 1, maxLength: 4 }),
      builds: fc.boolean(),
    }),
    5,
  ),
});

export const programs = fc.record({
  classes: fc.array(wiredClass, { minLength: 1, maxLength: 5 }),
  isOneFile: fc.boolean(),
  // As a project must that is compiled by esbuild.
  namesTokens: fc.boolean(),
  // Values have an interface for their type, which only a declaration file has.
  isLabelled: oneIn(3),
  importsTypes: oneIn(3),
  isNoisy: oneIn(6),
  isTransient: oneIn(4),
});
