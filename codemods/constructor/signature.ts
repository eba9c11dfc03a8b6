// Works out one class's constructor, given its parent's and its own moves.
import type { WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import type { ClassShape } from '../../wiring/containers/shapes';
import { isBlocker } from '../verdicts/blocker';
import type { Move } from './move';
import { BuildOrder } from './build-order';
import { memberOrder } from '../../wiring/analysis/builders';
import { type Scope, callerBlocker, constructorBlocker, isBuilt, isOnlyBuiltByTests, weighed } from './class-checks';
import {
  type Failure,
  automockFailure,
  droppedArgumentsFailure,
  inferenceFailure,
  mismatchFailure,
  mockedBaseFailure,
  placeholderFailure,
  shiftFailure,
  skippedFailure,
  spellingFailure,
  spreadFailure,
  unknownBaseFailure,
  untypedFailure,
} from './failures';
import { carrier, parentOrder, withoutUnused } from './forwarding';
import { searchLayouts, usualLayouts } from './layouts';
import { unusedContainer } from './leftovers';
import { ClassUses } from '../../wiring/analysis/class-uses';
import {
  type Signature,
  type Slot,
  inheritedSlots,
  movesOf,
  newMoves,
  ownSlot,
  passedSlot,
  writtenSlots,
} from './slots';
import { versionFailure } from './version-checks';
import type { Arrival } from './slot-tokens';
import { WiringCheck } from './wiring-check';

interface Task {
  wired: WiredClass;
  parent: Signature | undefined;
  parentShape: ClassShape | undefined;
  /** The changed parent's slots. */
  inherited: Slot[];
  moves: Move[];
  today: Arrival[] | undefined;
  /** Otherwise the container never builds the class, and the best order will do even if none is right. */
  mustMatch: boolean;
}

/** A constructor's parameters, before their order is settled. */
interface Draft extends Pick<Signature, 'passes' | 'dropped'> {
  known: Slot[];
  expected: (slot: Slot) => Arrival;
}

interface Trial {
  outcome: Signature | Failure;
  works: boolean;
  /** The first slot that would receive something else, or `Infinity`. */
  wrongAt: number;
}

const DEPENDS_ON_ORDER = new Set<Failure['reason']>(['inheritance', 'constructor-shape', 'construction-order']);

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
    const planned = this.findSignature(wired, parent, moves);
    return isBlocker(planned) ? planned : (versionFailure(this.scope.model, this.container, planned) ?? planned);
  }

  private findSignature(wired: WiredClass, parent: Signature | undefined, moves: Move[]): Signature | Failure {
    const { model } = this.scope;
    const inherited = parent?.slots.map((slot) => passedSlot(slot, wired, parent.owner)) ?? [];
    const arriving = newMoves(inherited);
    const above = model.hierarchy.heritageOf(wired).parent;
    const parentShape = model.hierarchy.parentShape(wired, above && (parent?.shape ?? model.hierarchy.shapeOf(above)));
    const draft = { owner: wired, parent, passes: [] };
    if (moves.length === 0 && arriving.length === 0) return this.unchanged(wired, parent!, parentShape);

    const failure =
      callerBlocker(this.scope, wired, [...moves, ...arriving]) ??
      this.check.unseenBuildBlocker(wired) ??
      placeholderFailure(model, wired, [...moves, ...arriving]) ??
      inferenceFailure(model, wired, [...moves, ...arriving]) ??
      skippedFailure(model, this.container, wired, arriving, moves);
    if (failure) return failure;
    const today = this.check.today(wired);
    const isBound = isBuilt(model, wired);
    if (!wired.facts.ctor && moves.length === 0) {
      const { shape, mismatch } = this.check.propose(
        wired,
        parentShape,
        inherited,
        false,
        this.expectation(inherited, today),
      );
      const order = model.get(BuildOrder);
      const isRight = (): boolean =>
        !mismatch &&
        !order.surplusFailure(wired, this.container, today!.slice(inherited.length - arriving.length)) &&
        !order.swapFailure(wired, this.container, inherited);
      if (!today || !isBound || isRight()) return { ...draft, kind: 'inherited', slots: inherited, shape };
    }
    const blocker =
      constructorBlocker(this.scope, wired) ??
      mockedBaseFailure(model, wired, arriving) ??
      automockFailure(model, this.container, wired);
    if (blocker) return blocker;
    if (moves.length === 0 && isOnlyBuiltByTests(model, wired)) {
      // Nothing injects into it, so its `super` call passes placeholders and its own callers stay as they are.
      const shape = model.hierarchy.withParent(wired, parentShape);
      return spreadFailure(wired) ?? { ...draft, kind: 'extended', slots: writtenSlots(model, wired)!, shape };
    }
    // A parameter that is there is also passed up where it is equal, unless a test or subclass may give it another value.
    const mayShare =
      arriving.length > 0 &&
      model.hierarchy.childrenOf(wired).length === 0 &&
      model.get(ClassUses).of(wired).length === 0;
    const task = { wired, parent, parentShape, inherited, moves, today, mustMatch: isBound && today !== undefined };
    const planned = this.withConstructor(task, mayShare ? ['written'] : []);
    if (!mayShare || !isBlocker(planned)) return planned;
    const apart = this.withConstructor(task, []);
    const together = isBlocker(apart) ? this.withConstructor(task, ['written', 'own', 'passed']) : apart;
    return isBlocker(together) ? apart : together;
  }

  /** Below a class that takes no new parameters, only tokens that leak by index can make a difference. */
  private unchanged(wired: WiredClass, parent: Signature, parentShape: ClassShape | undefined): Signature | Failure {
    const slots =
      writtenSlots(this.scope.model, wired) ?? parent.slots.map((slot) => passedSlot(slot, wired, parent.owner));
    const shape = this.scope.model.hierarchy.withParent(wired, parentShape);
    const affected = isBuilt(this.scope.model, wired) && this.check.affectedBuilder(wired, shape);
    if (affected) return mismatchFailure(affected, wired, 'all');
    return { owner: wired, parent, passes: [], kind: 'inherited', slots, shape };
  }

  /** `shared` are the roles of the slots that may also be passed up, in place of an equal new one. */
  private withConstructor(task: Task, shared: Slot['role'][]): Signature | Failure {
    const { wired, parent, inherited, moves, today, mustMatch } = task;
    const { model } = this.scope;
    const above = parent || wired.facts.ctor ? inherited : inheritedSlots(model, wired);
    if (isBlocker(above)) return above;
    const all = writtenSlots(model, wired) ?? above.filter(({ isNew }) => !isNew);
    const expected = this.expectation(all, today);
    const dropped = unusedContainer(model, wired, moves);
    const own = moves.filter(({ point }) => !point || point !== dropped).map((move) => ownSlot(model, move));
    const successor = dropped?.parameter && own.find(({ origin }) => (origin as Move).lookups);
    if (successor) successor.replaces = dropped;
    const known = (wired.facts.ctor ? all : withoutUnused(model, wired, all, expected)).map((slot) =>
      slot.origin === dropped ? successor! : slot,
    );

    const passes: (Slot | undefined)[] = [];
    for (const slot of above) {
      const passed = slot.isNew
        ? carrier(
            model,
            wired,
            slot,
            [...own, ...passes.filter((each): each is Slot => each?.isNew ?? false)],
            known,
            (each) => shared.includes(each.role) && this.check.isSame(expected(each), expected(slot)),
          )
        : wired.facts.ctor || !known.includes(slot)
          ? undefined
          : slot;
      if (isBlocker(passed)) return { ...passed, moves: movesOf([slot]) };
      passes.push(passed);
    }
    const added = [...new Set([...passes.filter((slot): slot is Slot => slot?.isNew ?? false), ...own])].filter(
      (slot) => slot !== successor,
    );
    const failure =
      (parent && spreadFailure(wired)) ??
      droppedArgumentsFailure(model, wired, all.length) ??
      weighed(this.scope, unknownBaseFailure(model, this.container, wired, known), [
        ...moves,
        ...newMoves(inherited),
      ]) ??
      untypedFailure(wired, [...known, ...added]) ??
      (mustMatch ? model.get(BuildOrder).surplusFailure(wired, this.container, today!.slice(all.length)) : undefined);
    if (failure) return failure;

    const draft = { known, passes, dropped, expected };
    let first: Signature | Failure | undefined;
    for (const layout of usualLayouts(
      known,
      added,
      parentOrder(wired, above, passes, known),
      (slot) => expected(slot) !== 'nothing',
      () => memberOrder(model, wired, this.container),
    )) {
      const { outcome, works } = this.tryLayout(task, draft, layout);
      if (works) return outcome;
      first ??= outcome;
    }
    // Any order will do for a class that is never built, unless one that is built inherits its constructor.
    const isHandedDown = model.hierarchy.childrenOf(wired).some((child) => !child.facts.ctor && isBuilt(model, child));
    if (isBlocker(first) ? !DEPENDS_ON_ORDER.has(first.reason) : !isHandedDown || !today) return first!;
    const found = searchLayouts(known, added, (layout) => {
      const { outcome, works, wrongAt } = this.tryLayout(task, draft, layout);
      return works ? outcome : wrongAt;
    });
    return found ?? first!;
  }

  private tryLayout({ wired, parent, parentShape, mustMatch }: Task, draft: Draft, layout: Slot[]): Trial {
    const { model } = this.scope;
    const { known, passes, dropped, expected } = draft;
    const slots = layout.map((slot): Slot => ({ ...slot, repair: undefined }));
    const order = model.get(BuildOrder);
    const { shape, mismatch, builder, surplus, blocker } = this.check.propose(wired, parentShape, slots, true, (slot) =>
      expected(layout[slots.indexOf(slot)]),
    );
    const signature: Signature = {
      owner: wired,
      parent,
      kind: wired.facts.ctor ? 'extended' : 'created',
      slots,
      shape,
      dropped,
      passes: passes.map((slot) => slot && slots[layout.indexOf(slot)]),
    };
    const outcome =
      mismatch && mustMatch
        ? (blocker ?? mismatchFailure(builder, wired, mismatch))
        : (weighed(this.scope, shiftFailure(model, this.container, wired, layout, known), newMoves(layout)) ??
          (mustMatch
            ? (order.repeatFailure(wired, surplus) ?? order.swapFailure(wired, this.container, slots))
            : undefined) ??
          spellingFailure(this.scope, signature) ??
          signature);
    const wrongAt = typeof mismatch === 'object' ? slots.indexOf(mismatch) : Infinity;
    return { outcome, works: !mismatch && !isBlocker(outcome), wrongAt };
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
}
