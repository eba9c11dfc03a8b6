// The class's constructor loses what moved, and the class asks for the new service as it asks for its other dependencies.
// `holder` is the name of the parameter or field that gets the service.
import { toolchainOf } from '../../../wiring/analysis/toolchain';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import { indentAt } from '../../../wiring/source/lines';
import type { MemberFacts } from '../../../wiring/syntax/facts';
import { treeOf } from '../../../wiring/syntax/tree';
import { containerDecorator, injectDecorator } from '../../print/decorators';
import type { FileEditor } from '../../print/file-editor';
import { deferred } from '../../print/forward-reference';
import { parameterList, reviseList } from '../../print/list-removal';
import { extentOf } from '../../print/members';
import { removeStatement, statementAfter } from '../../print/statements';
import { commentsIn, textOf } from '../../print/trivia';
import { indexesOf } from './callers';
import { leaving } from './division';
import { constructorStatementExtent } from './extents';
import type { Extraction } from './extraction';
import { Parts, pointsOf } from './parts';
import type { Service } from './service';

/** After the last parameter that is required. */
export function parameterPosition({ parameters = [] }: WiredClass): number {
  const firstOptional = parameters.findIndex(({ parameter }) => parameter!.isOptional || parameter!.initializer);
  return firstOptional < 0 ? parameters.length : firstOptional;
}

/** Only `constructor() {}` would be left. */
export function isEmptied(extraction: Extraction, ctor: MemberFacts): boolean {
  const { owner, loses } = extraction;
  return (
    !owner.facts.base &&
    !ctor.accessibility &&
    (owner.parameters ?? []).every((point) => loses.includes(point)) &&
    leaving(extraction).flatMap(({ statements }) => statements).length === ctor.body!.statements.length &&
    commentsIn(owner.file, extentOf(ctor).start, ctor.end).length === 0
  );
}

export function newConstructor(editor: FileEditor, service: Service, holder: string): string {
  return `constructor(${parameterText(editor, service, withModifiers(editor, service, holder))}) {}`;
}

/** Without a `position`, it takes no new parameter. */
export function reviseConstructor(
  editor: FileEditor,
  service: Service,
  holder: string,
  position: number | undefined,
): void {
  const { file, style } = editor;
  const { extraction } = service;
  const { parameters = [], facts } = extraction.owner;
  const ctor = facts.ctor!;
  const takesService = position !== undefined;
  const hasProperties = parameters.some(({ parameter }) => parameter!.isProperty);
  // `constructor(db: Db) { this.db = db; }`
  const assignsByHand = takesService && parameters.length > 0 && !hasProperties;
  const lost = new Set(indexesOf(extraction, extraction.loses));
  // Prettier gives each of several parameter properties a line.
  const mustBreak = style.isFormatted && hasProperties && parameters.length - lost.size + Number(takesService) > 1;
  const list = { ...parameterList(ctor), mustBreak };
  if (takesService) {
    const text = parameterText(editor, service, assignsByHand ? holder : withModifiers(editor, service, holder));
    reviseList(editor, list, lost, { before: position, render: () => text });
  } else reviseList(editor, list, lost);
  for (const statement of leaving(extraction).flatMap(({ statements }) => statements))
    editor.add(removeStatement(file, constructorStatementExtent(ctor, statement)));
  if (assignsByHand) assignInConstructor(editor, service, holder, ctor);
}

/** `this.totals = totals;` as early as can be, and the field above the constructor. */
function assignInConstructor(editor: FileEditor, service: Service, holder: string, ctor: MemberFacts): void {
  const { file, style } = editor;
  const { eol, semicolon } = style;
  const body = ctor.body!;
  const indent = indentAt(file.text, ctor.start);
  const assignment = `this.${holder} = ${holder}`;
  const superCall = ctor.superCalls.at(0)?.statement;
  const beforeBrace = textOf(file, body) === '{}' ? eol + indent : '';
  if (superCall) editor.add(statementAfter(file, style, superCall, assignment));
  else editor.insert(body.start + 1, eol + indent + style.indent + assignment + semicolon + beforeBrace);
  const field = `${withModifiers(editor, service, holder)}: ${service.name}${semicolon}`;
  editor.insert(extentOf(ctor).start, field + eol + eol + indent);
}

/** Puts the field beside a member that stays. Where there is none, it returns the field for the caller to place. */
export function addServiceField(
  editor: FileEditor,
  service: Service,
  holder: string,
  removed: ReadonlySet<MemberFacts>,
): ((indent: string) => string) | undefined {
  const { file, style } = editor;
  const { eol } = style;
  const { owner, form } = service.extraction;
  const declared = withModifiers(editor, service, holder);
  if (form === 'function') {
    const field = (): string =>
      `${declared} = ${injectFunction(editor, service)}(${service.nameIn(editor)})${style.semicolon}`;
    // An initializer that stays may call the service, so its field comes first.
    const first = owner.facts.members.find((member) => !removed.has(member));
    if (!first) return field;
    editor.insert(extentOf(first).start, field() + eol.repeat(first.fn ? 2 : 1) + indentAt(file.text, first.start));
    return undefined;
  }
  const { isStacked, isDefinite } = fieldHabitsOf(owner);
  const field = (indent: string): string =>
    decoratorOf(editor, service).trimEnd() +
    (isStacked ? eol + indent : ' ') +
    `${declared}${isDefinite ? '!' : ''}: ${service.nameIn(editor)}${style.semicolon}`;
  const last = owner.members.findLast(({ member }) => !removed.has(member) && member.kind === 'field')?.member;
  if (!last) return field;
  const indent = indentAt(file.text, last.start);
  editor.insert(extentOf(last).end, eol.repeat(isStacked ? 2 : 1) + indent + field(indent));
  return undefined;
}

/** Whether the first injected field has its decorator on the line above, and a `!` after its name. */
function fieldHabitsOf({ file, members }: WiredClass): { isStacked: boolean; isDefinite: boolean } {
  const example = members.find(({ form }) => form === 'field')?.member;
  if (!example) return { isStacked: false, isDefinite: true };
  const decorator = example.decorators.at(-1);
  const gap = decorator ? textOf(file, { start: decorator.end, end: example.nameRange.start }) : '';
  const isDefinite = treeOf(file)
    .find(example, 'PropertyDefinition')
    .some(({ definite }) => definite);
  return { isStacked: gap.includes('\n'), isDefinite };
}

function injectFunction({ file, imports }: FileEditor, { extraction: { container } }: Service): string {
  const [name] = Object.keys(container.injectFunctions!);
  return imports.spell([{ kind: 'export', file, specifier: container.spelling.module, name, isValue: true }]);
}

function parameterText(editor: FileEditor, service: Service, declared: string): string {
  return `${decoratorOf(editor, service)}${declared}: ${service.nameIn(editor)}`;
}

/** `private readonly totals`, or `protected` where that is the class's habit. */
function withModifiers({ model }: FileEditor, { extraction }: Service, holder: string): string {
  const points = pointsOf(model.get(Parts).of(extraction.owner));
  const isProtected = ({ parameter, member }: InjectionPoint): boolean =>
    (parameter ?? member).accessibility === 'protected';
  return `${points.length > 0 && points.every(isProtected) ? 'protected' : 'private'} readonly ${holder}`;
}

/** The token, where the container needs one or the class writes one for every class that it asks for. */
function decoratorOf(editor: FileEditor, service: Service): string {
  const { model, file } = editor;
  const { owner, container, form, isInCycle } = service.extraction;
  const token = [service.nameIn(editor)];
  const lazy = isInCycle && container.forwardCycles ? deferred(container, file, token) : undefined;
  if (lazy) return `${editor.imports.spell(containerDecorator(container, file, container.spelling.inject, lazy))} `;
  const typeSuffices =
    form === 'parameter' &&
    (container.compilesInjections ?? toolchainOf(model, file).metadata === true) &&
    // A base's token at the same index could take the type's place.
    !model.hierarchy.ancestors(owner).some(({ parameters }) => parameters?.some(({ injected }) => injected));
  if (typeSuffices && !container.extraction!.writesTokens && !writesEveryToken(owner)) return '';
  return `${editor.imports.spell(injectDecorator(container, file, token, true))} `;
}

/** The class has `@Inject(Db) db: Db` throughout, where `db: Db` might do. */
export function writesEveryToken({ parameters = [] }: WiredClass): boolean {
  const byClass = parameters.filter(({ request }) => request.token?.class && !request.forward);
  return byClass.length > 0 && byClass.every(({ injected }) => injected);
}
