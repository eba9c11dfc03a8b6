// What about the class, or about one moving member, rules an extraction out.
import { ClassUses } from '../../../wiring/analysis/class-uses';
import { packageBehind } from '../../../wiring/analysis/receivers';
import { packageNameOf } from '../../../wiring/config/packages';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { ownMember } from '../../../wiring/link/types';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { Range } from '../../../wiring/source/text';
import type { Use } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { hasWord, quote } from '../../../wiring/syntax/source-text';
import { treeOf } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { UnreadFiles } from '../../constructor/unread';
import { type Division, leaving } from './division';
import { type Objection, objection } from './objection';
import { nameInPlaceOf } from './own-name';
import { PLAIN_FORMS, type Part, accessesIn, isOnThis, rangesOf } from './parts';

export function classObjection(model: Model, wired: WiredClass): Objection | undefined {
  const { name, file, facts } = wired;
  const against = (message: string, at: { start: number } = facts.nameRange): Objection =>
    objection(undefined, message, file, at);
  const container = model.get(Graph).containerOf(wired);
  if (!container) return against(`No container is seen to build ${name}.`);
  if (!container.extraction) return against(`A new service cannot be registered in ${container.label} yet.`);
  if (!facts.binding?.topLevel || facts.isExpression || facts.isAmbient || facts.isAbstract)
    return against(`${name} is not a concrete class at the top of its file.`);
  const [child] = model.hierarchy.childrenOf(wired);
  if (child)
    return objection(
      undefined,
      `${child.name} extends ${name}, and may override or share what moves.`,
      child.file,
      child.facts,
    );
  if (facts.members.filter(({ kind }) => kind === 'constructor').length > 1)
    return against('Its constructor has overloads.');
  const late = file.imports.find(({ start, bindings }) => start > facts.start && bindings.length > 0);
  if (late) return against(`An import stands below ${name}. Move it to the top first.`, late);
  const foreign = foreignDecoratorOf(model, container, wired);
  if (foreign) return against(`${quote(file, foreign)} may act on every method of ${name}.`, foreign);
  const { role, factory, replacesTypes } = wired.marking;
  if (role || factory || replacesTypes || model.get(Graph).listingArgumentsOf(wired))
    return against(`${name} does not get its dependencies by what its constructor asks for.`);
  const use = model
    .get(ClassUses)
    .of(wired)
    .find(({ kind }) => kind !== 'new');
  if (use) return objection(undefined, `${name} is used where its constructor cannot change with it.`, use.file, use);
  const unread = model.get(UnreadFiles).mention(wired) ?? model.get(UnreadFiles).scriptUse(wired);
  return unread && { message: unread.message, cause: unread.cause };
}

/** One that comes from none of the container's own packages, such as `@nestjs/*`. */
function foreignDecoratorOf(model: Model, { spelling }: Container, { facts, marks }: WiredClass): Range | undefined {
  const [scope] = packageNameOf(spelling.module).split('/');
  return facts.decorators.find(({ value }) => {
    const source = packageBehind(model, value.kind === 'call' ? value.callee : value);
    return (
      source?.module.split('/')[0] !== scope &&
      !marks.some(({ written, isDirect }) => isDirect && written.value === value)
    );
  });
}

export function memberObjection(model: Model, container: Container, division: Division): Objection | undefined {
  const { owner, moving, staying } = division;
  const dynamic = staying.find((part) => accessesIn([part]).some(({ name }) => name === '*'));
  const hidden = leaving(division).find((part) => !part.isPublic);
  if (dynamic && hidden)
    return objection(
      hidden.name,
      `${dynamic.name} reads this by a computed key, which may be ${hidden.name}.`,
      owner.file,
      dynamic.looseUse,
    );
  return firstOf(moving, (part) => partObjection(model, container, division, part));
}

function partObjection(
  model: Model,
  container: Container,
  { owner, named, moving }: Division,
  part: Part,
): Objection | undefined {
  const { file, facts } = owner;
  const { name, members, point, looseUse } = part;
  const against = (message: string, at: { start: number } = rangesOf(part)[0]): Objection =>
    objection(name, message, file, at);
  if (part.isStatic && named.includes(part)) return against(`${name} is static, and needs no service.`);
  const decorators = point
    ? point.otherDecorators
    : members.flatMap((member) => [
        ...member.decorators,
        ...(member.fn?.parameters ?? []).flatMap((each) => each.decorators),
      ]);
  if (decorators.length > 0)
    return against(`${quote(file, decorators[0])} ties ${name} to ${owner.name}.`, decorators[0]);
  if (point && !PLAIN_FORMS.includes(point.form)) return against(`${name} is injected through a ${point.form}.`);
  if (container.extraction!.hooks?.test(name)) return against(`${container.label} calls ${name} by its name.`);
  const base = isOnThis(part)
    ? model.hierarchy.ancestors(owner).find((each) => ownMember(each.facts, name))
    : undefined;
  if (base || members.some(({ isOverride }) => isOverride))
    return against(`${name} overrides a member of ${base?.name ?? 'its base'}.`);
  if (looseUse) return against(`${name} ${describe(looseUse)}, so it needs the whole ${owner.name}.`, looseUse);
  return firstOf(rangesOf(part), (range) => {
    const generic = facts.typeParameters.find(({ binding }) => hasWord(file, binding.name, range));
    if (generic) return against(`${name} uses the type parameter ${generic.binding.name}.`);
    const [thisType] = hasWord(file, 'this', range) ? treeOf(file).find(range, 'TSThisType') : [];
    if (thisType) return against(`${name} has this in a type.`, thisType);
    // `Orders.LIMIT` follows a static that moves, and `Orders.name` becomes a string.
    const self = referencesIn(file, range).find(
      (each) =>
        each.binding === facts.binding &&
        !each.inType &&
        !moving.some((other) => other.isStatic && other.name === each.member) &&
        !nameInPlaceOf(model, owner, each, ''),
    );
    return (
      self && against(`${name} uses the class ${owner.name} itself, so the two files would import each other.`, self)
    );
  });
}

function describe({ kind, name }: Use): string {
  if (kind === 'escape') return 'hands on this';
  return name === '*' ? 'reads this by a computed key' : `uses the inherited ${name}`;
}
