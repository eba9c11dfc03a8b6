// Injected fields, setters and lookups become constructor parameters. They are planned as one, since they share a constructor.
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { costOf } from '../../constructor/cost';
import { familiesOf, planFamily } from '../../constructor/family';
import { type Kept, type Move, isKept, reportedMembers, subjectOf } from '../../constructor/move';
import { Rewrite } from '../../constructor/rewrite';
import type { Signature } from '../../constructor/slots';
import { Assumptions } from '../../verdicts/assumptions';
import { type Blocker, blocked } from '../../verdicts/blocker';
import type { PlanOptions } from '../../verdicts/results';
import type { Refactoring } from '../refactoring';
import { adviceOn, placeholderAdvice } from './advice';
import { cycleFinder } from './cycles';
import { type NewNames, lookupMoves } from './lookups';
import { memberMove } from './members';

export const constructorInjection: Refactoring<
  'field-to-constructor' | 'setter-to-constructor' | 'lookup-to-constructor'
> = {
  transforms: {
    'field-to-constructor': 'default',
    'setter-to-constructor': 'default',
    'lookup-to-constructor': 'optional',
  },

  plan(model, options, draft) {
    const { transforms, inScope, only, style, maxDependencies } = options;
    const classes = model.classes().filter(({ file }) => inScope(file.path));
    const isSelected = ({ name }: WiredClass): boolean => only?.includes(name) ?? true;
    const assumptions = new Assumptions(options.assumeSafe);
    const newNames: NewNames = new Map();
    const candidates = classes.flatMap((owner) => [
      ...memberCandidates(model, owner, options, isSelected, assumptions),
      ...(transforms.includes('lookup-to-constructor') && isSelected(owner)
        ? lookupMoves(model, owner, newNames, assumptions)
        : []),
    ]);
    const { signatures, blockers } = planMoves(model, candidates, options, assumptions);
    const rewrite = new Rewrite(draft, { style, addsReadonly: transforms.includes('add-readonly') });
    rewrite.writeSignatures(signatures);
    return {
      verdicts: candidates.map((subject) => ({
        ...subject,
        blocker: blockers.get(subject.id),
        assumed: assumptions.overriddenFor(subject),
      })),
      changes: rewrite.changes(),
      cost: costOf(model, signatures),
      advice: [
        ...signatures.flatMap((signature) => adviceOn(model, signature, maxDependencies)),
        ...rewrite.placeholders.map(placeholderAdvice),
      ],
    };
  },
};

function memberCandidates(
  model: Model,
  owner: WiredClass,
  options: PlanOptions,
  isSelected: (wired: WiredClass) => boolean,
  assumptions: Assumptions,
): (Move | Kept)[] {
  const { transforms, only } = options;
  const { hierarchy } = model;
  // A member that a selected class injects again cannot move without it.
  const isForced = (name: string): boolean =>
    only !== undefined &&
    hierarchy
      .relatives(owner)
      .some((other) => isSelected(other) && reportedMembers(other).some((point) => point.name === name));
  return reportedMembers(owner).map((point): Move | Kept => {
    const subject = subjectOf(point);
    const transform = subject.kind === 'field' ? 'field-to-constructor' : 'setter-to-constructor';
    if (!isSelected(owner) && !isForced(point.name))
      return { ...subject, blocker: blocked('not-selected', '--only does not name its class.') };
    return transforms.includes(transform)
      ? memberMove(model, point, (blocker) => assumptions.weigh(blocker, [subject]))
      : { ...subject, blocker: blocked('not-selected', `${transform} is not part of this run.`) };
  });
}

/** The new constructors, and the reason for every candidate that stays, by its id. */
export function planMoves(
  model: Model,
  candidates: (Move | Kept)[],
  {
    inScope,
    rejected,
    concurrent,
    maxForwarding,
  }: Pick<PlanOptions, 'inScope' | 'rejected' | 'concurrent' | 'maxForwarding'>,
  assumptions?: Assumptions,
): { signatures: Signature[]; blockers: Map<string, Blocker> } {
  const blockers = new Map(candidates.filter(isKept).map(({ id, blocker }) => [id, blocker]));
  const possible = candidates.filter((candidate): candidate is Move => !isKept(candidate));
  const cycleOf = cycleFinder(model, possible);
  const moves = possible.filter((move) => {
    const error = rejected?.get(move.id);
    const racing = concurrent ? racingSubclass(model, move) : undefined;
    const blocker = error === undefined ? (cycleOf(move) ?? racing) : blocked('verify-failed', error);
    if (blocker) blockers.set(move.id, blocker);
    return !blocker;
  });
  const scope = { model, inScope, assumptions };
  const limitOf = ({ owner }: Move): number =>
    maxForwarding ?? model.project.config.settingsFor(owner.file.path).maxForwarding ?? Infinity;
  const signatures = familiesOf(scope, moves).flatMap((family) => {
    const { signatures: planned, givenUp } = planFamily(scope, family, limitOf);
    for (const [{ id }, blocker] of givenUp) blockers.set(id, blocker);
    for (const { dropped } of planned) if (dropped) blockers.delete(subjectOf(dropped).id);
    return planned;
  });
  return { signatures, blockers };
}

/** A subclass in another file may be gaining a constructor that knows nothing of this move. */
function racingSubclass(model: Model, { owner }: Move): Blocker | undefined {
  const mayChange = (each: WiredClass): boolean =>
    reportedMembers(each).length > 0 || model.lookupsIn(each.file).some((lookup) => lookup.owner === each);
  const other = model.hierarchy.descendants(owner).find((each) => each.file !== owner.file && mayChange(each));
  return (
    other &&
    blocked('outside-paths', `${other.name} must be migrated with it, and is in another file.`, other.file, other.facts)
  );
}
