// Works out one class's constructor, given its parent's and its own moves.
import type { InjectionPoint, WiredClass } from '../../wiring/classes';
import type { Container } from '../../wiring/containers/description';
import type { ClassShape } from '../../wiring/containers/shapes';
import { Graph } from '../../wiring/graph/graph';
import { Registrations } from '../../wiring/graph/registrations';
import { type Blocker, blocked, firstOf, isBlocker } from '../blocker';
import { Accesses } from '../code/access';
import { usesPrivateStatic } from '../code/decorators';
import type { Move } from '../moves/move';
import { type Scope, callerBlocker, constructorBlocker, isOnlyBuiltByTests, outsideBlocker } from './class-checks';
import { BuildOrder, memberOrder } from './build-order';
import { layoutsOf } from './layouts';
import { unusedContainer } from './leftovers';
import { Sites } from './sites';
import { type Signature, type Slot, inheritedSlots, isMove, ownSlot, passedSlot, writtenSlot } from './slots';
import { type Arrival, WiringCheck } from './wiring-check';

export interface Failure extends Blocker {
  /** The moves to give up. Where it is absent, any of those that reach the class may be at fault. */
  moves?: Move[];
}

const movesOf = (slots: Slot[]): Move[] => slots.flatMap(({ origin }) => (isMove(origin) ? [origin] : []));

export class SignaturePlanner {
  private readonly check: WiringCheck;

  constructor(
    private readonly scope: Scope,
    private readonly container: Container,
  ) {
    this.check = new WiringCheck(scope.model, container);
  }

  /** `parent` is the parent's new signature, where it has changed. */
  plan(wired: WiredClass, parent: Signature | undefined, moves: Move[]): Signature | Failure {
    const { model } = this.scope;
    const inherited = parent?.slots.map((slot) => passedSlot(slot, wired, parent.owner)) ?? [];
    const arriving = movesOf(inherited.filter(({ isNew }) => isNew));
    const parentShape = model.hierarchy.parentShape(wired, (each) =>
      parent ? parent.shape : model.hierarchy.shapeOf(each),
    );
    const draft = { owner: wired, parent, passes: [] };
    if (moves.length === 0 && arriving.length === 0) return this.unchanged(wired, parent!, parentShape);

    const failure =
      callerBlocker(this.scope, wired, [...moves, ...arriving]) ??
      this.setterFailure(wired, [...moves, ...arriving]) ??
      this.skippedFailure(wired, arriving, moves);
    if (failure) return failure;
    const today = this.check.today(wired);
    const isBuilt = this.isBuilt(wired);
    if (!wired.facts.ctor && moves.length === 0) {
      const { shape, mismatch } = this.check.propose(
        wired,
        parentShape,
        inherited,
        false,
        this.expectation(inherited, today),
      );
      if (!mismatch || !today || !isBuilt) return { ...draft, kind: 'inherited', slots: inherited, shape };
    }
    const blocker = constructorBlocker(this.scope, wired);
    if (blocker) return blocker;
    if (moves.length === 0 && isOnlyBuiltByTests(model, wired)) {
      // Nothing injects into it, so its `super` call passes placeholders and its own callers stay as they are.
      const shape = model.hierarchy.withParent(wired, parentShape);
      return (
        this.spreadFailure(wired) ?? { ...draft, kind: 'extended', slots: wired.parameters!.map(writtenSlot), shape }
      );
    }
    return this.withConstructor(wired, parent, parentShape, inherited, moves, isBuilt ? today : undefined, today);
  }

  /** Below a class that takes no new parameters, only tokens that leak by index can make a difference. */
  private unchanged(wired: WiredClass, parent: Signature, parentShape: ClassShape | undefined): Signature | Failure {
    const slots =
      wired.parameters?.map(writtenSlot) ?? parent.slots.map((slot) => passedSlot(slot, wired, parent.owner));
    const shape = this.scope.model.hierarchy.withParent(wired, parentShape);
    if (this.isBuilt(wired) && !this.check.isUnaffected(wired, shape)) return this.mismatchFailure(wired, 'all');
    return { owner: wired, parent, passes: [], kind: 'inherited', slots, shape };
  }

  private withConstructor(
    wired: WiredClass,
    parent: Signature | undefined,
    parentShape: ClassShape | undefined,
    inherited: Slot[],
    moves: Move[],
    binding: Arrival[] | undefined,
    today: Arrival[] | undefined,
  ): Signature | Failure {
    const { model } = this.scope;
    const above = parent || wired.facts.ctor ? inherited : inheritedSlots(model, wired);
    if (isBlocker(above)) return above;
    const all = wired.parameters?.map(writtenSlot) ?? above.filter(({ isNew }) => !isNew);
    const expected = this.expectation(all, today);
    const dropped = unusedContainer(model, wired, moves);
    const own = moves.filter(({ point }) => !point || point !== dropped).map(ownSlot);
    const successor = dropped?.parameter && own.find(({ origin }) => (origin as Move).lookups);
    if (successor) successor.replaces = dropped;
    const known = (wired.facts.ctor ? all : this.withoutUnused(wired, all, expected)).map((slot) =>
      slot.origin === dropped ? successor! : slot,
    );

    const passes: (Slot | undefined)[] = [];
    for (const slot of above) {
      const passed = slot.isNew
        ? this.carrier(wired, slot, own, known, expected)
        : wired.facts.ctor || !known.includes(slot)
          ? undefined
          : slot;
      if (isBlocker(passed)) return { ...passed, moves: movesOf([slot]) };
      passes.push(passed);
    }
    const added = [...new Set([...passes.filter((slot): slot is Slot => slot?.isNew ?? false), ...own])].filter(
      (slot) => slot !== successor,
    );
    const failure = (parent && this.spreadFailure(wired)) ?? this.unknownBaseFailure(wired, known);
    if (failure) return failure;

    let first: Signature | Failure | undefined;
    for (const layout of layoutsOf(
      known,
      added,
      this.parentOrder(wired, above, passes, known),
      (slot) => expected(slot) !== 'nothing',
      () => memberOrder(model, wired, this.container),
    )) {
      const copies = new Map(layout.map((slot) => [slot, { ...slot }]));
      const originals = new Map([...copies].map(([slot, copy]) => [copy, slot]));
      const slots = [...copies.values()];
      const { shape, mismatch } = this.check.propose(wired, parentShape, slots, true, (slot) =>
        expected(originals.get(slot)!),
      );
      const kind = wired.facts.ctor ? 'extended' : 'created';
      const signature: Signature = {
        owner: wired,
        parent,
        kind,
        slots,
        shape,
        dropped,
        passes: passes.map((slot) => slot && copies.get(slot)),
      };
      const outcome =
        mismatch && binding
          ? this.mismatchFailure(wired, mismatch)
          : (this.shiftFailure(wired, layout, known) ??
            (binding && model.get(BuildOrder).swapFailure(wired, this.container, slots)) ??
            this.spellingFailure(signature) ??
            signature);
      if (!mismatch && !isBlocker(outcome)) return outcome;
      first ??= outcome;
    }
    return first!;
  }

  private expectation(slots: Slot[], today: Arrival[] | undefined): (slot: Slot) => Arrival {
    const known = slots.filter(({ isNew }) => !isNew);
    return (slot) => {
      const { origin } = slot;
      const own = { origin, byType: false, optional: origin.request.optional ?? false };
      if (slot.isNew) return own;
      if (today) return today[known.indexOf(slot)] ?? 'nothing';
      return origin.request.unmanaged ? 'nothing' : own;
    };
  }

  /** A new constructor leaves out an inherited optional parameter that nobody fills. */
  private withoutUnused(wired: WiredClass, slots: Slot[], expected: (slot: Slot) => Arrival): Slot[] {
    const { model } = this.scope;
    const needed = slots.findLastIndex((slot) => !slot.isOmissible || expected(slot) !== 'nothing') + 1;
    if (needed === slots.length) return slots;
    const heirs = [wired];
    for (const each of heirs) if (each === wired || !each.facts.ctor) heirs.push(...model.hierarchy.childrenOf(each));
    const calls = heirs.flatMap(
      (each) =>
        each.facts.ctor?.superCalls ??
        model
          .get(Sites)
          .of(each)
          .flatMap(({ call }) => call ?? []),
    );
    const counts = calls.map(({ args }) => (args.some(({ kind }) => kind === 'spread') ? slots.length : args.length));
    return slots.slice(0, Math.max(needed, ...counts));
  }

  /** The slot that hands a parent's new parameter its value: a member injected again, an equal parameter, or a new one. */
  private carrier(
    wired: WiredClass,
    slot: Slot,
    own: Slot[],
    known: Slot[],
    expected: (slot: Slot) => Arrival,
  ): Slot | Blocker {
    const move = slot.origin as Move;
    const again = own.find(({ origin }) => move.point && (origin as Move).point && origin.name === move.name);
    if (again) return again;
    const registrations = move.request.token ? this.scope.model.get(Registrations).ofToken(move.request.token) : [];
    const isShared =
      registrations.length > 0 && registrations.every(({ kind, scope }) => kind === 'value' || scope === 'singleton');
    const typeText = ({ type }: Slot): string | undefined =>
      type?.code.map((part) => (typeof part === 'string' ? part : part.name)).join('');
    const written = known.filter(({ role }) => role === 'written');
    const equal = written.find(
      (each) =>
        isShared &&
        each.isOmissible === slot.isOmissible &&
        !(each.origin as InjectionPoint).parameter!.initializer &&
        typeText(each) === typeText(slot) &&
        this.check.isSame(expected(each), expected(slot)),
    );
    const namesake = written.find(
      ({ origin, name }) => name === move.target && (origin as InjectionPoint).parameter!.isProperty,
    );
    if (namesake && namesake !== equal) {
      return blocked(
        'redeclared',
        `${wired.name} has a parameter property ${move.target}, which the injection overwrites today.`,
        wired.file,
        namesake.origin as InjectionPoint,
      );
    }
    return equal ?? slot;
  }

  /** For each of the parent's parameters, the slot whose value it gets. */
  private parentOrder(
    wired: WiredClass,
    above: Slot[],
    passes: (Slot | undefined)[],
    known: Slot[],
  ): (Slot | undefined)[] {
    const args = wired.facts.ctor?.superCalls[0]?.args;
    if (!args) return passes;
    const passedAs = (index: number): Slot | undefined => {
      const arg = args.at(index);
      return known.find(
        ({ origin }) => arg?.kind === 'name' && arg.binding === (origin as InjectionPoint).parameter!.binding,
      );
    };
    let index = 0;
    return above.length > 0
      ? above.map((slot, at) => (slot.isNew ? passes[at] : passedAs(index++)))
      : args.map((_, at) => passedAs(at));
  }

  private isBuilt(wired: WiredClass): boolean {
    const { model } = this.scope;
    if (
      model
        .get(Registrations)
        .ofClass(wired)
        .some(({ kind }) => kind === 'class')
    )
      return true;
    return (
      !wired.facts.isAbstract &&
      !isOnlyBuiltByTests(model, wired) &&
      (wired.marking.managed === true ||
        model.hierarchy.childrenOf(wired).length === 0 ||
        model.get(Graph).isBuilt(wired))
    );
  }

  /** A subclass that does not get its base's member today must not start to. */
  private skippedFailure(wired: WiredClass, arriving: Move[], own: Move[]): Failure | undefined {
    const { hierarchy } = this.scope.model;
    if (arriving.length === 0 || !this.isBuilt(wired)) return undefined;
    const chain = [wired, ...hierarchy.ancestors(wired)];
    const shape = hierarchy.shapeOf(wired);
    const moves = arriving.filter(
      (move) =>
        move.point &&
        !own.some(({ name }) => name === move.name) &&
        !this.container.inheritsMembers(shape, chain.indexOf(move.owner)),
    );
    const message = `${wired.name} does not ask for its base's injections, so the member is undefined there today and a parameter would change that.`;
    return moves.length > 0
      ? { ...blocked('inheritance', message, wired.file, wired.facts.nameRange), moves }
      : undefined;
  }

  private setterFailure(wired: WiredClass, reaching: Move[]): Failure | undefined {
    const moves = reaching.filter(({ delivery, kind }) => delivery === 'setter' || kind === 'lookup');
    const site = moves.length > 0 ? this.scope.model.get(Sites).of(wired).at(0) : undefined;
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

  private spreadFailure({ facts, file, name }: WiredClass): Failure | undefined {
    const call = facts.ctor?.superCalls.find(({ args }) => args.some(({ kind }) => kind === 'spread'));
    return call && blocked('constructor-shape', `${name} spreads its arguments into super.`, file, call);
  }

  /** Above a constructor of its own, an unreadable base matters only where its tokens can beat the class's. */
  private unknownBaseFailure(wired: WiredClass, known: Slot[]): Failure | undefined {
    const { hierarchy } = this.scope.model;
    if (hierarchy.isFullyKnown(wired)) return undefined;
    const base = wired.facts.base;
    if (base?.kind === 'name' && base.binding?.kind === 'parameter')
      return blocked('mixin', `${wired.name} is a mixin, so it must accept any base's arguments.`);
    const { baseTokens } = this.container;
    const areAllBare =
      known.length > 0 && known.every(({ origin }) => !isMove(origin) && origin.annotations.length === 0);
    if (baseTokens !== 'always' && !(baseTokens === 'as-a-whole' && areAllBare)) return undefined;
    return blocked(
      'unreadable-base',
      `A base class of ${wired.name} cannot be read, and its parameter tokens could take effect here.`,
      wired.file,
      base,
    );
  }

  /** A parameter with no token may be getting an unreadable base's by its index, so that index must stay. */
  private shiftFailure(wired: WiredClass, layout: Slot[], known: Slot[]): Failure | undefined {
    if (this.container.baseTokens !== 'per-index' || this.scope.model.hierarchy.isFullyKnown(wired)) return undefined;
    const shifted = known.find(
      (slot, index) => layout[index] !== slot && !isMove(slot.origin) && !slot.origin.injected,
    );
    return (
      shifted &&
      blocked(
        'unreadable-base',
        `A base class of ${wired.name} cannot be read, and may decide what ${shifted.name} receives.`,
        wired.file,
        wired.facts.base,
      )
    );
  }

  private mismatchFailure({ name, file, facts }: WiredClass, mismatch: Slot | 'all' | undefined): Failure {
    const { label } = this.container;
    const what =
      typeof mismatch === 'object' ? `pass something else for ${mismatch.name} to` : 'no longer be able to build';
    const reason = facts.base ? 'inheritance' : 'constructor-shape';
    return {
      ...blocked(reason, `${label} would ${what} ${name}.`, file, facts.ctor ?? facts.nameRange),
      moves: typeof mismatch === 'object' && mismatch.isNew ? movesOf([mismatch]) : undefined,
    };
  }

  /** Whether the class's file can write every type and token that it would gain. */
  private spellingFailure({ owner, slots }: Signature): Failure | undefined {
    const accesses = this.scope.model.get(Accesses);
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
      const isUntyped =
        !slot.type && (isMove(slot.origin) ? slot.origin.field?.initializer : slot.origin.parameter!.initializer);
      if (
        isPassed &&
        (!slot.decorators || isUntyped || slot.decorators.some((code) => usesPrivateStatic(this.scope.model, code)))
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
      const typeParts = isPassed ? (slot.type?.code ?? []) : [];
      const blocker = firstOf([...decorators.flat(), ...typeParts], (part) => {
        const access =
          typeof part === 'string'
            ? undefined
            : accesses.to(part, owner.file, owner.metadata !== false && part === typeParts[0]);
        if (isBlocker(access)) return access;
        const unexported = access?.kind === 'import' ? access.unexported : undefined;
        return (
          unexported && outsideBlocker(this.scope, `The declaration of ${unexported.name}`, unexported.file, unexported)
        );
      });
      return blocker && { ...blocker, moves };
    });
  }
}
