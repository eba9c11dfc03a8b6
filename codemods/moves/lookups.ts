// A service's lookup with a fixed key may become a parameter, where the container would hand over the same object.
import type { WiredClass } from '../../wiring/classes';
import { groupBy } from '../../wiring/collections';
import { Graph } from '../../wiring/graph/graph';
import { type Registration, Registrations } from '../../wiring/graph/registrations';
import { tokenIn } from '../../wiring/graph/registration';
import type { Token } from '../../wiring/link/tokens';
import { ownMember } from '../../wiring/link/types';
import { type Lookup, containerBehind } from '../../wiring/lookups';
import type { Model } from '../../wiring/model';
import type { MemberFacts } from '../../wiring/syntax/facts';
import { Writes } from '../../wiring/writes';
import { type Blocker, blocked, firstOf, isBlocker } from '../blocker';
import { type Code, type TypeCode, codeOf, referencesIn, typeCode } from '../code/portable';
import { camelCase, freeName } from '../text/names';
import { commentsIn, textOf } from '../text/trivia';
import { injectDecorator } from '../code/decorators';
import { Reach } from './cycles';
import type { Kept, Move, Subject } from './move';
import { hasEffects } from './providers';
import { timingBlocker } from './timing';

export function lookupMoves(model: Model, owner: WiredClass): (Move | Kept)[] {
  if (model.isTest(owner.file) || !model.get(Graph).containerOf(owner)) return [];
  const lookups = model
    .lookupsIn(owner.file)
    .filter((lookup) => lookup.owner === owner && !lookup.call.fn?.member?.isStatic);
  const found = lookups.map((lookup) => ({ lookup, field: holdingField(model, lookup) }));
  const keyText = ({ call }: Lookup): string =>
    `${call.name} ${owner.file.text.slice(call.argRanges[0].start, call.end)}`;
  const taken = new Set<string>();
  return [
    ...groupBy(found, ({ lookup, field }) => field ?? (lookup.hasFixedKey ? keyText(lookup) : lookup)).values(),
  ].map((group) => {
    const [{ lookup, field }] = group;
    const { call } = lookup;
    const token = lookup.hasFixedKey ? tokenIn(model, lookup.container, lookup.key) : undefined;
    const name = field?.name ?? call.holder?.name ?? camelCase(token?.label ?? call.name);
    const subject: Subject = { id: `${owner.id}.${name}@${call.start}`, kind: 'lookup', owner, name, at: call.start };
    const move = lookupMove(
      model,
      subject,
      group.map((each) => each.lookup),
      field,
      token,
      taken,
    );
    return isBlocker(move) ? { ...subject, blocker: move } : move;
  });
}

/** The field that holds a lookup's result from start-up on, and nothing else ever. */
function holdingField(model: Model, { call, owner, container }: Lookup): MemberFacts | undefined {
  const { holder, fn, branch, statement } = call;
  const code = fn?.member;
  if (holder?.kind !== 'member' || holder.object.kind !== 'this' || !code || branch || call.cast) return undefined;
  const field = owner!.facts.members.find(
    (member) => member.name === holder.name && member.kind === 'field' && !member.isStatic,
  );
  if (!field || field.decorators.length > 0 || field.name.startsWith('#')) return undefined;
  const relatives = [...model.hierarchy.ancestors(owner!), ...model.hierarchy.descendants(owner!)];
  if (relatives.some(({ facts }) => ownMember(facts, field.name))) return undefined;
  if (code === field) return field;
  const isStartHook =
    code.name === container.lookups.asParameter.eagerUntil &&
    !relatives.some(({ facts }) => ownMember(facts, code.name));
  const isPlain =
    fn === code.fn &&
    statement &&
    !field.initializer &&
    commentsIn(call.file, statement.start, statement.end).length === 0;
  const isReadEarlier = code.uses.some(
    (use) => use.name === field.name && use.kind !== 'write' && use.start < call.start,
  );
  if (!isPlain || isReadEarlier || model.get(Writes).to(owner!, field).length !== 1) return undefined;
  return code.kind === 'constructor' ||
    (isStartHook && !timingBlocker(model, owner!, field.name, container, { by: 'token', token: undefined }))
    ? field
    : undefined;
}

function lookupMove(
  model: Model,
  subject: Subject,
  lookups: Lookup[],
  field: MemberFacts | undefined,
  token: Token | undefined,
  taken: Set<string>,
): Move | Blocker {
  const [lookup] = lookups;
  const { owner } = subject;
  const { call, container } = lookup;
  if (!lookup.hasFixedKey) return blocked('runtime-key', 'The key is only known at run time.');
  if (container !== model.get(Graph).containerOf(owner))
    return blocked('lookup-differs', `${owner.name} is not built by the container that it asks.`);
  if (container.forms.parameter !== 'works')
    return blocked('no-constructor-form', `This version of ${container.label} does not inject constructor parameters.`);
  const differs =
    firstOf(lookups, (each) => callBlocker(model, each)) ??
    (token ? providerBlocker(model, lookup, token, field) : unknownProvider());
  if (differs) return differs;

  const key = keyCode(lookup);
  if (!key) return blocked('runtime-key', "The key is not a constant that the class's decorators can see.");
  const isClass = token!.kind === 'class';
  const generic = token!.class?.typeParameters.some(({ fallback }) => !fallback);
  const stated = field?.type ?? call.typeArgs[0];
  const type: TypeCode | undefined = stated
    ? typeCode(owner.file, stated)
    : isClass && !generic
      ? { code: key, isLoose: false, admitsUndefined: false }
      : undefined;
  if (!type) return blocked('unsupported-member', 'The lookup does not state its type. Give it a type argument.');

  const isByType =
    isClass &&
    container.lookups.asParameter.byType === true &&
    (!stated || textOf(owner.file, stated) === textOf(owner.file, call.argRanges[0]));
  const target =
    field?.name ??
    freeMemberName(model, owner, call.holder?.kind === 'name' ? call.holder.name : camelCase(token!.label), taken);
  return {
    ...subject,
    container,
    request: { by: isByType ? 'type' : 'token', token },
    point: undefined,
    decorators: isByType ? [] : [injectDecorator(container, owner.file, key, isClass)],
    type,
    field,
    delivery: 'property',
    target,
    isOmissible: false,
    lookups: lookups.map((each) => ({ lookup: each, statement: field && each.call.statement })),
    requires: [],
  };
}

/** The key as code outside the method, where it is made of literals and top-level names alone. */
function keyCode({ call }: Lookup): Code | undefined {
  const { file, args, argRanges } = call;
  let root = args[0];
  while (root.kind === 'member') root = root.object;
  const binding = root.kind === 'name' ? root.binding : undefined;
  // Decorators run when the class is defined, so a name declared below it is not there yet.
  const isReady = binding?.topLevel && (binding.imported !== undefined || binding.start < call.fn!.member!.owner.start);
  if (root.kind !== 'literal' && (!isReady || referencesIn(file, argRanges[0]).length !== 1)) return undefined;
  return codeOf(file, argRanges[0]);
}

function freeMemberName(model: Model, owner: WiredClass, wish: string, taken: Set<string>): string {
  const family = [owner, ...model.hierarchy.ancestors(owner), ...model.hierarchy.descendants(owner)];
  const isFree = (name: string): boolean => !taken.has(name) && !family.some(({ facts }) => ownMember(facts, name));
  const name = freeName(wish, 'injected', isFree);
  taken.add(name);
  return name;
}

function unknownProvider(): Blocker {
  return blocked('lookup-differs', 'The source does not show exactly one provider for its key.');
}

function callBlocker(model: Model, { call, container, receiver }: Lookup): Blocker | undefined {
  const { methods, promised, options = [] } = container.lookups.asParameter;
  const differs = (message: string): Blocker => blocked('lookup-differs', message, call.file, call);
  const isAwaited = /\bawait\s*$/.test(call.file.text.slice(Math.max(0, call.start - 20), call.start));
  if (!methods.test(call.name) || (promised?.test(call.name) && !isAwaited))
    return differs(`${call.name}() does not give what a parameter would.`);
  const isHarmless = call.args
    .slice(1)
    .every(
      (arg) =>
        arg.kind === 'object' &&
        arg.entries.every(({ key }) => key?.kind === 'literal' && options.includes(String(key.value))),
    );
  if (!isHarmless) return differs('Its options have no plain equivalent on a parameter.');
  const isOwn = receiver.kind === 'member' && receiver.object.kind === 'this' && !receiver.object.isStatic;
  const isGlobal =
    model.symbols.of(receiver.kind === 'call' && receiver.args.length === 0 ? receiver.callee : receiver).kind ===
    'external';
  const isInjected = isOwn
    ? !model.types.declarationOf(receiver)?.value
    : receiver.kind === 'name' &&
      receiver.binding?.fn?.member?.kind === 'constructor' &&
      receiver.binding.kind === 'parameter';
  if (!isInjected && !isGlobal && !(receiver.kind === 'name' && receiver.binding?.topLevel))
    return differs('It may ask another container than the one that builds the class.');
  if (commentsIn(call.file, call.start, call.end).length > 0)
    return blocked('unsupported-member', 'The lookup holds a comment, which would be lost.', call.file, call);
  if (call.fn?.member?.kind === 'constructor' && call.start < (call.fn.member.superCalls[0]?.end ?? 0))
    return differs('It runs before the base class is constructed.');
  let { fn } = call;
  while (fn?.isArrow && fn.parent?.member === fn.member) fn = fn.parent;
  return fn?.parent?.member === fn?.member ? differs('It stands in a function with a `this` of its own.') : undefined;
}

function providerBlocker(
  model: Model,
  lookup: Lookup,
  token: Token,
  field: MemberFacts | undefined,
): Blocker | undefined {
  const { call, container } = lookup;
  const owner = lookup.owner!;
  const registrations = model.get(Registrations).ofToken(token);
  const differs = (message: string, at: Registration = registrations[0]): Blocker =>
    blocked('lookup-differs', message, at.file, at);
  if (registrations.length === 0) return unknownProvider();
  if (registrations.length > 1)
    return differs(
      'Its key is registered more than once, so the answer may depend on who asks and when.',
      registrations[1],
    );
  const consumers = [owner, ...model.hierarchy.descendants(owner)].filter((each) => model.get(Graph).isBuilt(each));
  if (consumers.length === 0) return blocked('manual-construction', `The container does not build ${owner.name}.`);
  if (consumers.some((each) => model.get(Graph).resolve(each, token).status !== 'found')) {
    return differs(`The provider is not visible to ${owner.name}, so a parameter could not be resolved.`);
  }
  const [registration] = registrations;
  if (model.get(Graph).scopeOf(registration) !== 'singleton')
    return differs('Its provider is not a singleton, so each lookup may give a new object.');
  if (registration.kind === 'factory' && container.parametersSkipFactories)
    return differs(`${container.label} gives a parameter the factory, not its result.`);
  const child = childContainerSite(model, lookup);
  if (child) return child;

  const member = call.fn!.member!;
  const runsAtOnce = member === field || (member.kind === 'constructor' && call.fn === member.fn && !call.branch);
  const isEager = container.lookups.asParameter.eagerUntil !== undefined;
  if (!runsAtOnce && !isEager) {
    const isSetLate =
      !registration.isDeclared &&
      (registration.root?.member !== undefined ||
        model.lookupsIn(registration.file).some((each) => !each.owner && each.call.start < registration.start));
    if (isSetLate) return differs('It may be registered only after the class is built.');
  }
  const move = { point: undefined, request: { by: 'token', token } } as const;
  const noisy =
    isEager || (runsAtOnce && !hasEffects(model, owner))
      ? undefined
      : model.get(Reach).firstBuiltFor(move, (each) => hasEffects(model, each));
  return (
    noisy &&
    blocked(
      'construction-order',
      `The constructor of ${noisy.name} has side effects, and would run earlier.`,
      noisy.file,
      noisy.facts,
    )
  );
}

/** With child containers, a parameter is resolved by the child that builds the class, and the lookup perhaps not. */
function childContainerSite(model: Model, { container }: Lookup): Blocker | undefined {
  const { narrows } = container.lookups;
  return (
    narrows &&
    firstOf(model.project.allFacts(), (file) => {
      const call = file.calls.find(
        (each) =>
          narrows.includes(each.name) &&
          each.callee.kind === 'member' &&
          (each.name !== 'of' || each.args.length > 0) &&
          containerBehind(model, each.callee.object) === container,
      );
      return (
        call &&
        blocked(
          'lookup-differs',
          'The project has child containers, which may give a parameter another object.',
          file,
          call,
        )
      );
    })
  );
}
