// Whether a parameter would receive the very object that a lookup finds, and in time.
import { matches } from '../../../wiring/graph/qualifiers';
import type { WiredClass } from '../../../wiring/model/classes';
import { Construction, type Step } from '../../../wiring/analysis/construction';
import { Graph } from '../../../wiring/graph/graph';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import type { Request } from '../../../wiring/containers/requests';
import type { Lookup } from '../../../wiring/model/lookups';
import type { Model } from '../../../wiring/model/model';
import type { CallExpr, Expr, FileFacts, MemberFacts, Reference } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import type { Weigh } from '../../verdicts/assumptions';
import { type Blocker, blocked, doubt } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import { classNamedBy } from '../../../wiring/analysis/receivers';
import { Stubs, isProvidedToken } from '../../../wiring/analysis/stubs';
import { enclosing, isType, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { commentsIn } from '../../print/trivia';
import { childContainer } from './lookup-children';
import { lookupTimingBlocker } from './lookup-timing';
import { mayRunUnbound } from './unbound';
import { becauseFieldsAreDefined, mayDefineFields } from '../../constructor/toolchain';

const differs = (message: string, at?: Pick<CallExpr, 'file' | 'start'>): Blocker =>
  blocked('lookup-differs', message, at?.file, at);

/** The name of the binding that a lookup asks for, where that is all that it adds to the key. */
export function bindingName({ call: { name, args }, container }: Lookup): Expr | undefined {
  const { named } = container.lookups.asParameter;
  if (!named || args.length !== 2) return undefined;
  if (name === named.method) return args[1];
  const [entry, other] = args[1].kind === 'object' ? args[1].entries : [];
  return !other && entry?.key?.kind === 'literal' && entry.key.value === named.option ? entry.value : undefined;
}

export function callBlocker(model: Model, lookup: Lookup, weigh: Weigh): Blocker | undefined {
  const { call, container } = lookup;
  const { methods, promised, options = [] } = container.lookups.asParameter;
  const node = treeOf(call.file).at(call);
  const isAwaited = isType(wrapped(node).parent, 'AwaitExpression');
  if (!methods.test(call.name) || (promised?.test(call.name) && !isAwaited))
    return differs(`${call.name}() does not give what a parameter would.`, call);
  const isHarmless = call.args
    .slice(1)
    .every(
      (arg) =>
        arg.kind === 'object' &&
        arg.entries.every(({ key }) => key?.kind === 'literal' && options.includes(String(key.value))),
    );
  if (!isHarmless && !bindingName(lookup)) return differs('Its options have no plain equivalent on a parameter.', call);
  if (commentsIn(call.file, call.start, call.end).length > 0)
    return blocked('unsupported-member', 'The lookup holds a comment, which would be lost.', call.file, call);
  const stub = model.get(Stubs).ofLookup(lookup);
  if (stub)
    return differs(
      `A test replaces the container or its ${call.name}(), and a parameter would not get its answer.`,
      stub,
    );
  let { fn } = call;
  while (fn?.isArrow && fn.parent?.member === fn.member) fn = fn.parent;
  if (fn?.parent?.member === fn?.member) return differs('It stands in a function with a `this` of its own.', call);

  const member = call.fn!.member!;
  const isInTry = (enclosing(node, 'TryStatement')?.start ?? -1) > member.start;
  const isOnThis = treeOf(call.file).find(lookup.receiver, 'ThisExpression').length > 0;
  const doubts = [
    !asksOwnContainer(model, lookup) && 'It may ask another container than the one that builds the class.',
    isInTry && 'It stands in a try block, which may be there to catch its failure.',
    !isOnThis && mayRunUnbound(model, member) && 'Its method needs no `this` today, and may be called without one.',
  ];
  return firstOf(doubts, (message) => (message ? weigh(doubt(differs(message, call))) : undefined));
}

function asksOwnContainer({ symbols, types }: Model, { receiver }: Lookup): boolean {
  if (receiver.kind === 'member' && receiver.object.kind === 'this')
    return !receiver.object.isStatic && !types.declarationOf(receiver)?.value;
  if (
    symbols.of(receiver.kind === 'call' && receiver.args.length === 0 ? receiver.callee : receiver).kind === 'external'
  )
    return true;
  const binding = receiver.kind === 'name' ? receiver.binding : undefined;
  return binding?.topLevel || (binding?.kind === 'parameter' && binding.fn?.member?.kind === 'constructor');
}

/** A parameter property is set after `super()` and, with `useDefineForClassFields`, after the field initializers. */
export function tooEarlyBlocker(
  model: Model,
  { call, owner }: Lookup,
  field: MemberFacts | undefined,
): Blocker | undefined {
  const member = call.fn!.member!;
  const above = new Set(model.hierarchy.ancestors(owner!));
  const isInitializer = ({ kind, fn }: MemberFacts): boolean => kind === 'field' && !fn;
  const origin = (step: Step): Step => (step.via ? origin(step.via) : step);
  const steps = model.hierarchy.withDescendants(owner!).flatMap(
    (built) =>
      model
        .get(Construction)
        .traceOf(built)
        .reads.get((field ?? member).name) ?? [],
  );
  const message = 'Its result is used before a parameter property would be set.';
  const tooEarly = blocked('read-before-injection', message, call.file, call);
  const isBeforeSuper = member.kind === 'constructor' && call.start < (member.superCalls[0]?.end ?? 0);
  if (isBeforeSuper || (!field && steps.some(({ phase }) => above.has(phase)))) return tooEarly;
  const isInInitializer =
    (!field && isInitializer(member)) ||
    steps.some((step) => step.phase === owner && isInitializer(origin(step).member));
  return isInInitializer && mayDefineFields(model, call.file)
    ? becauseFieldsAreDefined(model, call.file, tooEarly)
    : undefined;
}

export function providerBlocker(
  model: Model,
  lookup: Lookup,
  request: Request,
  field: MemberFacts | undefined,
  weigh: Weigh,
): Blocker | undefined {
  const { call, container } = lookup;
  const owner = lookup.owner!;
  const graph = model.get(Graph);
  const { token } = request;
  const mayAnswer = (each: Registration): boolean =>
    matches(model, each.when, request) !== false && !model.get(Stubs).isApartFrom(lookup, each);
  const [registration, rival] = (token ? model.get(Registrations).ofToken(token).filter(mayAnswer) : []) as (
    Registration | undefined
  )[];
  if (!token || !registration) return differs('The source does not show a provider for its key.');
  if (rival)
    return differs('Its key is registered more than once, so the answer may depend on who asks and when.', rival);
  const consumers = model.hierarchy.withDescendants(owner).filter((each) => graph.isBuilt(each));
  if (consumers.length === 0) return blocked('manual-construction', `The container does not build ${owner.name}.`);
  const cutOff = consumers.find((each) => graph.resolve(each, token, request).status !== 'found');
  if (cutOff) {
    const message = `${token.label} is not visible where ${cutOff.name} is registered, so a parameter could not be resolved.`;
    return differs(
      message,
      model
        .get(Registrations)
        .ofClass(cutOff)
        .find(({ file }) => !model.isTest(file)),
    );
  }
  const { options } = container.lookups.asParameter;
  const isElsewhere = (each: WiredClass): boolean =>
    graph.asConsumers(each).some(({ injector }) => injector.key !== registration.injector.key);
  if (options && call.args.length === 1 && consumers.some(isElsewhere)) {
    return differs('The lookup sees only its own module, which does not hold the provider.', registration);
  }
  if (graph.scopeOf(behindAliases(model, registration)) !== 'singleton')
    return differs('Its provider is not known to be a singleton, so each lookup may give a new object.', registration);
  if (registration.kind === 'factory' && container.parameterDiffers.includes('factory'))
    return differs(`${container.label} gives a parameter the factory, not its result.`, registration);
  const inTest = firstOf(consumers, (each) => registrationInTest(model, each));
  if (inTest)
    return differs(`A test registers ${owner.name} without this provider, and could no longer build it.`, inTest);
  const child = childContainer(model, lookup, consumers);
  const isConditional =
    registration.conditions === 'unknown'
      ? !registration.isLoose && !registration.isDeclared
      : registration.conditions.length > 0;
  const doubts = [
    child && differs('The project has child containers, which may give a parameter another object.', child),
    isConditional ? differs('Its provider is registered under a condition.', registration) : undefined,
  ];
  return (
    firstOf(doubts, (each) => each && weigh(doubt(each))) ?? lookupTimingBlocker(model, lookup, token, field, weigh)
  );
}

/** The registration at the end of a chain of aliases, as far as each has only one answer. */
function behindAliases(model: Model, first: Registration): Registration {
  const chain = new Set([first]);
  for (const { kind, needs } of chain) {
    const next = kind === 'alias' && needs.length === 1 ? model.get(Registrations).ofToken(needs[0]) : [];
    if (next.length === 1) chain.add(next[0]);
  }
  return [...chain].at(-1)!;
}

/** A registration, or a list of providers such as a testing module's. */
function registrationInTest(model: Model, wired: WiredClass): Pick<CallExpr, 'file' | 'start'> | undefined {
  const namesIt = (file: FileFacts, reference: Reference): boolean =>
    !reference.inType &&
    classNamedBy(model, { kind: 'name', ...reference }) === wired.facts &&
    !isProvidedToken(file, reference);
  const lists = model.project.allFacts().flatMap((file) => (model.isTest(file) ? file.objects : []));
  return (
    model
      .get(Registrations)
      .ofClass(wired)
      .find(({ file, kind }) => kind !== 'value' && model.isTest(file)) ??
    lists.find((list) => referencesIn(list.file, list).some((each) => namesIt(list.file, each)))
  );
}
