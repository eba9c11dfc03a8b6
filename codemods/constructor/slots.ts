// A constructor's parameters, as they are and as they would become.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { ClassShape } from '../../wiring/containers/shapes';
import type { Model } from '../../wiring/model/model';
import type { Binding } from '../../wiring/syntax/facts';
import { type Blocker, blocked } from '../verdicts/blocker';
import { defaultType, memberTypeQuery } from '../print/default-types';
import { type Code, type TypeCode, decoratorCode, substitute, typeCode } from '../print/portable';
import type { Move } from './move';

export interface Slot {
  /** What it carries: a moved member, or what a parameter that exists today receives. */
  origin: Move | InjectionPoint;
  /** `written`: in this class's constructor today. `own`: this class's move. `passed`: only there for `super`. */
  role: 'written' | 'own' | 'passed';
  /** Whether callers do not know it yet. */
  isNew: boolean;
  name: string;
  type: TypeCode | undefined;
  /** Undefined where a library's cannot be restated. For a written parameter, they are in the text already. */
  decorators: Code[] | undefined;
  isOmissible: boolean;
  /** A decorator that it gains, so that it goes on receiving the same. */
  repair?:
    { decorators: Code[]; like: InjectionPoint | Move; byType: boolean } | { decorators: Code[]; like: undefined };
  /** The written parameter whose place it takes. */
  replaces?: InjectionPoint;
}

/** One class's constructor after the migration. */
export interface Signature {
  owner: WiredClass;
  /** `inherited`: it has no constructor and gets none. */
  kind: 'inherited' | 'extended' | 'created';
  slots: Slot[];
  parent: Signature | undefined;
  /** For each of the parent's slots, the one that is passed to it. None where `super` passes it already, or nothing. */
  passes: (Slot | undefined)[];
  shape: ClassShape;
  /** An injected container that is no longer used. */
  dropped?: InjectionPoint;
}

export function isMove(origin: Move | InjectionPoint): origin is Move {
  return 'delivery' in origin;
}

export function movesOf(slots: Slot[]): Move[] {
  return slots.map(({ origin }) => origin).filter(isMove);
}

/** The moves that callers of a constructor with these slots must newly pass. */
export function newMoves(slots: Slot[]): Move[] {
  return movesOf(slots.filter(({ isNew }) => isNew));
}

/** From this index on no parameter is required. */
export function firstTrailing(slots: Slot[]): number {
  return slots.findLastIndex(({ isOmissible }) => !isOmissible) + 1;
}

/** For a default whose type cannot be spelled out, where a member of the origin's class has that type too. */
function typeByMember(origin: Move | InjectionPoint): TypeCode | undefined {
  const member = isMove(origin) ? origin.field : origin.parameter!.isProperty ? origin.parameter : undefined;
  return member?.initializer && memberTypeQuery(origin.owner.facts, member.name);
}

export function writtenSlot(model: Model, point: InjectionPoint): Slot {
  const { owner, type, annotations, otherDecorators } = point;
  const { name, isOptional, isRest, initializer } = point.parameter!;
  const written = [...new Set([...annotations.map((each) => each.written), ...otherDecorators])].sort(
    (a, b) => a.start - b.start,
  );
  const decorators = written.map(decoratorCode);
  return {
    origin: point,
    role: 'written',
    isNew: false,
    name: name || 'options',
    type: type ? typeCode(owner.file, type) : defaultType(model, owner.file, initializer?.value),
    decorators: decorators.includes(undefined) ? undefined : (decorators as Code[]),
    isOmissible: isOptional || isRest || initializer !== undefined,
  };
}

/** Undefined for a class that has no constructor of its own. */
export function writtenSlots(model: Model, { parameters }: WiredClass): Slot[] | undefined {
  return parameters?.map((point) => writtenSlot(model, point));
}

export function ownSlot(model: Model, move: Move): Slot {
  const { owner, decorators, isOmissible, field } = move;
  const name = move.delivery === 'setter' ? move.name : move.target;
  return {
    origin: move,
    role: 'own',
    isNew: true,
    name,
    type:
      move.type ??
      defaultType(model, owner.file, field?.initializer?.value) ??
      // A field that gives its default to the parameter takes its type from there.
      (move.delivery === 'property' ? undefined : typeByMember(move)),
    decorators,
    isOmissible,
  };
}

/** A parent's slot as its subclass would restate it. */
export function passedSlot(slot: Slot, child: WiredClass, parent: WiredClass): Slot {
  const typeArguments = new Map<Binding, TypeCode>();
  parent.facts.typeParameters.forEach(({ binding, fallback }, index) => {
    const given = child.facts.baseTypeArgs.at(index);
    const argument = given
      ? typeCode(child.file, given)
      : fallback && substitute(typeCode(parent.file, fallback), typeArguments);
    if (argument) typeArguments.set(binding, argument);
  });
  const stated = slot.type ?? typeByMember(slot.origin);
  const type = stated && typeArguments.size > 0 ? substitute(stated, typeArguments) : stated;
  return { ...slot, role: 'passed', type, replaces: undefined };
}

/** The parameters of the constructor that a class without one inherits today. */
export function inheritedSlots(model: Model, wired: WiredClass): Slot[] | Blocker {
  const steps: [child: WiredClass, parent: WiredClass][] = [];
  let current = wired;
  while (current === wired || !current.facts.ctor) {
    const { mixins, parent, kind } = model.hierarchy.heritageOf(current);
    const at = (reason: Blocker['reason'], message: string): Blocker =>
      blocked(reason, message, current.file, current.facts.base);
    if (
      mixins.some(({ facts }) => facts.ctor) ||
      (mixins.length > 0 &&
        (parent?.facts.typeParameters.length || (parent && mixins.some(({ facts }) => facts.fn?.returnType))))
    ) {
      return at(
        'mixin',
        `${wired.name} inherits its constructor through a mixin, so its parameters cannot be restated.`,
      );
    }
    if (kind === 'unknown')
      return at('unreadable-base', `${wired.name} inherits its constructor from a class that cannot be read.`);
    if (!parent) return [];
    if (!parent.isReadable || steps.some(([child]) => child === parent)) {
      if (parent.parameters?.length !== 0)
        return at(
          'unreadable-base',
          `The decorators of ${parent.name} are in neither its package's compiled code nor its sources.`,
        );
    }
    steps.push([current, parent]);
    current = parent;
  }
  const isOverloaded = current.facts.members.filter(({ kind }) => kind === 'constructor').length > 1;
  if (
    isOverloaded ||
    current.facts.ctor!.fn!.usesArguments ||
    current.parameters!.some(({ parameter }) => parameter!.isRest)
  ) {
    return blocked(
      current.isLibrary ? 'unreadable-base' : 'constructor-shape',
      `${wired.name} inherits the constructor of ${current.name}, which has no fixed list of parameters.`,
      current.file,
      current.facts.ctor,
    );
  }
  return steps.reduceRight(
    (slots, [child, parent]) => slots.map((slot) => passedSlot(slot, child, parent)),
    writtenSlots(model, current)!,
  );
}
