// The modules that tests put together, as in `Test.createTestingModule({ providers: [Orders] }).compile()`.
import type { Container } from '../containers/description';
import { type Token, classKey } from '../link/tokens';
import { isFromPackage } from '../link/values';
import type { Model } from '../model/model';
import { contains } from '../source/text';
import type { CallExpr, FileFacts, ObjectExpr } from '../syntax/facts';
import { type Node, isType, treeOf } from '../syntax/tree';
import { groupBy } from '../util/collections';
import { Application } from './application';
import { madeUpClass } from './made-up-class';
import { tokenIn } from './needs';
import { ModuleReader } from './read-modules';
import type { Registration } from './registration';
import { Registrations } from './registrations';
import { chainAfter } from './sites';

export interface TestingModule {
  container: Container;
  description: ObjectExpr;
  application: Application;
  /** Whether a dependency that no module provides is sure to stop it. */
  needsEverything: boolean;
  /** Whether the test puts something else in a provider's place, so that the provider needs nothing. */
  isReplaced(registration: Registration): boolean;
}

/** The calls around a test that does not run, or that expects a failure. */
const MAY_FAIL = /^(expect|rejects|throws\w*|skip|todo|fails|failing|x(it|test|describe))$/;
const MOCKS_A_FILE = /^(mock|doMock|unstable_mockModule)$/;

export function testingModulesIn(model: Model, file: FileFacts): TestingModule[] {
  return model.containersInUse().flatMap((used) => {
    const creator = used.registering.modules?.testing.creator;
    return file.calls.flatMap((call) => {
      if (!creator?.endsWith(`.${call.name}`) || call.args.length === 0) return [];
      const callee = model.symbols.of(call.callee);
      if (callee.kind !== 'external' || callee.path !== creator) return [];
      return model.decorators.containerOf(callee) === used ? (readTestingModule(model, used, call) ?? []) : [];
    });
  });
}

function readTestingModule(model: Model, container: Container, call: CallExpr): TestingModule | undefined {
  const { file } = call;
  const description = model.values.value(call.args[0]);
  if (description.kind !== 'object' || description.expr.file !== file) return undefined;
  const chain = chainAfter(call);
  const { testing } = container.registering.modules!;
  const end = chain.findIndex(({ name }) => name === testing.builder);
  if (end >= 0 && mayFail(chain[end])) return undefined;

  const root = madeUpClass('the testing module', call);
  const reader = new ModuleReader(model, container, file);
  reader.readRoot(root, description);
  const parts = groupBy([...model.get(Registrations).index().parts, ...reader.parts], ({ module }) => classKey(module));
  const application = new Application(classKey(root), (key) => parts.get(key) ?? []);

  const steps = chain.slice(0, Math.max(end, 0));
  const overridden = steps
    .filter(({ name }) => testing.overrides.test(name))
    .flatMap((each) => model.values.args({ call: each }))
    .map((value) => ({ value, token: tokenIn(model, container, value) }));
  const mocked = file.calls.flatMap(({ name, args: [path] }) =>
    MOCKS_A_FILE.test(name) && path?.kind === 'literal'
      ? [model.values.value({ ...path, kind: 'module', specifier: String(path.value), file })]
      : [],
  );
  // A mocked class has no decorators, and a mocked module provides whatever the mock says.
  const isMocked = (each: FileFacts): boolean => mocked.some((value) => value.kind === 'module' && value.file === each);
  const isOverridden = (token: Token | undefined): boolean => overridden.some((each) => each.token?.key === token?.key);
  return {
    container,
    description: description.expr,
    application,
    needsEverything:
      end >= 0 &&
      steps.every(({ name }) => testing.overrides.test(name) || testing.harmless.test(name)) &&
      overridden.every(({ value, token }) => token ?? isFromPackage(value)) &&
      !application.parts.some(({ module }) => isMocked(module.file)) &&
      !mocked.some((value) => value.kind === 'external' && model.decorators.containerOf(value)),
    isReplaced: ({ token, targetFacts }) =>
      isOverridden(token) ||
      (targetFacts !== undefined &&
        (isMocked(targetFacts.file) || overridden.some((each) => each.token?.class === targetFacts))),
  };
}

function mayFail(build: CallExpr): boolean {
  const around = build.file.calls.filter((call) => call !== build && contains(call, build.start));
  if (around.some(({ name }) => MAY_FAIL.test(name) || name === 'catch')) return true;
  let node: Node | null | undefined = treeOf(build.file).at(build);
  // A promise that is kept, or a function that returns it, may be checked for its failure.
  if (!build.next && !isType(node.parent!, 'AwaitExpression')) return true;
  for (; node; node = node.parent) if (node.type === 'TryStatement' && node.handler) return true;
  return false;
}
