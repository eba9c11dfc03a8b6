// The dependency cycles that a move is part of, or would close.
import { Reach } from '../../../wiring/analysis/reach';
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { Loops, firstOf } from '../../../wiring/util/collections';
import type { Move } from '../../constructor/move';
import { type Blocker, blocked } from '../../verdicts/blocker';

/** How many classes are searched for a path to show, so that a very long cycle takes linear time. */
const SEARCH_LIMIT = 300;

function cycleBlocker(names: string[]): Blocker {
  return blocked(
    'cycle',
    `${names.join(' -> ')}. Extract what both sides need into a third service, or let one side send an event.`,
  );
}

/** Gives, for each of these moves, the cycle that it is part of or would close. */
export function cycleFinder(model: Model, moves: readonly Move[]): (move: Move) => Blocker | undefined {
  const reach = model.get(Reach);
  const consumers = ({ owner }: Move): WiredClass[] => model.hierarchy.withDescendants(owner);
  const added = new Map<WiredClass, WiredClass[]>();
  for (const move of moves) {
    if (move.point) continue;
    for (const each of consumers(move))
      added.set(each, [...(added.get(each) ?? reach.successors(each)), ...reach.ofDependency(move)]);
  }
  const loops =
    added.size === 0 ? reach.loops() : new Loops((wired: WiredClass) => added.get(wired) ?? reach.successors(wired));

  return (move) => {
    // Where members cannot form a cycle, a program that works has none, whatever the registrations might allow.
    if (move.point && !move.container.memberCycles) {
      const path = model.get(Graph).cycleThrough(move.point);
      return path && cycleBlocker(path.map(({ name }) => name));
    }
    return firstOf(consumers(move), (consumer) => {
      const isJoined = (each: WiredClass): boolean => loops.areJoined(consumer, each);
      const hangsOnTiming =
        move.container.parameterDiffers.includes('forward-reference') && reach.hasPlainEdge(loops.around(consumer));
      const next =
        reach.ofDependency(move).find(isJoined) ??
        (hangsOnTiming ? reach.successors(consumer).find(isJoined) : undefined);
      if (!next) return undefined;
      const path = loops.path(next, consumer, SEARCH_LIMIT)?.map(({ name }) => name);
      return cycleBlocker([consumer.name, ...(path ?? [next.name, '...', consumer.name])]);
    });
  };
}
