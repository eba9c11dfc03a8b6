import { partsOf } from '../wiring/syntax/ranges';
import type { Container } from '../wiring/containers/description';
import { tokenIn } from '../wiring/graph/needs';
import { Registrations } from '../wiring/graph/registrations';
import { type Lookup, isFixedKey } from '../wiring/model/lookups';
import type { Model } from '../wiring/model/model';
import { contains } from '../wiring/source/text';
import type { CallExpr, Expr, FileFacts, FunctionFacts } from '../wiring/syntax/facts';
import { quote } from '../wiring/syntax/source-text';
import { at, defineRule } from './rule';
import { inProviderCallback, isFactoryProduct } from './shared/factories';
import { Services } from './shared/services';
import { prefersParameter } from '../codemods/constructor/toolchain';

const MAX_STEPS = 8;

export const noServiceLocator = defineRule({
  name: 'no-service-locator',
  description: 'Disallow container lookups inside services',
  type: 'suggestion',
  recommended: 'error',
  messages: {
    lookup:
      '{{owner}} looks up `{{key}}` in the container. That hides the dependency from readers, tests and the checks at start-up. Inject it as a {{form}} instead.',
  },
  *check(model, file) {
    if (file.classes.length === 0 || model.isTest(file)) return;
    const lookups = model
      .lookupsIn(file)
      .filter((lookup) => lookup.hasFixedKey && !isLoadedOnUse(lookup.call.args[0], 0) && !isScoped(model, lookup));
    for (const { call, container } of [...lookups, ...lateInjectCalls(model, file)]) {
      const owner = model.get(Services).running(call.fn);
      if (!owner || inProviderCallback(call.fn) || isFactoryProduct(call)) continue;
      const usual = prefersParameter(model, owner, container) ? 'constructor parameter' : 'field';
      const form = owner.marking.refusesParameters ? 'field that calls `inject()`' : usual;
      yield {
        ...at(call),
        messageId: 'lookup',
        data: { owner: owner.name, key: quote(file, call.argRanges[0]), form },
      };
    }
  },
});

/** Whether a key comes from a `require` or `import()` in the method. An injection would need its module at start-up. */
function isLoadedOnUse(key: Expr | undefined, steps: number): boolean {
  if (!key || steps > MAX_STEPS) return false;
  if (key.kind === 'member') return isLoadedOnUse(key.object, steps + 1);
  if (key.kind === 'name') return key.binding?.fn !== undefined && isLoadedOnUse(key.binding.init, steps + 1);
  return key.kind === 'module';
}

/** Whether the lookup asks for something that an injection could not give. */
function isScoped(model: Model, { call, container, receiver, key }: Lookup): boolean {
  const member = call.fn?.member;
  const token = tokenIn(model, container, key);
  const registrations = token && member ? model.get(Registrations).ofToken(token) : [];
  const isRegisteredHere = registrations.some(({ file, start }) => file === call.file && contains(member!, start));
  const isNewEachTime =
    member?.kind === 'method' &&
    registrations.length > 0 &&
    registrations.every(({ statedScope }) => statedScope === 'transient');
  if (isRegisteredHere || isNewEachTime) return true;
  const { perCall, passesArguments } = container.lookups;
  const [, second] = call.args;
  if (second && passesArguments?.test(call.name)) return true;
  if (perCall?.test(call.name)) {
    const scope = key.kind === 'class' ? model.classOf(key.facts).marking.scope : 'unknown';
    if ((second && second.kind !== 'literal') || (scope !== undefined && scope !== 'singleton')) return true;
  }
  // A name or tag is part of the key.
  const qualifiers = call.args
    .slice(1)
    .flatMap((arg) => (arg.kind === 'array' || arg.kind === 'object' ? partsOf(arg) : [arg]));
  return (
    qualifiers.some((arg) => !isFixedKey(model, model.values.value(arg))) || isOfOneTask(model, container, receiver, 0)
  );
}

/** Whether the container was made, narrowed or handed in for the task at hand, and is not the service's own. */
function isOfOneTask(model: Model, container: Container, expr: Expr, steps: number): boolean {
  if (expr.kind === 'new') return true;
  if (steps > MAX_STEPS) return false;
  if (expr.kind === 'call') {
    const fn = model.types.functionBehind(expr);
    return [expr.callee, ...(fn?.returns ?? [])].some((each) => isOfOneTask(model, container, each, steps + 1));
  }
  if (expr.kind !== 'name' && expr.kind !== 'member') return false;
  if (expr.kind === 'member' && container.lookups.narrows?.includes(expr.name)) return true;
  const binding = expr.kind === 'name' ? expr.binding : undefined;
  if (binding?.kind === 'parameter') return binding.fn !== binding.fn?.member?.owner.ctor?.fn;
  if (expr.kind === 'member' && expr.object.kind !== 'this')
    return isOfOneTask(model, container, expr.object, steps + 1);
  // A container that the whole application shares is created at the top of some file.
  if (binding?.topLevel) return false;
  const value = model.types.declarationOf(expr)?.value;
  return value !== undefined && isOfOneTask(model, container, value, steps + 1);
}

/** `inject(Token)` after construction, where it no longer declares a dependency. */
function lateInjectCalls(model: Model, file: FileFacts): { call: CallExpr; container: Container }[] {
  const hasFunctions = model
    .get(Services)
    .classesIn(file)
    .some(({ container }) => container?.lookups.injectsIn);
  if (!hasFunctions) return [];
  return file.calls.flatMap((call) => {
    if (call.kind !== 'call' || !call.fn?.member || call.args.length === 0) return [];
    const container = model.decorators.injectFunctionOf(call)?.container;
    const isLookup = container && isLate(call.fn, container) && isFixedKey(model, model.values.value(call.args[0]));
    return isLookup ? [{ call, container }] : [];
  });
}

function isLate(fn: FunctionFacts, { lookups: { injectsIn } }: Container): boolean {
  if (injectsIn === 'methods') return fn.member!.kind !== 'constructor' && fn.member!.fn !== undefined;
  return fn.passedTo !== undefined && (injectsIn?.includes(fn.passedTo.name) ?? false);
}
