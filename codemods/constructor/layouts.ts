// The orders in which a constructor could take its new parameters. Those that it has keep their order among themselves.
import type { InjectionPoint } from '../../wiring/model/classes';
import { firstOf } from '../../wiring/util/collections';
import type { Move } from './move';
import { type Slot, firstTrailing, isMove } from './slots';

// Where none of the usual orders works, the search for another gives up at these bounds.
const MAX_TRIES = 200;
const MAX_STEPS = 20_000;

const isRest = ({ origin }: Slot): boolean => !isMove(origin) && origin.parameter!.isRest;

/** Required ones after the required ones, optional ones last. */
function conventional(known: Slot[], added: Slot[]): Slot[] {
  const required = firstTrailing(known);
  const rest = known.filter(isRest);
  return [
    ...known.slice(0, required),
    ...added.filter((slot) => !slot.isOmissible),
    ...known.slice(required, known.length - rest.length),
    ...added.filter((slot) => slot.isOmissible),
    ...rest,
  ];
}

/** Ahead of the first parameter that the container does not fill. */
function beforeUnfilled(known: Slot[], added: Slot[], isFilled: (slot: Slot) => boolean): Slot[] | undefined {
  const first = known.findIndex((slot) => !isFilled(slot));
  return first < 0 ? undefined : [...conventional(known.slice(0, first), added), ...known.slice(first)];
}

/** The parent's parameters at their own indexes, for containers that hand tokens or flags down by index. */
function aligned(known: Slot[], added: Slot[], parentOrder: (Slot | undefined)[]): Slot[] | undefined {
  const spare = known.filter((slot) => !parentOrder.includes(slot));
  const head = parentOrder.map((slot) => slot ?? spare.shift());
  if (head.length === 0 || head.includes(undefined) || new Set(head).size < head.length) return undefined;
  const slots = [
    ...(head as Slot[]),
    ...conventional(
      spare,
      added.filter((slot) => !head.includes(slot)),
    ),
  ];
  const keepsOrder = slots.filter((slot) => !slot.isNew).every((slot, index) => slot === known[index]);
  return keepsOrder && !slots.slice(0, -1).some(isRest) ? slots : undefined;
}

/** Everything in the order in which the container resolves it today, whether or not it is optional. */
function appended(known: Slot[], added: Slot[], members: InjectionPoint[]): Slot[] | undefined {
  const rank = ({ origin }: Slot): number => members.indexOf((origin as Move).point!);
  return known.some(isRest) ? undefined : [...known, ...added.toSorted((a, b) => rank(a) - rank(b))];
}

/** The most usual first. */
export function* usualLayouts(
  known: Slot[],
  added: Slot[],
  parentOrder: (Slot | undefined)[],
  isFilled: (slot: Slot) => boolean,
  members: () => InjectionPoint[],
): Generator<Slot[]> {
  yield conventional(known, added);
  const others = [
    beforeUnfilled(known, added, isFilled),
    aligned(known, added, parentOrder),
    appended(known, added, members()),
  ];
  yield* others.filter((layout) => layout !== undefined);
}

/**
 * Tries the other orders. For one that fails, `attempt` gives the index of the slot at fault, or `Infinity`. Tokens and
 * flags are handed down by index, so that slot is not tried there again.
 */
export function searchLayouts<Found extends object>(
  known: Slot[],
  added: Slot[],
  attempt: (layout: Slot[]) => Found | number,
): Found | undefined {
  const barred = [...known, ...added].map(() => new Set<Slot>());
  const isAllowed = (head: Slot[]): boolean => head.every((slot, index) => !barred[index].has(slot));
  let [tries, steps] = [0, 0];
  const complete = (head: Slot[], left: Slot[], unplaced: Slot[]): Found | undefined => {
    if (++steps > MAX_STEPS || tries >= MAX_TRIES || !isAllowed(head)) return undefined;
    if (left.length + unplaced.length === 0) {
      tries += 1;
      const outcome = attempt(head);
      return typeof outcome === 'number' ? void barred[outcome]?.add(head[outcome]) : outcome;
    }
    const mayComeNext = left.length > 0 && (!isRest(left[0]) || unplaced.length === 0);
    return (
      (mayComeNext ? complete([...head, left[0]], left.slice(1), unplaced) : undefined) ??
      firstOf(unplaced, (slot) =>
        complete(
          [...head, slot],
          left,
          unplaced.filter((each) => each !== slot),
        ),
      )
    );
  };
  return complete([], known, added);
}
