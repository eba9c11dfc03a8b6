// Asks the container what a proposed constructor would receive, and compares that with today.
import type { WiredClass } from '../../wiring/model/classes';
import { Stubs } from '../../wiring/analysis/stubs';
import type { Container } from '../../wiring/containers/description';
import { type Argument, type ClassShape, type ParameterShape, recordsTypes } from '../../wiring/containers/shapes';
import { tokenOf } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { isOnlyCalledBySuper, recordingMarker } from './abstract-bases';
import { isRetyped } from './recorded-types';
import { type Arrival, type Origin, repairSlot, slotShape } from './slot-tokens';
import { type Slot, firstTrailing, isMove } from './slots';
import { toolchainBlocker } from './toolchain';
import { toolchainOf } from '../../wiring/analysis/toolchain';
import type { Blocker } from '../verdicts/blocker';

/** What a planned parameter asks for, where the container goes by its decorators and where by its type. */
type Meaning = Record<'byToken' | 'byType', { origin: Origin; byType: boolean; isRetyped: boolean }>;

export interface Proposal {
  shape: ClassShape;
  /** The first slot that would receive something else; `all` where the container would refuse the class. */
  mismatch: Slot | 'all' | undefined;
  /** The container, or the test bed, that the mismatch is of. */
  builder: { label: string };
  /** Set where only a compiler that records no types has the mismatch. */
  blocker?: Blocker;
  /** What is resolved past the last parameter, and dropped. */
  surplus: Arrival[];
}

export class WiringCheck {
  private readonly meanings = new Map<ParameterShape, Meaning>();

  constructor(
    private readonly model: Model,
    private readonly container: Container,
  ) {}

  /** What the class's constructor receives today. Undefined where the container cannot build it. */
  today(wired: WiredClass): Arrival[] | undefined {
    return this.arrivals(wired, this.model.hierarchy.shapeOf(wired));
  }

  /** Adds tokens to the slots that need one. `hasConstructor` is false for a class that inherits these slots. */
  propose(
    wired: WiredClass,
    parent: ClassShape | undefined,
    slots: Slot[],
    hasConstructor: boolean,
    expected: (slot: Slot) => Arrival,
  ): Proposal {
    const { compilers } = toolchainOf(this.model, wired.file);
    const injectsByType = (): boolean =>
      [...wired.members, ...(wired.parameters ?? [])].some(({ request }) => request.by === 'type');
    const moved = slots.flatMap(({ origin, role }) => (role === 'own' && isMove(origin) ? [origin.name] : []));
    const base = this.model.hierarchy.withParent(wired, parent, moved);
    const repair = (slot: Slot): boolean => repairSlot(this.model, this.container, slot, expected(slot), wired);
    // A base that cannot be read may have a token at any index.
    const isUncertain =
      wired.marking.replacesTypes ||
      (this.container.baseTokens !== 'never' && !this.model.hierarchy.isFullyKnown(wired));
    if (hasConstructor && isUncertain) {
      for (const slot of slots) if (slot.isNew) repair(slot);
    }
    const trailing = firstTrailing(slots);
    const retyped = slots.map((slot, index) => hasConstructor && isRetyped(this.model, wired, slot, index >= trailing));
    const wanted = slots.map(expected);
    const isUnread = hasConstructor && isOnlyCalledBySuper(this.model, wired);
    // A moved member's type stays recorded in any case, so that the file goes on loading that type's module.
    const mustRecord = hasConstructor && (!isUnread || moved.length > 0);
    let { decorated } = base;
    for (;;) {
      const shape: ClassShape = {
        ...base,
        decorated,
        metadata: wired.metadata ?? (compilers.some(({ metadata }) => metadata) || injectsByType()),
        parameters: hasConstructor ? slots.map((slot, index) => this.plannedShape(slot, retyped[index])) : undefined,
      };
      const args = this.arrivals(wired, shape);
      const wrong = slots.filter(
        (slot, index) => !args || !this.serves(args[index] ?? 'nothing', expected(slot), wanted),
      );
      const lacksTypes = shape.metadata && !recordsTypes(shape) && wrong.some((slot) => usesType(expected(slot)));
      if (mustRecord && lacksTypes && recordingMarker(this.model, this.container, wired)) {
        decorated = true;
        continue;
      }
      const repaired = hasConstructor && wrong.filter(repair).length > 0;
      if (repaired) continue;
      const hasRest = slots.some(({ origin }) => !isMove(origin) && origin.parameter!.isRest);
      const surplus = args?.slice(slots.length) ?? [];
      const isHarmless = hasRest
        ? this.isSameSurplus(wired, surplus)
        : surplus.every(
            (arrival) =>
              this.wasResolved(wired, arrival, slots) || slots.some((slot) => this.isSame(expected(slot), arrival)),
          );
      const mismatch = !args || !isHarmless ? 'all' : wrong.at(0);
      const blocker = mismatch || !shape.metadata ? undefined : this.untypedBlocker(wired);
      const untyped = blocker ? this.wrongWithoutTypes(wired, shape, slots, expected) : [];
      const mendable = hasConstructor ? untyped.filter((slot) => !isByType(expected(slot))) : [];
      if (mendable.filter(repair).length > 0) continue;
      if (untyped.length > 0) return { shape, surplus, mismatch: 'all', builder: this.container, blocker };
      const inTests = mismatch ? undefined : this.inTestBed(wired, shape);
      const displaced =
        inTests && slots.find((slot, index) => !this.isSame(inTests[index] ?? 'nothing', expected(slot)));
      if (isUnread && (!mustRecord || decorated || slots.some((slot) => slot.decorators?.length))) {
        for (const slot of slots) if (slot.repair?.like && slot.repair.byType) slot.repair = undefined;
        shape.parameters = slots.map((slot, index) => this.plannedShape(slot, retyped[index]));
      }
      return {
        shape,
        surplus,
        mismatch: mismatch ?? displaced,
        builder: displaced ? this.container.testBed! : this.container,
      };
    }
  }

  /**
   * Under tsx, `constructor(db: Db)` receives nothing, and could be dropped or marked as unmanaged. But where the
   * tsconfig asks for recorded types, a build that the project does not show may well be filling it.
   */
  unseenBuildBlocker(wired: WiredClass): Blocker | undefined {
    const { model, container } = this;
    if (wired.metadata !== false) return undefined;
    const typed = (each: ClassShape): ClassShape => ({
      ...each,
      metadata: true,
      parent: each.parent && typed(each.parent),
    });
    const args = container.argumentsFor(typed(model.hierarchy.shapeOf(wired)), true) ?? [];
    const consequence = `${wired.name} has a parameter with no token, which only a build by tsc would fill.`;
    return args.some((argument) => usesType(this.arrival(argument)))
      ? toolchainBlocker(model, wired.file, 'metadata', consequence)
      : undefined;
  }

  private untypedBlocker({ file, name }: WiredClass): Blocker | undefined {
    const consequence = `There ${this.container.label} would not build ${name} as it does today.`;
    return toolchainBlocker(this.model, file, 'metadata', consequence);
  }

  /** The slots that fare differently than today where no types are recorded, if the class can be built there at all. */
  private wrongWithoutTypes(
    wired: WiredClass,
    shape: ClassShape,
    slots: Slot[],
    expected: (slot: Slot) => Arrival,
  ): Slot[] {
    const { hierarchy } = this.model;
    const untyped = (each: ClassShape): ClassShape =>
      each.parameters?.some((parameter) => hierarchy.pointOf(parameter)?.owner.isLibrary)
        ? each
        : { ...each, metadata: false, parent: each.parent && untyped(each.parent) };
    const needsTypes = slots.some(({ origin }) => isMove(origin) && origin.point?.request.by === 'type');
    if (needsTypes || !this.container.argumentsFor(untyped(hierarchy.shapeOf(wired)))) return [];
    const args = this.container.argumentsFor(untyped(shape))?.map((argument) => this.arrival(argument));
    const wanted = (slot: Slot): Arrival => (isByType(expected(slot)) ? 'nothing' : expected(slot));
    return slots.filter((slot, index) => !args || !this.isSame(args[index] ?? 'nothing', wanted(slot)));
  }

  /** Who would pass something else to a class whose constructor stays as it is, under its changed ancestors. */
  affectedBuilder(wired: WiredClass, shape: ClassShape): Proposal['builder'] | undefined {
    const differs = (before: Arrival[] | undefined, after: Arrival[] | undefined): boolean =>
      before !== undefined &&
      (!after ||
        before
          .slice(0, wired.parameters?.length)
          .some((arrival, index) => !this.serves(after[index] ?? 'nothing', arrival, before)));
    if (differs(this.today(wired), this.arrivals(wired, shape))) return this.container;
    const before = this.inTestBed(wired, this.model.hierarchy.shapeOf(wired));
    return differs(before, this.inTestBed(wired, shape)) ? this.container.testBed : undefined;
  }

  isSame(a: Arrival, b: Arrival): boolean {
    if (typeof a === 'string' || typeof b === 'string') return a === b;
    if (a.optional !== b.optional || a.isRetyped || b.isRetyped) return false;
    if (a.origin === b.origin && usesType(a) === usesType(b) && (a.byType === b.byType || !a.origin.request.many))
      return true;
    const key = this.keyOf(a.origin, a.byType);
    return key !== undefined && key === this.keyOf(b.origin, b.byType);
  }

  /** A class that gets `all` it needs by written tokens must not come to depend on recorded types, which esbuild omits. */
  private serves(actual: Arrival, wanted: Arrival, all: Arrival[]): boolean {
    return this.isSame(actual, wanted) && (!usesType(actual) || all.some(usesType));
  }

  /** Equal for two requests that the container answers alike. */
  private keyOf(origin: Origin, byType: boolean): string | undefined {
    const { values, types } = this.model;
    if (byType) {
      const point = isMove(origin) ? origin.point : origin;
      const type = types.runtimeType(point?.type, true);
      return type.kind === 'class' ? type.token.key : undefined;
    }
    const { by, token, many, deferred, name, tags = [] } = origin.request;
    const qualifiers = [...(name ? [name] : []), ...tags.flat()].map((value) =>
      value.kind === 'literal' ? String(value.value) : tokenOf(values, value)?.key,
    );
    if (by === 'opaque' || !token || qualifiers.includes(undefined)) return undefined;
    return [token.key, ...(many ? ['many'] : []), ...(deferred ? ['deferred'] : []), ...qualifiers].join('\n');
  }

  /** Tokens that leak past the last parameter are resolved and dropped. None may be new, or it might be missing. */
  private wasResolved(wired: WiredClass, arrival: Arrival, slots: Slot[]): boolean {
    if (typeof arrival === 'string' || arrival.optional) return true;
    if (arrival.isRetyped) return false;
    if (
      slots.some(({ origin }) => origin === arrival.origin) &&
      !arrival.origin.request.optional &&
      (!arrival.byType || arrival.origin.request.by === 'type')
    )
      return true;
    return this.today(wired)?.some((before) => this.isSame(before, arrival)) ?? false;
  }

  private isSameSurplus(wired: WiredClass, surplus: Arrival[]): boolean {
    const before = this.today(wired)?.slice(wired.parameters?.length) ?? [];
    return before.length === surplus.length && before.every((arrival, index) => this.isSame(arrival, surplus[index]));
  }

  /** A class that the container would refuse today can only be in use where the container is lenient. */
  private arrivals(wired: WiredClass, shape: ClassShape): Arrival[] | undefined {
    const { container, model } = this;
    const isLenient = !container.argumentsFor(model.hierarchy.shapeOf(wired));
    return container.argumentsFor(shape, isLenient)?.map((argument) => this.arrival(argument));
  }

  /** Undefined where no test bed may build the class. */
  private inTestBed(wired: WiredClass, shape: ClassShape): Arrival[] | undefined {
    const { testBed } = this.container;
    if (!testBed || !this.model.get(Stubs).isLoadedWith(wired.file, testBed.packages)) return undefined;
    return testBed.argumentsFor(shape).map((argument) => this.arrival(argument));
  }

  private arrival(argument: Argument): Arrival {
    if (typeof argument === 'string') return argument;
    const { from, byType, optional } = argument;
    const planned = this.meanings.get(from);
    if (!planned) return { origin: this.model.hierarchy.pointOf(from)!, byType, optional };
    return { ...(byType ? planned.byType : planned.byToken), optional };
  }

  private plannedShape(slot: Slot, isRetyped: boolean): ParameterShape {
    const { origin, repair } = slot;
    const shape = slotShape(this.model, slot);
    const meansType = repair?.like !== undefined && repair.byType;
    // Some decorators take no class, and go by the recorded type themselves.
    const readsType = meansType ? !this.container.spelling.classArgument('T') : shape.request.by === 'type';
    this.meanings.set(shape, {
      byToken: { origin: repair?.like ?? origin, byType: meansType, isRetyped: isRetyped && readsType },
      byType: { origin, byType: true, isRetyped },
    });
    return shape;
  }
}

function usesType(arrival: Arrival): boolean {
  return typeof arrival !== 'string' && (arrival.byType || arrival.origin.request.by === 'type');
}

/** Whether it is a parameter that only its recorded type asks for. */
function isByType(arrival: Arrival): boolean {
  return typeof arrival === 'object' && !isMove(arrival.origin) && usesType(arrival);
}
