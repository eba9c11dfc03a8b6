// Why a proposed constructor will not do, and which moves are at fault.
import type { WiredClass } from '../../wiring/model/classes';
import { Construction } from '../../wiring/analysis/construction';
import type { Container } from '../../wiring/containers/description';
import { ownMember } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import { hasLegacyBytes } from '../../wiring/source/read';
import { type Blocker, blocked, doubt, isBlocker } from '../verdicts/blocker';
import { firstOf } from '../../wiring/util/collections';
import { Accesses } from '../print/access';
import { recordedPart } from '../print/recorded-imports';
import { usesPrivateStatic } from '../print/decorators';
import { type Part, isName, plainText } from '../print/portable';
import type { Move } from './move';
import { Stubs } from '../../wiring/analysis/stubs';
import { occurrencesOf } from '../../wiring/syntax/occurrences';
import { type Node, treeOf } from '../../wiring/syntax/tree';
import { contains } from '../../wiring/source/text';
import { type Scope, isBuilt, outsideBlocker } from './class-checks';
import { callsOfInherited } from './forwarding';
import { recordingBlocker } from './recording';
import { ClassUses } from '../../wiring/analysis/class-uses';
import { type Signature, type Slot, isMove, movesOf } from './slots';

export interface Failure extends Blocker {
  /** The moves to give up. Where it is absent, any of those that reach the class may be at fault. */
  moves?: Move[];
}

/** A subclass that does not get its base's member today must not start to. */
export function skippedFailure(
  model: Model,
  container: Container,
  wired: WiredClass,
  arriving: Move[],
  own: Move[],
): Failure | undefined {
  const { hierarchy } = model;
  if (arriving.length === 0 || !isBuilt(model, wired)) return undefined;
  const chain = hierarchy.lineage(wired);
  const shape = hierarchy.shapeOf(wired);
  const moves = arriving.filter(
    (move) =>
      move.point &&
      !own.some(({ name }) => name === move.name) &&
      container.inheritsMembers !== undefined &&
      !container.inheritsMembers(shape, chain.indexOf(move.owner)),
  );
  const message = `${wired.name} does not ask for its base's injections, so the member is undefined there today and a parameter would change that.`;
  return moves.length > 0
    ? { ...blocked('inheritance', message, wired.file, wired.facts.nameRange), moves }
    : undefined;
}

/** Moves for which a test cannot pass `undefined!`, since the value would be used or would overwrite a base's. */
export function placeholderFailure(model: Model, wired: WiredClass, reaching: Move[]): Failure | undefined {
  const isPreset = ({ owner, target }: Move): boolean =>
    model.hierarchy.ancestors(owner).some((base) => {
      const member = ownMember(base.facts, target);
      return (
        member !== undefined &&
        (!('kind' in member) ||
          member.initializer !== undefined ||
          model.get(Construction).traceOf(base).writes.has(target))
      );
    });
  const site = model
    .get(ClassUses)
    .of(wired)
    .find(({ call }) => call);
  const moves = site
    ? reaching.filter(
        (move) => (move.delivery === 'setter' && !move.onlyStores) || move.kind === 'lookup' || isPreset(move),
      )
    : [];
  if (moves.length === 0) return undefined;
  return (
    site && {
      ...blocked(
        'manual-construction',
        `A test builds ${wired.name} with new, and would have to pass a real value.`,
        site.file,
        site,
      ),
      moves,
    }
  );
}

/** Where a test leaves the type arguments to be inferred, even `undefined!` would decide them. */
export function inferenceFailure(model: Model, wired: WiredClass, reaching: Move[]): Failure | undefined {
  if (wired.facts.typeParameters.length === 0) return undefined;
  const isTypeParameter = (part: Part): boolean =>
    typeof part !== 'string' && part.kind === 'name' && part.binding?.declaredType?.kind === 'parameter';
  const moves = reaching.filter(({ type }) => type?.code.some(isTypeParameter));
  const site = model
    .get(ClassUses)
    .of(wired)
    .find(({ call }) => call?.typeArgs.length === 0);
  const message = `A test builds ${wired.name} with no type arguments, and a new argument would decide them. Write them out.`;
  return site && moves.length > 0 ? { ...blocked('manual-construction', message, site.file, site), moves } : undefined;
}

/** On a mocked base the class needs none of the base's dependencies. It would once its own constructor lists them. */
export function mockedBaseFailure(model: Model, wired: WiredClass, arriving: Move[]): Failure | undefined {
  return firstOf(arriving, ({ owner }) => {
    const mock = model.get(Stubs).mockBelow(owner, wired);
    const message = `A test mocks the file of ${owner.name}, whose dependencies ${wired.name} would have to name.`;
    const moves = arriving.filter((move) => move.owner === owner);
    return mock && { ...blocked('manual-construction', message, mock.file, mock), moves };
  });
}

/** An automock keeps the constructor's length and loses its tokens. With a length today, no container is building it. */
export function automockFailure(model: Model, container: Container, wired: WiredClass): Failure | undefined {
  const first = wired.facts.ctor?.fn?.parameters.at(0);
  if (!container.checksLength || (first && !first.initializer && !first.isRest)) return undefined;
  const mock = model.get(Stubs).builtAutomock(wired, container);
  const message = `A test automocks ${wired.name}, and ${container.label} would refuse a mock with parameters. Give the mock a factory, or bind a double.`;
  return mock && blocked('manual-construction', message, mock.file, mock);
}

/** A built-in base such as `Transform` has parameters that cannot be restated, and a new constructor would drop them. */
export function droppedArgumentsFailure(model: Model, wired: WiredClass, restated: number): Failure | undefined {
  const { facts, name } = wired;
  const call =
    facts.base && !facts.ctor ? callsOfInherited(model, wired).find(({ args }) => args.length > restated) : undefined;
  const message = `${name} hands this call's arguments to a built-in class, and a new constructor would not.`;
  return call && blocked('unreadable-base', message, call.file, call);
}

export function spreadFailure({ facts, file, name }: WiredClass): Failure | undefined {
  const call = facts.ctor?.superCalls.find(({ args }) => args.some(({ kind }) => kind === 'spread'));
  return call && blocked('constructor-shape', `${name} spreads its arguments into super.`, file, call);
}

/** Above a constructor of its own, an unreadable base matters only where its tokens can beat the class's. */
export function unknownBaseFailure(
  model: Model,
  container: Container,
  wired: WiredClass,
  known: Slot[],
): Failure | undefined {
  const { hierarchy } = model;
  if (hierarchy.isFullyKnown(wired)) return undefined;
  const base = wired.facts.base;
  if (base?.kind === 'name' && base.binding?.kind === 'parameter')
    return blocked('mixin', `${wired.name} is a mixin, so it must accept any base's arguments.`);
  const { baseTokens } = container;
  const areAllBare =
    known.length > 0 && known.every(({ origin }) => !isMove(origin) && origin.annotations.length === 0);
  if (baseTokens !== 'always' && !(baseTokens === 'as-a-whole' && areAllBare)) return undefined;
  const message = `A base class of ${wired.name} cannot be read, and its parameter tokens could take effect here.`;
  return doubt(blocked('unreadable-base', message, wired.file, base));
}

/** A parameter with no token may be getting an unreadable base's by its index, so that index must stay. */
export function shiftFailure(
  model: Model,
  container: Container,
  wired: WiredClass,
  layout: Slot[],
  known: Slot[],
): Failure | undefined {
  if (container.baseTokens !== 'per-index' || model.hierarchy.isFullyKnown(wired)) return undefined;
  const shifted = known.find((slot, index) => layout[index] !== slot && !isMove(slot.origin) && !slot.origin.injected);
  const message = `A base class of ${wired.name} cannot be read, and may decide what ${shifted?.name} receives.`;
  return shifted && doubt(blocked('unreadable-base', message, wired.file, wired.facts.base));
}

export function mismatchFailure(
  { label }: Pick<Container, 'label'>,
  { name, file, facts }: WiredClass,
  mismatch: Slot | 'all' | undefined,
): Failure {
  const what =
    typeof mismatch === 'object' ? `pass something else for ${mismatch.name} to` : 'no longer be able to build';
  const reason = facts.base ? 'inheritance' : 'constructor-shape';
  return {
    ...blocked(reason, `${label} would ${what} ${name}.`, file, facts.ctor ?? facts.nameRange),
    moves: typeof mismatch === 'object' && mismatch.isNew ? movesOf([mismatch]) : undefined,
  };
}

/** A parameter that does not repeat its default needs a type. */
export function untypedFailure({ name, file, facts }: WiredClass, slots: Slot[]): Failure | undefined {
  const slot = slots.find(
    ({ role, type, origin }) =>
      (role === 'passed' || (isMove(origin) && origin.delivery !== 'property')) &&
      !type &&
      (isMove(origin) ? origin.field : origin.parameter)?.initializer,
  );
  if (!slot) return undefined;
  const message = `${name} would have to restate the type of ${slot.name}, which ${slot.origin.owner.name} infers from a default.`;
  return { ...blocked('unreachable-name', message, file, facts), moves: slot.isNew ? movesOf([slot]) : undefined };
}

/** Whether the class's file can write every type and token that it would gain. */
export function spellingFailure(scope: Scope, signature: Signature): Failure | undefined {
  const { owner, slots } = signature;
  const accesses = scope.model.get(Accesses);
  return firstOf(slots, (slot): Failure | undefined => {
    const moves = slot.isNew ? movesOf([slot]) : undefined;
    const isPassed = slot.role === 'passed';
    const decorators = [
      ...(slot.role === 'written' ? [] : (slot.decorators ?? [])),
      ...(slot.repair?.decorators ?? []),
    ];
    if (owner.facts.isExpression && decorators.length > 0) {
      return blocked(
        'constructor-shape',
        `${owner.name} is a class expression, whose parameters cannot have decorators.`,
        owner.file,
        owner.facts,
      );
    }
    const hidden = slot.role === 'written' ? undefined : hiddenQuery(slot, slots);
    if (hidden) {
      const message = `The type of ${slot.name} names ${hidden}, which a parameter of ${owner.name} would hide.`;
      return { ...blocked('unreachable-name', message, owner.file, owner.facts.ctor), moves };
    }
    if (
      isPassed &&
      (!slot.decorators ||
        [...decorators.flat(), ...(slot.type?.code ?? [])].some((part) => isCaptured(owner, part)) ||
        slot.decorators.some((code) => usesPrivateStatic(scope.model, code)))
    ) {
      return {
        ...blocked(
          'unreachable-name',
          `${owner.name} cannot restate the type or token of ${slot.name}.`,
          owner.file,
          owner.facts,
        ),
        moves,
      };
    }
    if (isPassed && crossesEncodings(owner, slot)) {
      const message = `The type or token of ${slot.name} is not plain ASCII, and its file or that of ${owner.name} is saved in a legacy encoding.`;
      return { ...blocked('unreachable-name', message, owner.file, owner.facts), moves };
    }
    const recorded = recordingBlocker(scope.model, signature, slot);
    if (recorded) return { ...recorded, moves };
    const typeParts = isPassed ? (slot.type?.code ?? []) : [];
    const blocker = firstOf([...decorators.flat(), ...typeParts], (part) => {
      const access =
        typeof part === 'string' ? undefined : accesses.to(part, owner.file, part === recordedPart(slot.type));
      if (isBlocker(access)) return access;
      const unexported = access?.kind === 'import' ? access.unexported : undefined;
      return unexported && outsideBlocker(scope, `The declaration of ${unexported.name}`, unexported.file, unexported);
    });
    return blocker && { ...blocker, moves };
  });
}

/** The compiler reads legacy bytes as broken UTF-8, so a copied string could become another one. */
function crossesEncodings({ file }: WiredClass, { origin, decorators = [], type }: Slot): boolean {
  const text = plainText([...decorators.flat(), ...(type?.code ?? [])]);
  const files = [file, origin.owner.file];
  return files[0] !== files[1] && /\P{ASCII}/u.test(text) && files.some(({ path }) => hasLegacyBytes(path));
}

/** In a constructor, `typeof config` means its parameter of that name. */
function hiddenQuery({ type }: Slot, slots: Slot[]): string | undefined {
  const queried = (type?.code ?? []).flatMap((part) => (isName(part) && part.isQuery ? part.name : []));
  return queried.find((each) => slots.some(({ role, name }) => role === 'written' && name === each));
}

/** Whether a name would mean something else inside this class: a type parameter, or a local of a block around it. */
function isCaptured({ facts, file }: WiredClass, part: Part): boolean {
  if (!isName(part)) return false;
  if (facts.typeParameters.some(({ binding }) => binding.name === part.name && binding !== part.binding)) return true;
  if (facts.binding?.topLevel) return false;
  return occurrencesOf(file, part.name).some((node) => {
    const variable = treeOf(file).variableOf(node);
    const block = variable?.scope.block as Node | undefined;
    const isMeant = part.file === file && variable?.identifiers.some(({ range }) => range[0] === part.binding?.start);
    return block !== undefined && block.type !== 'Program' && contains(block, facts.body.start) && !isMeant;
  });
}
