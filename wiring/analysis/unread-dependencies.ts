// The injected private members and plain parameters that nothing reads. The facts rule out most, with no second parse.
import path from 'node:path';
import { Graph } from '../graph/graph';
import { literalOf } from '../link/values';
import { type InjectionPoint, type WiredClass, isEffective } from '../model/classes';
import type { Model } from '../model/model';
import { readText } from '../source/read';
import { type Range, contains } from '../source/text';
import type { DecoratorFacts, FileFacts, MemberFacts } from '../syntax/facts';
import { accessAt, occurrencesOf } from '../syntax/occurrences';
import { decoratorsAround, referencesIn } from '../syntax/ranges';
import { hasWord, mayMention, mayReachInto } from '../syntax/source-text';
import { type Node, isType, treeOf, unwrapped, wrapped } from '../syntax/tree';
import { isListed, objectOf, usesIn } from './outside-uses';
import { codeOfDecorator } from './own-decorators';
import { holderOf } from './stated-types';
import { holdersIn } from './writes';

export interface Unread {
  point: InjectionPoint;
  /** The member's, or else the parameter's. */
  name: string;
  nameRange: Range;
  field?: MemberFacts;
  /** `this.clock = clock;` */
  assignment?: Range;
}

export function unreadDependencies(model: Model, wired: WiredClass): Unread[] {
  if (wired.facts.isAmbient || model.isTest(wired.file)) return [];
  return [...(wired.parameters ?? []), ...wired.members]
    .flatMap((point) => unreadAt(model, point) ?? [])
    .filter(({ point }) => isInjected(model, point))
    .sort((a, b) => a.nameRange.start - b.nameRange.start);
}

function isInjected(model: Model, point: InjectionPoint): boolean {
  const { owner, request, type, otherDecorators } = point;
  if (request.unmanaged) return false;
  if (point.injected || point.form === 'function') return isEffective(point);
  if (owner.marking.factory || !(otherDecorators.length > 0 || type?.kind === 'reference' || request.token))
    return false;
  return model.hierarchy.withDescendants(owner).some((each) => model.get(Graph).dependenciesOf(each).includes(point));
}

const isPrivate = ({ name, accessibility }: Pick<MemberFacts, 'name' | 'accessibility'>): boolean =>
  accessibility === 'private' || name.startsWith('#');

/** `except` is a use of a parameter that does not count, such as its place among the arguments of `super`. */
export function unreadAt(model: Model, point: InjectionPoint, except?: Range): Unread | undefined {
  const { owner, form, name, nameRange, member, parameter } = point;
  if (!name || /^#?_/.test(name)) return undefined;
  if (form === 'field' || form === 'function') {
    const isPlain = isPrivate(member) && point.otherDecorators.length === 0;
    return isPlain && !isMemberRead(model, point, name, [member])
      ? { point, name, nameRange, field: member }
      : undefined;
  }
  if (form !== 'parameter' || !member.body || member.fn!.usesArguments || parameter!.isRest) return undefined;
  if (parameter!.isProperty) {
    const isKept = !isPrivate(parameter!) || isMemberRead(model, point, name, [point]) || isNamed(point, except);
    return isKept ? undefined : { point, name, nameRange };
  }
  if (!parameter!.binding.accessed || except) return isNamed(point, except) ? undefined : { point, name, nameRange };

  const field = holdersIn(owner, [point]).find((each) => each.point === point)?.declaration as MemberFacts | undefined;
  if (!field || !isPrivate(field) || /^#?_/.test(field.name) || field.initializer || field.decorators.length > 0)
    return undefined;
  const write = owner.file.writes.find(
    (each) => each.fn === member.fn && each.name === field.name && each.value?.value.kind === 'name',
  );
  const assignment = write?.statement && member.body.statements.find(({ start }) => start === write.start);
  if (!assignment || isMemberRead(model, point, field.name, [point, field, assignment]) || isNamed(point, assignment))
    return undefined;
  return { point, name: field.name, nameRange: field.nameRange, field, assignment };
}

/** The parts of a range that lie between these others. */
function without(whole: Range, holes: Range[]): Range[] {
  const inner = holes.filter(({ start }) => contains(whole, start)).sort((a, b) => a.start - b.start);
  return [whole.start, ...inner.map(({ end }) => end)].map((start, index) => ({
    start,
    end: inner.at(index)?.start ?? whole.end,
  }));
}

/** Whether the constructor uses a parameter by its bare name. */
function isNamed(point: InjectionPoint, except: Range | undefined): boolean {
  const { owner, member, name, nameRange } = point;
  const rest = without(member, except ? [point, except] : [point]);
  if (!rest.some((range) => hasWord(owner.file, name, range))) return false;
  const tree = treeOf(owner.file);
  return (tree.variableOf(tree.at(nameRange))?.references ?? []).some(({ identifier }) =>
    rest.some((range) => contains(range, (identifier as unknown as Range).start)),
  );
}

/** `own` is the code that declares and fills the member. */
function isMemberRead(model: Model, point: InjectionPoint, name: string, own: Range[]): boolean {
  const { owner } = point;
  const holesIn = (file: FileFacts): Range[] => (file === owner.file ? own : []);
  const isOnThis = ({ file, facts }: WiredClass): boolean =>
    facts.members.some(({ uses }) =>
      uses.some(
        (use) => (use.name === name || use.name === '*') && !holesIn(file).some((range) => contains(range, use.start)),
      ),
    );
  if (isOnThis(owner)) return true;
  const family = model.hierarchy.withRelatives(owner).filter(({ isLibrary }) => !isLibrary);
  const isInBody = ({ file, facts }: WiredClass): boolean =>
    without(facts.body, holesIn(file)).some((range) =>
      occurrencesOf(file, name, range).some((node) => mayRead(model, family, file, node)),
    );
  return (
    family.some((each) => isOnThis(each) || isInBody(each) || listsMembers(each) || isInTemplate(model, each, name)) ||
    family.some((each) => decoratorsOf(each).some((decorator) => mayBeReadBy(model, decorator, point, name))) ||
    isReadOutside(model, owner, family, name)
  );
}

/** Any string or access of that name, unless its object is declared to be something else. */
function mayRead(model: Model, family: WiredClass[], file: FileFacts, node: Node): boolean {
  const access = accessAt(node);
  if (!access) return !isType(node, 'Identifier') || isType(node.parent, 'TSQualifiedName');
  const object = objectOf(access);
  const holder = object && isType(unwrapped(object), 'ThisExpression') ? undefined : holderOf(file, access);
  const instance = holder && model.types.instanceOf(holder);
  if (instance?.kind === 'class') return family.includes(model.classOf(instance.facts));
  return !(instance?.kind === 'shape' || (instance?.kind === 'external' && instance.module));
}

function listsMembers({ file, facts }: WiredClass): boolean {
  return facts.members.some(({ uses }) =>
    uses.some((use) => use.kind === 'escape' && isListed(wrapped(treeOf(file).at(use)))),
  );
}

function decoratorsOf({ facts }: WiredClass): (DecoratorFacts & { file: FileFacts })[] {
  const methods = facts.members.filter(({ fn, kind }) => fn && kind !== 'constructor');
  return [...facts.decorators, ...methods.flatMap(decoratorsAround)].map((each) => ({ ...each, file: facts.file }));
}

/** A component's template and host bindings are code too. A template that cannot be read may use anything. */
function isInTemplate(model: Model, wired: WiredClass, name: string): boolean {
  const { file, container, marks } = wired;
  if (!container?.injectionContext?.view) return false;
  if (decoratorsOf(wired).some((decorator) => hasWord(file, name, decorator))) return true;
  return marks.some(({ name: mark, args: [options] }) => {
    if (mark !== container.injectionContext!.view) return false;
    if (!options) return true;
    const [inline, url] = ['template', 'templateUrl'].map((key) => literalOf(model.values.member(options, key)));
    if (typeof inline === 'string') return hasWord({ text: inline }, name);
    try {
      return typeof url !== 'string' || hasWord({ text: readText(path.resolve(path.dirname(file.path), url)) }, name);
    } catch {
      return true;
    }
  });
}

/** A decorator may wrap a method in code that reads the member, as MikroORM's `@CreateRequestContext()` reads `this.orm`. */
function mayBeReadBy(
  model: Model,
  decorator: DecoratorFacts & { file: FileFacts },
  point: InjectionPoint,
  name: string,
): boolean {
  const { value, file } = decorator;
  if (occurrencesOf(file, name, decorator).length > 0) return true;
  const origin = model.symbols.of(value.kind === 'call' ? value.callee : value);
  if (origin.kind !== 'external') return codeOfDecorator(model, decorator).some((fn) => hasWord(fn.file, name));
  const vendorOf = (module: string): string => module.split('/')[0];
  const container = model.get(Graph).containerOf(point.owner);
  if (!container || vendorOf(origin.module) === vendorOf(container.spelling.module)) return false;
  if (point.owner.marks.some(({ written }) => written.value === value)) return false;
  // A package's code can only count on a package's service.
  return referencesIn(point.owner.file, point.type ?? point).some(
    (reference) => reference.binding?.imported && model.symbols.isForeign({ ...reference, kind: 'name' }),
  );
}

/** `service['clock']` and `(service as any).clock` get past the compiler, and so does any JavaScript. */
function isReadOutside(model: Model, owner: WiredClass, family: WiredClass[], name: string): boolean {
  if (name.startsWith('#')) return false;
  const files = model.project.allFacts().filter((file) => {
    if (!mayMention(file, name)) return false;
    const namesClass = family.some((each) => hasWord(file, each.name));
    return mayReachInto(file, name) ? namesClass || !model.isTest(file) : namesClass && hasWord(file, 'any');
  });
  for (const { file, start } of usesIn(model, owner, { name, isPublic: false }, files))
    if (!family.some((each) => each.file === file && contains(each.facts.body, start))) return true;
  return false;
}
