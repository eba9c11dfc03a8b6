// A service's lookup with a fixed key may become a parameter, where the container would hand over the same object.
import type { WiredClass } from '../../../wiring/model/classes';
import { append, groupBy, firstOf } from '../../../wiring/util/collections';
import { Graph } from '../../../wiring/graph/graph';
import { tokenIn } from '../../../wiring/graph/needs';
import type { Token } from '../../../wiring/link/tokens';
import { ownMember, rootBinding } from '../../../wiring/link/types';
import type { Request } from '../../../wiring/containers/requests';
import type { Range } from '../../../wiring/source/text';
import { type Lookup, isFixedKey } from '../../../wiring/model/lookups';
import type { Model } from '../../../wiring/model/model';
import type { Expr, MemberFacts, TypeFacts } from '../../../wiring/syntax/facts';
import { Writes } from '../../../wiring/analysis/writes';
import type { Assumptions, Weigh } from '../../verdicts/assumptions';
import { toolchainOf } from '../../../wiring/analysis/toolchain';
import { type Blocker, blocked, isBlocker } from '../../verdicts/blocker';
import { LoadOrder } from '../../../wiring/analysis/load-order';
import { type Code, type TypeCode, codeOf, referenceTo, typeCode } from '../../print/portable';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { shapeOf } from '../../../wiring/syntax/occurrences';
import { treeOf } from '../../../wiring/syntax/tree';
import { camelCase, freeName } from '../../print/names';
import { commentsIn } from '../../print/trivia';
import { containerDecorator, injectDecorator } from '../../print/decorators';
import { bindingName, callBlocker, providerBlocker, tooEarlyBlocker } from './lookup-checks';
import type { Kept, Move, Subject } from '../../constructor/move';
import { timingBlocker } from './timing';
import { parameterBlocker } from '../../constructor/toolchain';

/** The names of the members that a plan adds to each class. */
export type NewNames = Map<WiredClass, string[]>;

export function lookupMoves(
  model: Model,
  owner: WiredClass,
  taken: NewNames,
  assumptions: Assumptions,
): (Move | Kept)[] {
  if (model.isTest(owner.file) || !model.get(Graph).containerOf(owner)) return [];
  const lookups = model
    .lookupsIn(owner.file)
    .filter((lookup) => lookup.owner === owner && !lookup.call.fn?.member?.isStatic);
  const found = lookups.map((lookup) => ({
    lookup,
    field: holdingField(model, lookup),
    token: lookup.hasFixedKey ? tokenIn(model, lookup.container, lookup.key) : undefined,
  }));
  // One name may stand for different tokens in two methods.
  const requestOf = ({ call }: Lookup, token: Token | undefined): string =>
    [call.name, token?.key, ...call.args.map((arg) => shapeOf(treeOf(owner.file).at(arg)))].join(' ');
  return [
    ...groupBy(
      found,
      ({ lookup, field, token }) => field ?? (lookup.hasFixedKey ? requestOf(lookup, token) : lookup),
    ).values(),
  ].map((group) => {
    const [{ lookup, field, token }] = group;
    const { call } = lookup;
    const name = field?.name ?? call.holder?.name ?? camelCase(token?.label ?? call.name);
    const subject: Subject = { id: `${owner.id}.${name}@${call.start}`, kind: 'lookup', owner, name, at: call.start };
    const move = lookupMove(
      model,
      subject,
      group.map((each) => each.lookup),
      field,
      token,
      taken,
      (blocker) => assumptions.weigh(blocker, [subject]),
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
  const relatives = model.hierarchy.relatives(owner!);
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
  taken: NewNames,
  weigh: Weigh,
): Move | Blocker {
  const [lookup] = lookups;
  const { owner } = subject;
  const { call, container } = lookup;
  if (!lookup.hasFixedKey) return blocked('runtime-key', 'The key is only known at run time.');
  if (container !== model.get(Graph).containerOf(owner))
    return blocked('lookup-differs', `${owner.name} is not built by the container that it asks.`);
  const named = bindingName(lookup);
  const name = named && model.values.value(named);
  const nameCode = named && constantCode(lookup, named, named);
  if (name && !(nameCode && isFixedKey(model, name) && !model.get(LoadOrder).mayBeUndefined(owner.file, named)))
    return blocked('runtime-key', "The binding's name is not a constant that the class's decorators can see.");
  const request: Request = { by: 'token', token, ...(name && { name }) };
  const differs =
    parameterBlocker(model, owner, container, token?.kind === 'class') ??
    firstOf(lookups, (each) => callBlocker(model, each, weigh) ?? tooEarlyBlocker(model, each, field)) ??
    firstOf(lookups, (each) => providerBlocker(model, each, request, field, weigh));
  if (differs) return differs;

  const declared = rootBinding(call.args[0]);
  if (declared?.topLevel && !declared.imported && declared.start > owner.facts.end)
    return blocked('unsupported-member', `${declared.name} is declared below the class, too late for its decorators.`);
  const key = constantCode(lookup, call.args[0], call.argRanges[0]);
  if (!key) return blocked('runtime-key', "The key is not a constant that the class's decorators can see.");
  const isClass = token!.kind === 'class';
  const generic = token!.class?.typeParameters.some(({ fallback }) => !fallback);
  const stated = field?.type ?? call.typeArgs[0];
  const type: TypeCode | undefined = stated
    ? typeCode(owner.file, stated)
    : isClass && !generic
      ? referenceTo(owner.file, call.args[0], key)
      : undefined;
  if (!type) return blocked('unsupported-member', 'The lookup does not state its type. Give it a type argument.');
  if (stated && isLocal(stated, owner))
    return blocked('unsupported-member', 'Its type is known only inside its method, so a parameter cannot have it.');

  // Even `@Inject(() => Taxes) taxes: Taxes` reads the class at once, for its type. Under SWC that throws in a cycle.
  if (model.get(LoadOrder).mayBeUndefined(owner.file, call.args[0])) {
    return blocked(
      'import-cycle',
      'Its key comes through an import cycle, and may be undefined when a decorator needs it.',
    );
  }
  const target =
    field?.name ??
    freeMemberName(
      model,
      owner,
      call.holder?.kind === 'name' && (!isClass || name)
        ? call.holder.name
        : camelCase(name?.kind === 'literal' ? `${name.value} ${token!.label}` : token!.label),
      taken,
    );
  const keyAsType =
    !stated || (stated.kind === 'reference' && stated.args.length === 0 && isSameName(stated.name, call.args[0]));
  const isBare = isClass && !name && keyAsType && injectsByType(model, owner);
  return {
    ...subject,
    container,
    request: isBare ? { by: 'type', token } : request,
    point: undefined,
    decorators: [
      ...(isBare ? [] : [injectDecorator(container, owner.file, key, isClass)]),
      ...(nameCode
        ? [containerDecorator(container, owner.file, container.lookups.asParameter.named!.decorator, nameCode)]
        : []),
    ],
    type,
    field,
    delivery: 'property',
    target,
    isOmissible: false,
    lookups: lookups.map((each) => ({ lookup: each, statement: field && each.call.statement })),
    requires: [],
  };
}

function isSameName(a: Expr, b: Expr): boolean {
  return a.kind === 'name' && b.kind === 'name' && a.binding === b.binding;
}

/** A lookup needs no recorded types. Its parameter may rely on them only where the constructor does so already. */
function injectsByType(model: Model, owner: WiredClass): boolean {
  return (
    toolchainOf(model, owner.file).metadata === true &&
    model.hierarchy.descendants(owner).length === 0 &&
    (owner.parameters ?? []).some(({ request, annotations }) => request.by === 'type' && annotations.length === 0)
  );
}

function isLocal(type: TypeFacts | undefined, owner: WiredClass): boolean {
  const within = (part: TypeFacts | undefined): boolean => isLocal(part, owner);
  switch (type?.kind) {
    case 'reference':
    case 'query':
      return rootBinding(type.name)?.fn?.member?.owner === owner.facts || ('args' in type && type.args.some(within));
    case 'array':
      return within(type.element);
    case 'function':
      return [...type.parameters, type.returns].some(within);
    case 'object':
      return type.members.some((member) => within(member.type));
    default:
      return type !== undefined && 'parts' in type && type.parts.some(within);
  }
}

/** The key or name as code outside the method, where it is made of literals and top-level names alone. */
function constantCode({ call }: Lookup, value: Expr, range: Range): Code | undefined {
  const { file } = call;
  let root = value;
  while (root.kind === 'member') root = root.object;
  const binding = root.kind === 'name' ? root.binding : undefined;
  // Decorators run when the class is defined, so a name declared below it is not there yet.
  const isReady = binding?.topLevel && (binding.imported !== undefined || binding.start < call.fn!.member!.owner.start);
  if (root.kind !== 'literal' && (!isReady || referencesIn(file, range).length !== 1)) return undefined;
  return codeOf(file, range);
}

function freeMemberName(model: Model, owner: WiredClass, wish: string, taken: NewNames): string {
  const family = model.hierarchy.withRelatives(owner);
  const isFree = (name: string): boolean =>
    !family.some((each) => taken.get(each)?.includes(name) || ownMember(each.facts, name));
  const name = freeName(wish, 'injected', isFree);
  append(taken, owner, name);
  return name;
}
