// Plans a class and its descendants as one, giving up moves until every constructor in it works.
import type { WiredClass } from '../../wiring/model/classes';
import { groupBy } from '../../wiring/util/collections';
import { type Blocker, blocked, isBlocker } from '../verdicts/blocker';
import type { Move } from './move';
import type { Scope } from './class-checks';
import { overLimit } from './cost';
import type { Failure } from './failures';
import { SignaturePlanner } from './signature';
import { type Signature, newMoves } from './slots';

export interface FamilyPlan {
  signatures: Signature[];
  givenUp: Map<Move, Blocker>;
}

/** Splits moves into groups that can affect each other. */
export function familiesOf({ model }: Scope, moves: readonly Move[]): Move[][] {
  const owners = new Set(moves.map(({ owner }) => owner));
  const rootOf = ({ owner }: Move): WiredClass =>
    model.hierarchy.ancestors(owner).findLast((each) => owners.has(each)) ?? owner;
  return [...groupBy(moves, rootOf).values()];
}

/** `limitOf` says how many subclasses may have to forward a move. */
export function planFamily(scope: Scope, moves: Move[], limitOf: (move: Move) => number): FamilyPlan {
  const planner = new SignaturePlanner(scope, moves[0].container);
  const { hierarchy } = scope.model;
  const root =
    hierarchy.ancestors(moves[0].owner).findLast((each) => moves.some(({ owner }) => owner === each)) ?? moves[0].owner;
  const classes = hierarchy.withDescendants(root);
  const givenUp = new Map<Move, Blocker>();

  /** The signatures for the moves that are left, or the first failure. */
  const attempt = (): Signature[] | (Required<Pick<Failure, 'moves'>> & Blocker) => {
    const active = groupBy(
      moves.filter((move) => !givenUp.has(move)),
      ({ owner }) => owner,
    );
    const signatures = new Map<WiredClass, Signature>();
    for (const wired of classes) {
      const { parent, mixins } = hierarchy.heritageOf(wired);
      const above = [...mixins, ...(parent ? [parent] : [])].map((each) => signatures.get(each)).find(Boolean);
      const own = active.get(wired) ?? [];
      if (!above && own.length === 0) continue;
      const arriving = newMoves(above?.slots ?? []);
      if (arriving.length > 0 && mixins.length > 0) {
        return {
          ...blocked('mixin', `${wired.name} inherits it through a mixin.`, wired.file, wired.facts.base),
          moves: arriving,
        };
      }
      const planned = planner.plan(wired, above, own);
      if (!isBlocker(planned)) signatures.set(wired, planned);
      else if (planned.moves?.length) return { ...planned, moves: planned.moves };
      else {
        const failsAnyway = own.length === 0 || (arriving.length > 0 && isBlocker(planner.plan(wired, above, [])));
        const inherited =
          arriving.length > 0 ? arriving : hierarchy.ancestors(wired).flatMap((each) => active.get(each) ?? []);
        return { ...planned, moves: failsAnyway ? inherited : own };
      }
    }
    const all = [...signatures.values()];
    return overLimit(all, limitOf) ?? all;
  };

  const settle = (): Signature[] => {
    for (;;) {
      giveUpDependents(moves, givenUp);
      const outcome = attempt();
      if (Array.isArray(outcome)) return outcome;
      for (const move of outcome.moves) givenUp.set(move, outcome);
    }
  };

  let signatures = settle();
  // A move may have failed only beside one that was given up later. A second run would convert it, so this one must.
  for (let progress = true; progress;) {
    progress = false;
    for (const [move, blocker] of [...givenUp]) {
      if (!DEPENDS_ON_COMPANY.has(blocker.reason) || moves.length === 1) continue;
      const group = withRequired(move, moves).filter((each) => givenUp.has(each));
      const before = group.map((each) => [each, givenUp.get(each)!] as const);
      for (const each of group) givenUp.delete(each);
      const outcome =
        group.length > 0 && group.every(({ requires }) => requires.every((id) => moves.some((each) => each.id === id)))
          ? attempt()
          : undefined;
      if (Array.isArray(outcome)) [signatures, progress] = [outcome, true];
      else for (const [each, reason] of before) givenUp.set(each, reason);
    }
  }
  return { signatures, givenUp };
}

const DEPENDS_ON_COMPANY = new Set<Blocker['reason']>([
  'inheritance',
  'construction-order',
  'constructor-shape',
  'unreachable-name',
  'import-cycle',
  'outside-paths',
]);

function withRequired(move: Move, moves: Move[]): Move[] {
  const group = new Set([move]);
  for (const { requires } of group) for (const each of moves) if (requires.includes(each.id)) group.add(each);
  return [...group];
}

function giveUpDependents(moves: Move[], givenUp: Map<Move, Blocker>): void {
  const byId = new Map(moves.map((move) => [move.id, move]));
  for (let changed = true; changed;) {
    changed = false;
    for (const move of moves) {
      const missing = givenUp.has(move)
        ? undefined
        : move.requires.find((id) => !byId.has(id) || givenUp.has(byId.get(id)!));
      if (missing === undefined) continue;
      const other = /#([^#]*)@\d+$/.exec(missing)?.[1].replace(/@\d+/, '');
      const isOverLimit = givenUp.get(byId.get(missing)!)?.reason === 'forwarding';
      givenUp.set(
        move,
        blocked(
          isOverLimit ? 'forwarding' : move.kind === 'setter' ? 'construction-order' : 'redeclared',
          `It can only move together with ${other}, which is kept.`,
        ),
      );
      changed = true;
    }
  }
}
