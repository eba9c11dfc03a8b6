// A class as the parts that can move one by one, and which of them need which.
import { Writes } from '../../../wiring/analysis/writes';
import { Graph } from '../../../wiring/graph/graph';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { Expr, MemberFacts, Use } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { hasWord } from '../../../wiring/syntax/source-text';
import { accessOn, treeOf } from '../../../wiring/syntax/tree';
import { groupBy } from '../../../wiring/util/collections';
import { isLogger } from './own-name';

export interface Part {
  name: string;
  /** `setup` is what the constructor does besides setting a field. It never moves. */
  kind: 'method' | 'state' | 'dependency' | 'setup';
  /** Code outside the class, or its template, may use it. */
  isPublic: boolean;
  isStatic: boolean;
  /** Several for overloads, or a getter with a setter. None for a parameter. */
  members: MemberFacts[];
  /** The constructor's statements that belong to it, such as `this.client = connect(options)`. */
  statements: Range[];
  point?: InjectionPoint;
  uses: Use[];
  needs: Set<Part>;
  /** Both classes may have it: a dependency, a constant or a logger, which is never assigned again. */
  isCopyable: boolean;
  /** A use of `this` that names no part: it is handed on, has a computed key, or leads to a base's member. */
  looseUse?: Use;
}

export class Parts {
  /** In source order. */
  readonly of: (wired: WiredClass) => Part[];

  constructor(model: Model) {
    this.of = model.project.memo.perObject((wired: WiredClass) => readParts(model, wired));
  }
}

/** All of a part's code. */
export function rangesOf({ members, statements, point }: Part): Range[] {
  return [...members, ...statements, ...(point?.parameter ? [point.parameter] : [])];
}

export function pointsOf(parts: Part[]): InjectionPoint[] {
  return parts.flatMap(({ point }) => point ?? []);
}

/** A field, method or parameter property, as against a plain parameter. */
export function isOnThis({ members, point }: Part): boolean {
  return members.length > 0 || point?.parameter?.isProperty === true;
}

/** Each `this.name` in these parts. An `effect` is left out, since it repeats one of the others. */
export function accessesIn(parts: { uses: Use[] }[]): Use[] {
  return parts.flatMap(({ uses }) => uses).filter(({ kind }) => kind !== 'effect');
}

/** The names that the class and its ancestors have taken, apart from those of `except`. */
export function namesInLineage(model: Model, wired: WiredClass, except: Part[]): string[] {
  const parts = model.hierarchy.lineage(wired).flatMap((each) => model.get(Parts).of(each));
  return parts.filter((part) => !except.includes(part)).map(({ name }) => name);
}

/** The forms of injection that a new service can have. */
export const PLAIN_FORMS: readonly InjectionPoint['form'][] = ['parameter', 'field', 'function'];

function createPart(name: string, kind: Part['kind'], rest: Partial<Part>): Part {
  const empty = { members: [], statements: [], uses: [], needs: new Set<Part>() };
  return { name, kind, isPublic: false, isStatic: false, isCopyable: false, ...empty, ...rest };
}

/** A component or directive, whose template may use any member that is not private. */
export function hasTemplate({ marks }: WiredClass): boolean {
  return marks.some(({ name, container }) => container.localInjectors?.decorators.includes(name));
}

function readParts(model: Model, wired: WiredClass): Part[] {
  const isOpen = (accessibility: string = 'public'): boolean =>
    accessibility === 'public' || (accessibility === 'protected' && hasTemplate(wired));
  const { facts } = wired;
  const injected = new Set(model.get(Graph).dependenciesOf(wired));
  const others = facts.members.filter(({ kind, name }) => name && kind !== 'constructor' && kind !== 'static-block');
  const members = [...groupBy(others, ({ name, isStatic }) => `${isStatic} ${name}`).values()].map((same) => {
    const [{ name, isStatic, accessibility, fn }] = same;
    const point = wired.members.find((each) => same.includes(each.member) && !each.parameter && injected.has(each));
    return createPart(name, fn ? 'method' : point ? 'dependency' : 'state', {
      members: same,
      point,
      isStatic,
      isPublic: isOpen(accessibility) && !name.startsWith('#'),
      uses: same.flatMap(({ uses }) => uses),
    });
  });
  const parameters = (wired.parameters ?? []).map((point) => {
    const { isProperty, accessibility } = point.parameter!;
    return createPart(point.name, 'dependency', { point, isPublic: isProperty && isOpen(accessibility) });
  });
  const unnamed = facts.members.filter((member) => !others.includes(member) && member !== facts.ctor);
  const setup = createPart('the constructor', 'setup', { members: unnamed, uses: unnamed.flatMap(({ uses }) => uses) });
  const onThis = [...members, ...parameters.filter(isOnThis)];
  const named = (name: string, isStatic = false): Part | undefined =>
    onThis.find((part) => part.name === name && part.isStatic === isStatic);

  shareOutConstructor(wired, named, setup);
  const parts = [...members, ...parameters, setup];
  for (const part of parts) {
    for (const use of accessesIn([part])) {
      const needed = use.kind === 'escape' || use.viaSuper ? undefined : named(use.name);
      if (needed) part.needs.add(needed);
      else part.looseUse ??= use;
    }
    for (const name of staticsReadBy(wired, part)) part.needs.add(named(name, true) ?? part);
  }
  linkParameters(wired, parameters, parts);
  for (const part of parts) part.isCopyable = isCopyable(model, wired, part);
  const startOf = (part: Part): number => Math.min(...rangesOf(part).map(({ start }) => start));
  return parts.sort((a, b) => startOf(a) - startOf(b));
}

/** A statement that does nothing but set one field belongs to that field. */
function shareOutConstructor(
  { file, facts: { ctor } }: WiredClass,
  named: (name: string) => Part | undefined,
  setup: Part,
): void {
  if (!ctor?.body) return;
  const writes = file.writes.filter(({ fn, object, value }) => fn === ctor.fn && object.kind === 'this' && value);
  // `const url = ...; this.client = connect(url);` cannot be taken apart.
  const usesLocals = (statement: Range): boolean => {
    const tree = treeOf(file);
    return tree.find(statement, 'Identifier').some((node) => {
      const declared = tree.variableOf(node)?.identifiers[0] as Range | undefined;
      return declared && contains(ctor.body!, declared.start) && !contains(statement, declared.start);
    });
  };
  for (const statement of ctor.body.statements) {
    const write = writes.find((each) => each.statement?.start === statement.start && each.start === statement.start);
    const field = write && named(write.name);
    const owner = field?.kind === 'state' && !usesLocals(statement) ? field : setup;
    owner.statements.push(statement);
    owner.uses.push(...ctor.uses.filter(({ start }) => contains(statement, start)));
  }
  setup.uses.push(...ctor.uses.filter(({ start }) => !contains(ctor.body!, start)));
}

/** `LIMIT` for `Orders.LIMIT`, and for `this.LIMIT` in a static member. */
function staticsReadBy({ file, facts }: WiredClass, part: Part): string[] {
  return rangesOf(part).flatMap((range) => [
    ...referencesIn(file, range).flatMap(({ binding, member }) => (binding === facts.binding && member) || []),
    ...(part.isStatic && hasWord(file, 'this', range) ? treeOf(file).find(range, 'ThisExpression') : []).flatMap(
      (node) => accessOn(node)?.name ?? [],
    ),
  ]);
}

/** The constructor may also read a parameter by its bare name. */
function linkParameters({ file, facts: { ctor } }: WiredClass, parameters: Part[], parts: Part[]): void {
  const setup = parts.find(({ kind }) => kind === 'setup')!;
  for (const part of parameters) {
    const { nameRange, end, isRest } = part.point!.parameter!;
    if (!part.name || isRest || ctor!.fn!.usesArguments) setup.needs.add(part);
    if (!part.name || !hasWord(file, part.name, { start: end, end: ctor!.end })) continue;
    const tree = treeOf(file);
    for (const { identifier } of tree.variableOf(tree.at(nameRange))?.references ?? []) {
      const [start] = identifier.range;
      const reader = parts.find((each) => rangesOf(each).some((range) => contains(range, start))) ?? setup;
      reader.needs.add(part);
    }
  }
}

function isCopyable(model: Model, wired: WiredClass, part: Part): boolean {
  const { kind, members, statements, point } = part;
  if (kind === 'method' || kind === 'setup') return false;
  const [field] = members as (MemberFacts | undefined)[];
  if (point?.parameter && !point.parameter.isProperty) return true;
  const writes = model.get(Writes).to(wired, field ?? point!.parameter!, ({ file }) => !model.isTest(file));
  const isSetOnce = writes.every(
    ({ file, start }) => file === wired.file && statements.some((each) => contains(each, start)),
  );
  if (!isSetOnce || (part.isStatic && !field!.isReadonly)) return false;
  if (kind === 'dependency') return true;
  const values = [field!.initializer ?? [], writes.flatMap(({ value }) => value ?? [])].flat();
  return values.length === 1 && field!.decorators.length === 0 && isTheSameTwice(model, wired, values[0].value);
}

/** A second evaluation gives the same, or something that no code can tell from it. */
function isTheSameTwice(model: Model, wired: WiredClass, value: Expr): boolean {
  switch (value.kind) {
    case 'literal':
      return true;
    case 'name':
      return value.binding?.kind === 'parameter' || (value.binding !== undefined && !value.binding.assigned);
    case 'concat':
      return value.parts.every((each) => isTheSameTwice(model, wired, each));
    case 'opaque':
      // `60 * 1000`
      return treeOf(wired.file)
        .find(value, 'Identifier', 'ThisExpression', 'Literal')
        .every((node) => typeof (node as { value?: unknown }).value === 'number');
    case 'new':
      return isLogger(model, wired, value);
    default:
      return false;
  }
}
