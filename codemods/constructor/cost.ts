// What a base class's moves cost: the subclasses that must pass them to `super`, and the tests that must pass them to `new`.
import { ClassUses } from '../../wiring/analysis/class-uses';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { append, groupBy } from '../../wiring/util/collections';
import { type Blocker, blocked } from '../verdicts/blocker';
import type { BaseCost } from '../verdicts/results';
import type { Move } from './move';
import { type Signature, newMoves } from './slots';

export interface Cost {
  bases: (Pick<BaseCost, 'members' | 'subclasses' | 'forwardingOnly' | 'testCalls'> & { owner: WiredClass })[];
  /** For each class that changes only to forward: the lowest limit under which it still would. */
  forwardingOnly: number[];
}

/** The subclasses that pass each move to `super`. One that goes on inheriting its constructor needs no edit. */
function forwardersOf(signatures: Signature[]): Map<Move, Signature[]> {
  const forwarders = new Map<Move, Signature[]>();
  for (const signature of signatures)
    if (signature.kind !== 'inherited')
      for (const move of newMoves(signature.parent?.slots ?? [])) append(forwarders, move, signature);
  return forwarders;
}

/** The dearest of the moves that are over their limit. The others may be within it once these are given up. */
export function overLimit(
  signatures: Signature[],
  limitOf: (move: Move) => number,
): (Blocker & { moves: Move[] }) | undefined {
  const over = [...forwardersOf(signatures)].filter(([move, { length }]) => length > limitOf(move));
  if (over.length === 0) return undefined;
  const most = Math.max(...over.map(([, { length }]) => length));
  const moves = over.filter(([, { length }]) => length === most).map(([move]) => move);
  const limit = limitOf(moves[0]);
  const subclasses = most === 1 ? '1 subclass' : `${most} subclasses`;
  return {
    ...blocked('forwarding', `${subclasses} would have to pass it to super, and the limit is ${limit}.`),
    moves: moves.filter((move) => limitOf(move) === limit),
  };
}

export function costOf(model: Model, signatures: Signature[]): Cost {
  const forwarders = forwardersOf(signatures);
  const onlyForwards = ({ kind, slots, parent }: Signature): boolean =>
    kind !== 'inherited' && newMoves(parent?.slots ?? []).length > 0 && slots.every(({ role }) => role !== 'own');
  const reaching = new Map<WiredClass, Signature[]>();
  for (const signature of signatures)
    for (const owner of new Set(newMoves(signature.slots).map((move) => move.owner)))
      append(reaching, owner, signature);
  const bases = [...groupBy([...forwarders.keys()], ({ owner }) => owner)].map(([owner, moves]) => {
    const subclasses = [...new Set(moves.flatMap((move) => forwarders.get(move)!))];
    const reached = reaching.get(owner) ?? [];
    return {
      owner,
      members: moves.map((move) => ({ name: move.name, subclasses: forwarders.get(move)!.length })),
      subclasses: subclasses.length,
      forwardingOnly: subclasses.filter(onlyForwards).length,
      testCalls: reached.flatMap((each) => model.get(ClassUses).of(each.owner)).length,
    };
  });
  return {
    bases: bases.sort((a, b) => b.subclasses - a.subclasses),
    forwardingOnly: signatures
      .filter(onlyForwards)
      .map(({ parent }) => Math.min(...newMoves(parent!.slots).map((move) => forwarders.get(move)!.length))),
  };
}
