// An injected field that its class never reads moves to the subclasses that do, so that the others need not carry it.
import { Graph } from '../../../wiring/graph/graph';
import { ownMember } from '../../../wiring/link/types';
import { type InjectionPoint, type WiredClass, isEffective } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { indentAt } from '../../../wiring/source/lines';
import type { MemberFacts } from '../../../wiring/syntax/facts';
import { append, firstOf } from '../../../wiring/util/collections';
import { reportedMembers, subjectOf } from '../../constructor/move';
import { UnreadFiles } from '../../constructor/unread';
import { Accesses } from '../../print/access';
import type { Draft } from '../../print/draft';
import type { FileEditor } from '../../print/file-editor';
import { editMembers, extentOf } from '../../print/members';
import { type Code, type Name, codeOf, isName } from '../../print/portable';
import { reindent } from '../../print/trivia';
import { namesOf } from '../../verdicts/assumptions';
import { isBlocker } from '../../verdicts/blocker';
import type { Change, PlanOptions } from '../../verdicts/results';
import { publisherOf } from '../constructor-injection/advice';
import type { Outcome, Refactoring } from '../refactoring';
import { buildObstacle, loadObstacle } from '../../constructor/lost-builds';
import { type Obstacle, blockerAmong, obstacle } from '../../verdicts/obstacle';
import { hiddenUses, readersOf } from './readers';

export const pushDownDependency: Refactoring<'push-down-dependency'> = {
  transforms: { 'push-down-dependency': 'optional' },
  prepares: true,

  plan(model, options, draft) {
    const { transforms, inScope, only, rejected, assumeSafe = [] } = options;
    if (!transforms.includes('push-down-dependency')) return {};
    const bases = model
      .classes()
      .filter((each) => inScope(each.file.path) && (only?.includes(each.name) ?? true))
      .filter((each) => model.hierarchy.childrenOf(each).length > 0);
    const pushDowns: NonNullable<Outcome['pushDowns']> = [];
    const changes: Change[] = [];
    const moved = new Map<InjectionPoint, WiredClass[]>();
    for (const point of bases.flatMap(reportedMembers)) {
      const found = judge(model, point, options);
      if (!found) continue;
      const subject = subjectOf(point);
      const id = `push-down ${subject.id}`;
      const error = rejected?.get(id);
      const obstacles = error === undefined ? found.obstacles : [obstacle(error)];
      const isAssumed = namesOf(point.owner.name, point.name).some((name) => assumeSafe.includes(name));
      const blocker = blockerAmong(obstacles, isAssumed);
      const to = found.targets.map(({ name }) => name);
      pushDowns.push({ ...subject, to, blocker, assumed: blocker ? [] : obstacles });
      if (blocker) continue;
      moved.set(point, found.targets);
      const regions = [point.owner, ...found.targets].map(({ file, facts: { start, end } }) => ({
        file: file.path,
        start,
        end,
      }));
      changes.push({ id, kind: 'push-down', regions });
    }
    write(draft, moved);
    return { pushDowns, changes };
  },
};

/** Undefined where there is nothing to gain: the base reads the field, or no subclass does, or all do. */
function judge(
  model: Model,
  point: InjectionPoint,
  options: PlanOptions,
): { targets: WiredClass[]; obstacles: Obstacle[] } | undefined {
  const { hierarchy } = model;
  const { owner, member, name } = point;
  if (point.form !== 'field' || !isEffective(point) || member.accessibility === 'private') return undefined;
  if (!name || name.startsWith('#')) return undefined;
  // Most fields are plainly read by their class, which spares the search through every file.
  const reads = ({ uses }: MemberFacts): boolean => uses.some((use) => use.name === name && use.kind === 'read');
  if (owner.facts.members.some(reads)) return undefined;
  const { classes, others } = readersOf(model, point);
  if (hierarchy.lineage(owner).some((each) => classes.has(each))) return undefined;
  const targets = [...classes].filter((reader) => !hierarchy.ancestors(reader).some((each) => classes.has(each)));
  const carriers = targets.flatMap((each) => hierarchy.withDescendants(each));
  const spared = hierarchy.withDescendants(owner).filter((each) => !carriers.includes(each));
  if (targets.length === 0 || spared.every(({ facts }) => facts.isAbstract)) return undefined;
  const obstacles = [
    memberObstacle(model, point),
    ...[...spared, ...hierarchy.ancestors(owner)].flatMap((each) => hiddenUses(model, point, each)),
    firstOf(targets, (target) => targetObstacle(model, point, target, options)),
    buildObstacle(model, point),
    loadObstacle(model, point),
    ...others,
  ];
  return { targets, obstacles: obstacles.filter((each) => each !== undefined) };
}

function memberObstacle(model: Model, { owner, member, name, otherDecorators }: InjectionPoint): Obstacle | undefined {
  const { hierarchy } = model;
  if (member.initializer || otherDecorators.length > 0)
    return obstacle('Its default or its other decorator takes effect in every subclass.');
  if (!hierarchy.isFullyKnown(owner))
    return obstacle('A base class that cannot be read may use it.', owner.file, owner.facts.base);
  return firstOf(hierarchy.withRelatives(owner), (each) => {
    const again = each !== owner && ownMember(each.facts, name);
    if (again) return obstacle(`${each.name} declares it too.`, each.file, again);
    if (each.facts.fn && each.facts.isExpression)
      return obstacle('A mixin or a class expression may use it.', each.file, each.facts);
    const publisher = !hierarchy.ancestors(owner).includes(each) && publisherOf(model, each);
    if (publisher)
      return obstacle(`${each.name} can be imported from ${publisher}, so a subclass elsewhere may read it.`);
    return each.isLibrary ? undefined : model.get(UnreadFiles).mention(each, name);
  });
}

/** The subclass must be able to declare the field, and then receive the same as today. */
function targetObstacle(
  model: Model,
  point: InjectionPoint,
  target: WiredClass,
  { inScope }: PlanOptions,
): Obstacle | undefined {
  const { file, facts, name } = target;
  if (!inScope(file.path)) return obstacle(`${name} reads it, and is in a file outside this run.`, file, facts);
  const isInjected = (wired: WiredClass): boolean =>
    model
      .get(Graph)
      .injectionsOf(wired)
      .some((each) => each.point === point);
  const unserved = model.hierarchy.withDescendants(target).find((each) => !isInjected(each));
  if (unserved) return obstacle(`It is not injected into ${unserved.name} today.`, unserved.file, unserved.facts);
  const { code, recorded } = declarationOf(point);
  const cannotRestate = obstacle(`${name} cannot restate its type or token.`, file, facts);
  if (!facts.binding?.topLevel || facts.isExpression || facts.isAmbient || target.metadata !== point.owner.metadata)
    return cannotRestate;
  return firstOf(code, (part) => {
    if (typeof part === 'string') return undefined;
    const isLocal = isName(part) && part.binding?.topLevel === false;
    if (isLocal || facts.typeParameters.some(({ binding }) => binding.name === part.name)) return cannotRestate;
    const access = model.get(Accesses).to(part, file, part === recorded);
    if (isBlocker(access)) return access;
    return part === recorded && point.request.by === 'type' && access.typeOnly ? cannotRestate : undefined;
  });
}

/** The field with its comments, and the name in it that decorator metadata records. */
function declarationOf({ owner: { file }, member, type }: InjectionPoint): { code: Code; recorded: Name | undefined } {
  const { start, end } = extentOf(member);
  const split = type?.start ?? member.end;
  const rest = codeOf(file, { start: split, end });
  return { code: [...codeOf(file, { start, end: split }), ...rest], recorded: isName(rest[0]) ? rest[0] : undefined };
}

function write(draft: Draft, moved: Map<InjectionPoint, WiredClass[]>): void {
  const arriving = new Map<WiredClass, InjectionPoint[]>();
  for (const [point, targets] of moved) for (const target of targets) append(arriving, target, point);
  const removed = new Set([...moved.keys()].map(({ member }) => member));
  for (const wired of new Set([...[...moved.keys()].map(({ owner }) => owner), ...arriving.keys()])) {
    const editor = draft.editorOf(wired.file);
    const points = arriving.get(wired);
    const { eol } = editor.style;
    const render = (indent: string, isInline: boolean): string =>
      points!.map((point) => fieldText(editor, point, indent)).join(eol + indent) + (isInline ? eol + indent : '');
    editMembers(editor, wired.facts, removed, points && render);
  }
}

function fieldText(editor: FileEditor, point: InjectionPoint, indent: string): string {
  const { code, recorded } = declarationOf(point);
  const text = editor.imports.spell(code, recorded).replace(/\r?\n/g, editor.style.eol);
  // eslint-disable-next-line no-restricted-syntax -- Only the indentation is read.
  return reindent(text, indentAt(point.owner.file.text, point.member.start), indent, true);
}
