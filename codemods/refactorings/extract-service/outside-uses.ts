// The code outside a class that rules out the move of a member.
import { type OutsideUse, usesIn, filesWithInstances } from '../../../wiring/analysis/outside-uses';
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { callOf, isType, keyOf, treeOf } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import type { Division } from './division';
import { type Objection, objection } from './objection';
import { type Part, hasTemplate, isOnThis } from './parts';

/** Code that would miss a moved member, or no longer replace what the moved code uses. */
export function outsideObjection(model: Model, division: Division): Objection | undefined {
  const files = filesWithInstances(model, division.owner);
  return firstOf(division.moving.filter(isOnThis), (part) => partObjection(model, division, part, files));
}

function partObjection(model: Model, division: Division, part: Part, files: FileFacts[]): Objection | undefined {
  const { owner, named, staying } = division;
  const { name, isPublic, members, uses } = part;
  const isNamed = named.includes(part);
  const staysReadable = staying.includes(part) || (isPublic && isNamed);
  const leavesPublicView = isPublic && !staysReadable;
  if (leavesPublicView && hasTemplate(owner))
    return objection(name, `The template may use ${name}. Make it private if it does not.`, owner.file, members[0]);
  // `items.map(orders.total)` works while `total` has no use for `this`. Its delegate has.
  const worksUnbound = isNamed && uses.length === 0 && members[0].kind === 'method';
  const mayUnbind = ({ kind, file }: OutsideUse): boolean => {
    if (model.isTest(file)) return false;
    if (kind !== 'string') return kind === 'read';
    return [file, ...files].some((each) => !model.isTest(each) && readsByComputedKey(each));
  };
  const breaks = (use: OutsideUse): boolean =>
    use.kind === 'replace' || !staysReadable || (worksUnbound && mayUnbind(use));

  const searched = leavesPublicView ? model.project.allFacts() : files;
  const use =
    firstOf(usesIn(model, owner, part, searched), (each) => (breaks(each) ? each : undefined)) ??
    (isPublic ? undefined : firstOf(files, (file) => computedWriteIn(model, file)));
  if (!use) return undefined;
  const who = model.isTest(use.file) ? 'A test' : 'Other code';
  const what = use.kind === 'replace' ? 'spies on or replaces' : 'reaches for';
  return objection(name, `${who} ${what} ${name}, which would miss the new service.`, use.file, use);
}

/** `orders[key]` that is not called on the spot, or `{ [key]: method } = orders`. */
function readsByComputedKey(file: FileFacts): boolean {
  const tree = treeOf(file);
  return tree.find(tree.program, 'MemberExpression', 'Property').some((node) => {
    if (keyOf(node) !== undefined) return false;
    return isType(node, 'Property') ? isType(node.parent, 'ObjectPattern') : !callOf(node);
  });
}

/** `(orders as any)[name] = fake` */
function computedWriteIn(model: Model, file: FileFacts): OutsideUse | undefined {
  const write = model.isTest(file) ? file.writes.find(({ name, object }) => name === '*' && object.cast) : undefined;
  return write && { file, start: write.start, kind: 'replace' };
}
