// The tokens that a factory, an alias or a package's class resolves.
import { described, exportedToken } from '../containers/companions';
import type { Container } from '../containers/description';
import type { Provision } from '../containers/registering';
import { type Token, classToken, stringToken, tokenOf } from '../link/tokens';
import type { FunctionValue, Value } from '../link/values';
import type { WiredClass } from '../model/classes';
import { containerBehind } from '../model/lookups';
import type { Model } from '../model/model';
import type { CallExpr, ClassFacts, FunctionFacts } from '../syntax/facts';
import { callsWithin } from '../syntax/ranges';
import { groupBy } from '../util/collections';

/** The token that a value stands for in this container, which may wrap it or spell it as a key. */
export function tokenIn(model: Model, { registering }: Container, value: Value | Token): Token | undefined {
  if ('key' in value) return value;
  return registering.tokenOf ? registering.tokenOf(model, value) : tokenOf(model.values, value);
}

/** The token, and the others that this container cannot tell from it. */
export function equalTokens(model: Model, { registering }: Container, token: Token): Token[] {
  const exported = registering.modules && exportedToken(registering.modules.packages, token);
  if (exported) return [token, exported];
  if (!registering.keysByName || token.kind === 'symbol' || token.kind === 'object') return [token];
  const namesakes = model
    .get(ClassNames)
    .named(token.label)
    .map(({ facts }) => classToken(facts));
  return [token, ...[stringToken(token.label), ...namesakes].filter(({ key }) => key !== token.key)];
}

class ClassNames {
  private readonly byName: () => Map<string, WiredClass[]>;

  constructor(model: Model) {
    this.byName = model.project.memo.once(() => groupBy(model.classes(), ({ name }) => name));
  }

  named(name: string): WiredClass[] {
    return this.byName().get(name) ?? [];
  }
}

export function needsOf(
  model: Model,
  container: Container,
  provision: Provision,
  built: Value | undefined,
): { needs: Token[]; sureNeeds: Token[]; hasForwardNeed: boolean } {
  const { kind, value, needs = [] } = provision;
  const wanted = [...needs];
  if (kind === 'alias' && value) wanted.push({ token: value, optional: false });
  if (kind === 'factory' && value?.kind === 'function') wanted.push(...lookupsOf(model, container, value));
  const tokensOf = (list: typeof wanted): Token[] =>
    list.flatMap(({ token }) => tokenIn(model, container, token) ?? []);
  const hasForwardNeed = wanted.some(
    ({ token }) =>
      token.kind === 'result' &&
      token.callee.kind === 'external' &&
      token.callee.path === container.spelling.lazy?.name,
  );
  const packaged = packagedNeedsOf(model, container, built);
  const sure = wanted.filter(({ optional }) => !optional);
  return { hasForwardNeed, needs: [...tokensOf(wanted), ...packaged], sureNeeds: [...tokensOf(sure), ...packaged] };
}

/** What a package's class asks for: `ThrottlerGuard`, or a subclass, which inherits its tokens by index. */
function packagedNeedsOf(model: Model, { registering }: Container, built: Value | undefined): Token[] {
  if (!built || !registering.modules) return [];
  const seen = new Set<ClassFacts>();
  let root = built;
  while (root.kind === 'class' && root.facts.base && !seen.has(root.facts)) {
    seen.add(root.facts);
    root = model.values.value(root.facts.base, root.frame);
  }
  const tokens = (root.kind === 'external' && described(registering.modules.packages, 'classes', root)) || [];
  // A constructor of its own, even an empty one, replaces only the tokens at the parameters that it decorates.
  const isReplaced = (index: number): boolean =>
    [...seen].some(({ members }) =>
      members.some(({ kind, fn }) => kind === 'constructor' && fn?.parameters[index]?.decorators.length),
    );
  return tokens.filter((_, index) => !isReplaced(index));
}

/** What a factory's own body takes from a container. Functions that it returns or hands on run later. */
function lookupsOf(model: Model, container: Container, { fn, frame }: FunctionValue): NonNullable<Provision['needs']> {
  return callsWithin(fn).flatMap((call) => {
    const reach = call.fn === fn && call.args.length > 0 && lookupReach(model, container, call, fn);
    if (!reach) return [];
    const isConditional = call.branch !== undefined && call.branch.at >= fn.start;
    const isPlain = call.args.length === 1 && !/^try|All|Many/.test(call.name);
    return { token: model.values.value(call.args[0], frame), optional: isConditional || !isPlain || reach === 'other' };
  });
}

/** Whether a call is a lookup, in the container that runs the factory or in some other. */
function lookupReach(
  model: Model,
  container: Container,
  call: CallExpr,
  fn: FunctionFacts,
): 'own' | 'other' | undefined {
  const { callee, name } = call;
  if (container.injectFunctions && Object.hasOwn(container.injectFunctions, name)) {
    const target = model.symbols.of(callee);
    return target.kind === 'external' && model.decorators.containerOf(target) ? 'own' : undefined;
  }
  if (callee.kind !== 'member' || !container.lookups.methods.test(name)) return undefined;
  let receiver = callee.object;
  if (receiver.kind === 'name' && receiver.binding?.init?.kind === 'member') receiver = receiver.binding.init;
  if (receiver.kind === 'member' && receiver.name === 'container') receiver = receiver.object;
  // Where tokens are listed beside the factory, its parameters are those dependencies and not the container.
  const isGiven = receiver.kind === 'name' && receiver.binding === fn.parameters[0]?.binding;
  if (isGiven && !container.registering.provider) return 'own';
  return containerBehind(model, callee.object) ? 'other' : undefined;
}
