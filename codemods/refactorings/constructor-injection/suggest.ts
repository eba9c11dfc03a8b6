import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { TextEdit } from '../../../wiring/source/text';
import { memberMove } from './members';
import { reportedMembers, isKept, subjectOf } from '../../constructor/move';
import { planMoves } from './index';
import type { Blocker } from '../../verdicts/blocker';
import type { KeptReason } from '../../verdicts/reasons';
import { Draft } from '../../print/draft';
import { Rewrite } from '../../constructor/rewrite';
import type { Signature } from '../../constructor/slots';
import type { FileChange } from '../../verdicts/results';
import { ClassUses } from '../../../wiring/analysis/class-uses';

export type MoveSuggestion =
  | { kind: 'local'; edits: () => TextEdit[] }
  /** The move is safe, and edits other files. */
  | { kind: 'project' }
  | { kind: 'kept'; reason: KeptReason; message: string };

/** The members that the `maxForwarding` setting keeps. */
export class ForwardingLimit {
  private readonly blockersBelow: (root: WiredClass) => Map<string, Blocker>;

  constructor(private readonly model: Model) {
    // A subclass that gains a constructor for its own members forwards too, so the hierarchy is planned as a whole.
    this.blockersBelow = model.project.memo.perObject((root: WiredClass) => {
      const points = model.hierarchy.withDescendants(root).flatMap(reportedMembers);
      const candidates = points.map((point) => memberMove(model, point));
      return planMoves(model, candidates, { inScope: (file) => model.project.isWritable(file) }).blockers;
    });
  }

  keeps(point: InjectionPoint): boolean {
    const { project, hierarchy } = this.model;
    if (project.config.settingsFor(point.owner.file.path).maxForwarding === undefined) return false;
    const root = hierarchy.lineage(point.owner).findLast((each) => !each.isLibrary && reportedMembers(each).length > 0);
    if (!root || hierarchy.childrenOf(root).length === 0) return false;
    return this.blockersBelow(root).get(subjectOf(point).id)?.reason === 'forwarding';
  }
}

/** Plans the move of one member, with those that it cannot move without. */
export function suggestMove(model: Model, point: InjectionPoint): MoveSuggestion {
  const { owner } = point;
  const candidates = [memberMove(model, point)];
  for (const candidate of candidates) {
    if (isKept(candidate) || candidate.requires.length === 0) continue;
    const family = model.hierarchy.withRelatives(owner);
    for (const other of family.flatMap(reportedMembers)) {
      const { id } = subjectOf(other);
      if (candidate.requires.includes(id) && !candidates.some((each) => each.id === id))
        candidates.push(memberMove(model, other));
    }
  }
  const [{ id }] = candidates;
  const { signatures, blockers } = planMoves(
    model,
    candidates.toSorted((a, b) => a.at - b.at),
    { inScope: () => true, maxForwarding: Infinity },
  );
  const blocker = blockers.get(id);
  if (blocker) return { kind: 'kept', reason: blocker.reason, message: blocker.message };
  if (signatures.some((signature) => signature.kind !== 'inherited' && signature.owner.file !== owner.file))
    return { kind: 'project' };

  const print = (): FileChange[] => {
    const draft = new Draft(model);
    new Rewrite(draft, { style: 'property', addsReadonly: true }).writeSignatures(signatures);
    return draft.finish();
  };
  // Printing edits another file only for a caller, or to export a type that a base's parameter has.
  const staysHere = ({ owner: each, parent }: Signature): boolean =>
    (each !== owner || !parent?.slots.length) && model.get(ClassUses).of(each).length === 0;
  if (signatures.every(staysHere)) return { kind: 'local', edits: () => print()[0].edits };
  const edited = print();
  return edited.every(({ file }) => file === owner.file.path)
    ? { kind: 'local', edits: () => edited[0].edits }
    : { kind: 'project' };
}
