import type { WiredClass } from '../wiring/model/classes';
import { cached } from '../wiring/util/collections';
import type { Model } from '../wiring/model/model';
import { applyEdits, positionsIn } from '../wiring/source/text';
import type { FileFacts } from '../wiring/syntax/facts';
import { adviceOn } from './refactorings/constructor-injection/advice';
import { type Blocker, blocked } from './verdicts/blocker';
import { cycleFinder } from './refactorings/constructor-injection/cycles';
import { type NewNames, lookupMoves } from './refactorings/constructor-injection/lookups';
import { memberMove } from './refactorings/constructor-injection/members';
import { type Kept, type Move, type Subject, reportedMembers, isKept, subjectOf } from './constructor/move';
import type { Advice, MemberVerdict, MigrationPlan, Place, PlanOptions } from './verdicts/results';
import { Rewrite } from './constructor/rewrite';
import { familiesOf, planFamily } from './constructor/family';
import type { Signature } from './constructor/slots';

type PlaceOf = (file: Pick<FileFacts, 'path' | 'text'>, offset: number) => Place;

/** Decides what moves and how, and gives the edits. It writes nothing. */
export function planMigration(model: Model, options: PlanOptions): MigrationPlan {
  const { transforms, inScope, only } = options;
  const classes = model.classes().filter(({ file }) => inScope(file.path));
  const isSelected = ({ name }: WiredClass): boolean => only?.includes(name) ?? true;
  const newNames: NewNames = new Map();
  const candidates = classes.flatMap((owner) => [
    ...memberCandidates(model, owner, options, isSelected),
    ...(transforms.includes('lookup-to-constructor') && isSelected(owner) ? lookupMoves(model, owner, newNames) : []),
  ]);
  const { families, blockers } = planMoves(model, candidates, options);

  const rewrite = new Rewrite(model, options);
  rewrite.writeSignatures(families.flat());
  if (transforms.includes('add-readonly')) for (const owner of classes.filter(isSelected)) rewrite.addReadonly(owner);

  const positions = cached((file: Pick<FileFacts, 'text'>) => positionsIn(file.text));
  const placeOf: PlaceOf = (file, offset) => ({ file: file.path, line: positions(file)(offset).line });
  return {
    members: candidates.map((subject) => verdictOn(subject, blockers.get(subject.id), placeOf)),
    changes: rewrite.changes(),
    files: rewrite
      .files()
      .map((editor) => ({ editor, edits: editor.finish() }))
      .map(({ editor: { file }, edits }) => ({
        file: file.path,
        before: file.text,
        after: applyEdits(file.text, edits),
        edits,
      }))
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => (a.file < b.file ? -1 : 1)),
    advice: [
      ...families.flat().flatMap((signature) => {
        const { file, facts } = signature.owner;
        return adviceOn(model, signature, options.maxDependencies).map((note) => ({
          ...placeOf(file, facts.nameRange.start),
          ...note,
        }));
      }),
      ...rewrite.placeholders.map(({ file, start, owner, names }): Advice => {
        const message = `This test passes undefined! to ${owner.name} for ${names.join(', ')}. Pass mocks for those that it uses.`;
        return { ...placeOf(file, start), kind: 'test-placeholder', class: owner.name, message };
      }),
    ],
  };
}

function memberCandidates(
  model: Model,
  owner: WiredClass,
  options: PlanOptions,
  isSelected: (wired: WiredClass) => boolean,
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
      ? memberMove(model, point)
      : { ...subject, blocker: blocked('not-selected', `${transform} is not part of this run.`) };
  });
}

/** The signatures of each family, and the reason for every candidate that stays, by its id. */
export function planMoves(
  model: Model,
  candidates: (Move | Kept)[],
  { inScope, rejected, concurrent }: Pick<PlanOptions, 'inScope' | 'rejected' | 'concurrent'>,
): { families: Signature[][]; blockers: Map<string, Blocker> } {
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
  const scope = { model, inScope };
  const families = familiesOf(scope, moves).map((family) => {
    const { signatures, givenUp } = planFamily(scope, family);
    for (const [{ id }, blocker] of givenUp) blockers.set(id, blocker);
    for (const { dropped } of signatures) if (dropped) blockers.delete(subjectOf(dropped).id);
    return signatures;
  });
  return { families, blockers };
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

function verdictOn(
  { id, owner, name, kind, at }: Subject,
  blocker: Blocker | undefined,
  placeOf: PlaceOf,
): MemberVerdict {
  const verdict = { id, classId: owner.id, ...placeOf(owner.file, at), class: owner.name, member: name, kind };
  if (!blocker) return { ...verdict, status: 'converted' };
  const { reason, message, cause } = blocker;
  return { ...verdict, status: 'kept', reason, message, ...(cause && { cause: placeOf(cause.file, cause.start) }) };
}
