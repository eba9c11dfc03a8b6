// The ways in which a test puts a double in the class's place. Only `{ provide: Orders, useValue: fake }` in a list
// can be made to serve for the new service too.
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { mayBeBuiltIn } from '../../../wiring/analysis/outside-uses';
import { Stubs, isProvidedToken } from '../../../wiring/analysis/stubs';
import type { Container } from '../../../wiring/containers/description';
import { Registrations } from '../../../wiring/graph/registrations';
import { classToken } from '../../../wiring/link/tokens';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Node, isType, keyOf, treeOf } from '../../../wiring/syntax/tree';

/** `overrideProvider(Orders)`, `mock(Orders)`, `rebind(Orders)` and their like, from any test library. */
const OVERRIDES = /^(override|replace|mock$|stub$|set$|rebind)/;
/** The methods of the `TestBed` of Suites and Automock, which makes a double for each dependency of a class. */
const TEST_BED_METHODS = ['create', 'solitary', 'sociable'];

/** `TestBed.solitary(Orders)` */
export function isTestBedCall(file: FileFacts, node: Node | null | undefined): boolean {
  if (!isType(node, 'CallExpression')) return false;
  return hasWord(file, 'TestBed', node.callee) && TEST_BED_METHODS.includes(keyOf(node.callee) ?? '');
}

function makesDoubles(test: FileFacts): boolean {
  // `create` is too common a name to count alone.
  return test.calls.some(({ name }) =>
    name === 'create' ? hasWord(test, 'TestBed') : name === 'useMocker' || TEST_BED_METHODS.includes(name),
  );
}

/** A test of the consumer replaces the provider in a way that cannot be extended to the new service. */
export function isDoubledOutOfReach(
  model: Model,
  { registering }: Container,
  provider: WiredClass,
  { owner: consumer, request }: InjectionPoint,
): boolean {
  const buildsConsumer = (test: FileFacts): boolean => mayBeBuiltIn(model, test, consumer);
  // `jest.mock('./orders')`
  if (
    model
      .get(Stubs)
      .mocksOf(provider.file)
      .some(({ file }) => buildsConsumer(file))
  )
    return true;
  const canAlias = registering.objectKeys !== undefined && request.token!.key === classToken(provider.facts).key;
  const doubles = model
    .get(Registrations)
    .ofToken(request.token!)
    .filter(({ origin, kind, target }) => model.isTest(origin) && (kind !== 'class' || target !== provider));
  if (!canAlias && doubles.some(({ origin }) => buildsConsumer(origin))) return true;
  const files = new Set(
    model
      .get(ClassReferences)
      .ofClass(provider)
      .map(({ file }) => file),
  );
  return [...files].some(
    (file) => model.isTest(file) && buildsConsumer(file) && doublesOutsideList(model, file, provider),
  );
}

function doublesOutsideList(model: Model, test: FileFacts, provider: WiredClass): boolean {
  const namings = model.get(ClassReferences).valuesIn(test, provider);
  if (namings.length === 0) return false;
  const isOverridden = test.calls.some(
    ({ name, args }) => OVERRIDES.test(name) && namings.some(({ start }) => start === args[0]?.start),
  );
  const parents = namings.map((each) => treeOf(test).at(each).parent);
  // `const double = { provide: Orders, useValue: fake }`
  const isInLoneObject = parents.some(
    (parent) => isType(parent, 'Property') && !isType(parent.parent!.parent, 'ArrayExpression'),
  );
  const isProvided =
    namings.some((each) => isProvidedToken(test, each)) ||
    parents.some((parent) => isType(parent, 'ArrayExpression', 'Property'));
  // `unitRef.get(Orders)` takes a double that the consumer would no longer be given.
  return isOverridden || isInLoneObject || (!isProvided && makesDoubles(test));
}
