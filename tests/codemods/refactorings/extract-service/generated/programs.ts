// Random programs: a few services whose methods use state, dependencies and one another, and an extraction to try.
import fc from 'fast-check';

const index = fc.nat(23);
const oneIn = (count) => fc.nat(count - 1).map((value) => value === 0);
const weighted = (weights) =>
  fc.oneof(...Object.entries(weights).map(([value, weight]) => ({ weight, arbitrary: fc.constant(value) })));

/** Every `target` is taken modulo the number of things that it can point at. */
const use = fc.record({ kind: weighted({ state: 4, dependency: 5, own: 3, beside: 2 }), target: index, member: index });

const method = fc.record({
  form: weighted({ plain: 14, 'with default': 2, 'in callback': 2, async: 1, getter: 1, arrow: 1 }),
  isPrivate: oneIn(4),
  isCalledByMain: oneIn(3),
  uses: fc.array(use, { maxLength: 3 }),
});

const service = fc.record({
  scope: weighted({ singleton: 6, transient: 2, request: 1 }),
  dependencies: fc.array(
    fc.record({
      kind: weighted({ earlier: 6, any: 3, value: 1 }),
      form: weighted({ usual: 8, parameter: 1, assigned: 1, public: 1, field: 1 }),
      target: index,
    }),
    { minLength: 1, maxLength: 4 },
  ),
  usualForm: weighted({ parameter: 4, assigned: 1, field: 2 }),
  state: fc.array(
    weighted({
      counter: 4,
      map: 3,
      constant: 2,
      static: 1,
      'set in constructor': 2,
      'asked in constructor': 2,
      'asked in initializer': 1,
      'counted beside': 1,
      'own call': 1,
    }),
    { maxLength: 4 },
  ),
  beside: fc.array(weighted({ constant: 3, exported: 1, function: 2, list: 1, variable: 1 }), { maxLength: 2 }),
  methods: fc.array(method, { minLength: 3, maxLength: 5 }),
  starts: weighted({ quietly: 9, printing: 3, calling: 1, asking: 1, 'by a hook': 2 }),
  module: fc.nat(2),
  // A second Nest module lists it too, and so has an instance of its own.
  isListedTwice: oneIn(8),
  hasOtherToken: oneIn(4),
  test: weighted({ none: 4, stubs: 1, variables: 1, real: 1 }),
});

export const programs = fc.record({
  services: fc.array(service, { minLength: 2, maxLength: 4 }),
  hasNoCycles: oneIn(3),
  hasScopes: oneIn(2),
  hasController: oneIn(3),
  // Methods of different classes have the same names.
  sharesNames: oneIn(4),
  // Inversify's default scope, `providedIn: 'root'`, or tsyringe's calls of `register`.
  registersOtherwise: oneIn(2),
  extraction: fc.record({ service: index, members: fc.array(index, { minLength: 1, maxLength: 2 }) }),
});
