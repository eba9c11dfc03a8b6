// The tokens that a factory or an alias resolves.
import { exportedToken } from '../containers/companions';
import type { Container } from '../containers/description';
import type { Provision } from '../containers/registering';
import { type Token, classToken, stringToken, tokenOf } from '../link/tokens';
import type { Frame, Value } from '../link/values';
import type { WiredClass } from '../model/classes';
import { containerBehind } from '../model/lookups';
import type { Model } from '../model/model';
import type { CallExpr, FunctionFacts } from '../syntax/facts';
import { callsWithin } from '../syntax/ranges';
import { groupBy } from '../util/collections';

/** The token that a value stands for in this container, which may wrap it or spell it as a key. */
export function tokenIn(model: Model, { registering }: Container, value: Value): Token | undefined {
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
  return { hasForwardNeed, needs: tokensOf(wanted), sureNeeds: tokensOf(wanted.filter(({ optional }) => !optional)) };
}

/** What a factory's own body takes from a container. Functions that it returns or hands on run later. */
function lookupsOf(
  model: Model,
  container: Container,
  { fn, frame }: { fn: FunctionFacts; frame: Frame | undefined },
): { token: Value; optional: boolean }[] {
  const lookups: { token: Value; optional: boolean }[] = [];
  for (const call of callsWithin(fn)) {
    if (call.fn !== fn || call.args.length === 0) continue;
    const reach = lookupReach(model, container, call, fn);
    if (!reach) continue;
    const isConditional = call.branch !== undefined && call.branch.at >= fn.start;
    const isPlain = call.args.length === 1 && !/^try|All|Many/.test(call.name);
    lookups.push({
      token: model.values.value(call.args[0], frame),
      optional: isConditional || !isPlain || reach === 'other',
    });
  }
  return lookups;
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
