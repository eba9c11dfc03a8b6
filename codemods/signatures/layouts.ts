// The orders in which a constructor could take its new parameters. Those that it has keep their order among themselves.
import type { Slot } from './slots';
import { isMove } from './slots';

const isRest = ({ origin }: Slot): boolean => !isMove(origin) && origin.parameter!.isRest;

/** Required ones after the required ones, optional ones last. */
function conventional(known: Slot[], added: Slot[]): Slot[] {
  const required = known.findLastIndex((slot) => !slot.isOmissible) + 1;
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

export function layoutsOf(
  known: Slot[],
  added: Slot[],
  parentOrder: (Slot | undefined)[],
  isFilled: (slot: Slot) => boolean,
): Slot[][] {
  const appended = known.some(isRest) ? undefined : [...known, ...added];
  const layouts = [
    conventional(known, added),
    beforeUnfilled(known, added, isFilled),
    aligned(known, added, parentOrder),
    appended,
  ];
  return layouts.filter((layout) => layout !== undefined);
}
