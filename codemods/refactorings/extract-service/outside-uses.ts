// The code outside a class that rules out the move of a member.
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { firstOf } from '../../../wiring/util/collections';
import { type OutsideUse, usesIn, filesWithInstances } from '../../../wiring/analysis/outside-uses';
import { type Division, leaving } from './division';
import { type Objection, objection } from './objection';
import { hasTemplate } from './parts';

/** Code that would miss a moved member, or no longer replace what the moved code uses. */
export function outsideObjection(model: Model, division: Division): Objection | undefined {
  const { owner, named, moving } = division;
  const files = filesWithInstances(model, owner);
  const gone = leaving(division);
  return firstOf(moving, (part) => {
    if (part.members.length === 0 && !part.point!.parameter!.isProperty) return undefined;
    const staysReadable = !gone.includes(part) || (part.isPublic && named.includes(part));
    if (!staysReadable && part.isPublic && hasTemplate(owner))
      return objection(
        part.name,
        `The template may use ${part.name}. Make it private if it does not.`,
        owner.file,
        part.members[0],
      );
    const searched = part.isPublic && !staysReadable ? model.project.allFacts() : files;
    // Passed on as a callback, a method that never used `this` would need it to delegate.
    const isLoose = (use: OutsideUse): boolean =>
      use.kind === 'read' &&
      named.includes(part) &&
      part.uses.length === 0 &&
      !model.isTest(use.file) &&
      part.members[0].kind === 'method';
    const use = firstOf(usesIn(model, owner, part, searched), (each) =>
      each.kind === 'replace' || !staysReadable || isLoose(each) ? each : undefined,
    );
    const computed = part.isPublic ? undefined : firstOf(files, (file) => computedWriteIn(model, file));
    const { file, start, kind } = use ?? computed ?? {};
    if (!file) return undefined;
    const what = kind === 'replace' ? 'spies on or replaces' : 'reaches for';
    return objection(
      part.name,
      `${model.isTest(file) ? 'A test' : 'Other code'} ${what} ${part.name}, which would miss the new service.`,
      file,
      { start: start! },
    );
  });
}

/** `(orders as any)[name] = fake` */
function computedWriteIn(model: Model, file: FileFacts): OutsideUse | undefined {
  const write = model.isTest(file) ? file.writes.find(({ name, object }) => name === '*' && object.cast) : undefined;
  return write && { file, start: write.start, kind: 'replace' };
}
