import type { WiredClass } from '../classes';
import { isAbsent } from '../containers/common';
import type { Container, Marking, Scope } from '../containers/description';
import type { Constraint, Provision } from '../containers/registering';
import { type Token, tokenOf } from '../link/tokens';
import { type Frame, type Value, optionsOf } from '../link/values';
import { containerBehind } from '../lookups';
import type { Model } from '../model';
import type { Range } from '../source/text';
import type { Branch, CallExpr, FileFacts, FunctionFacts } from '../syntax/facts';
import type { Home } from './homes';

/** A condition that a call hangs on. */
export interface Condition {
  file: FileFacts;
  branch: Branch;
}

/** Where, and under what conditions, something is registered. */
export interface Site extends Range {
  container: Container;
  file: FileFacts;
  home: Home;
  /** `unknown` where it may be left out for reasons that cannot be compared with another's. */
  conditions: Condition[] | 'unknown';
  /** The function in which the calls that lead to it begin. Undefined at the top level. */
  root: FunctionFacts | undefined;
  /** The file in which they begin. */
  origin: FileFacts;
  /** A decorator makes it, whenever its class is loaded. */
  isDeclared?: boolean;
  /** A provider object that no list is seen to hold. */
  isLoose?: boolean;
}

export interface Registration extends Site {
  /** Undefined where it is computed. */
  token: Token | undefined;
  tokenValue: Value | undefined;
  kind: Provision['kind'];
  /** The class that is built, or that a factory evidently returns or a constant is an instance of. */
  target: WiredClass | undefined;
  /** The constant or the factory function. */
  value: Value | undefined;
  /** What a factory may resolve while it runs, or an alias's target. */
  needs: Token[];
  /** Those of `needs` that are always resolved, and from the same container. */
  sureNeeds: Token[];
  /** With defaults applied. `Graph.scopeOf` also knows of scopes that dependencies lift. */
  scope: Scope | 'unknown';
  isScopeStated: boolean;
  many: boolean;
  replaces: boolean;
  when: Constraint | undefined;
  isHidden: boolean;
  mayBeHeld: boolean;
  isDerived: boolean;
}

export function tokenIn(model: Model, { registering }: Container, value: Value): Token | undefined {
  return registering.tokenOf ? registering.tokenOf(model, value) : tokenOf(model.values, value);
}

/** One registration for each token that the provision may stand for. */
export function register(model: Model, provision: Provision, site: Site): Registration[] {
  if ('key' in provision.token) return [create(model, provision, site, provision.token, undefined)];
  const options = optionsOf(provision.token);
  const each: Site = options.length > 1 ? { ...site, conditions: 'unknown' } : site;
  return options.map((option) => create(model, provision, each, tokenIn(model, site.container, option), option));
}

function create(
  model: Model,
  provision: Provision,
  site: Site,
  token: Token | undefined,
  tokenValue: Value | undefined,
): Registration {
  const {
    kind,
    many = false,
    replaces = false,
    isHidden = false,

    isDerived = false,
    when,
  } = provision;
  const value = kind === 'class' && isAbsent(provision.value) ? tokenValue : provision.value;
  const target = value && targetOf(model, site.container, kind, value);
  const declared = kind === 'class' ? declaredScope(model, site.container, target) : undefined;
  const stated = provision.scope === 'default' ? undefined : (provision.scope ?? declared);
  const fallback = site.home.defaultScope ?? site.container.registering.defaultScope;
  return {
    ...site,
    token,
    tokenValue,
    kind,
    target,
    value: kind === 'value' || kind === 'factory' ? value : undefined,
    ...needsOf(model, site.container, provision),
    scope: kind === 'value' ? 'singleton' : kind === 'alias' ? 'unknown' : (stated ?? fallback),
    isScopeStated: stated !== undefined && stated !== 'unknown',
    many,
    replaces,
    when,
    isHidden,
    mayBeHeld:
      target !== undefined &&
      site.container.registering.captives === 'refuses' &&
      [target, ...model.hierarchy.ancestors(target)].some(({ marking }) => marking.mayBeHeld),
    isDerived,
  };
}

function declaredScope(model: Model, container: Container, target: WiredClass | undefined): Marking['scope'] {
  if (!target?.isReadable) return 'unknown';
  if (target.marking.scope || !container.registering.inheritsScope) return target.marking.scope;
  const inherited = model.hierarchy.ancestors(target).find(({ marking }) => marking.scope)?.marking.scope;
  return inherited ?? (model.hierarchy.isFullyKnown(target) ? undefined : 'unknown');
}

function targetOf(model: Model, container: Container, kind: Provision['kind'], value: Value): WiredClass | undefined {
  if (kind === 'alias') return undefined;
  if (kind === 'class') {
    const facts = value.kind === 'class' ? value.facts : tokenIn(model, container, value)?.class;
    return facts && model.classOf(facts);
  }
  const made = kind === 'value' ? value : model.values.apply(value);
  const isNew = made.kind === 'result' && made.call.kind === 'new';
  return isNew && made.callee.kind === 'class' ? model.classOf(made.callee.facts) : undefined;
}

function needsOf(model: Model, container: Container, provision: Provision): Pick<Registration, 'needs' | 'sureNeeds'> {
  const { kind, value, needs = [] } = provision;
  const wanted = [...needs];
  if (kind === 'alias' && value) wanted.push({ token: value, optional: false });
  if (kind === 'factory' && value?.kind === 'function') wanted.push(...lookupsOf(model, container, value));
  const tokensOf = (list: typeof wanted): Token[] =>
    list.flatMap(({ token }) => tokenIn(model, container, token) ?? []);
  return { needs: tokensOf(wanted), sureNeeds: tokensOf(wanted.filter(({ optional }) => !optional)) };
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

/** The calls written inside a function, nested functions included. */
export function callsWithin({ file: { calls }, start, end }: FunctionFacts): CallExpr[] {
  return calls.filter((call) => call.start >= start && call.end <= end);
}

export function conditionsOf(call: CallExpr, frame: Frame | undefined): Condition[] {
  const conditions: Condition[] = [];
  const add = ({ file, branch }: CallExpr): void => {
    for (let each = branch; each; each = each.parent) conditions.push({ file, branch: each });
  };
  add(call);
  for (let each = frame; each; each = each.caller) if (each.call) add(each.call);
  return conditions;
}

/** Whether `site` is sure to run wherever `other` does. */
export function follows(site: Site, other: Site): boolean {
  const given = other.conditions;
  if (site.conditions === 'unknown') return false;
  return site.conditions.every(({ branch }) => given !== 'unknown' && given.some((each) => each.branch === branch));
}
