// What is left of the class: it loses the moved parts, and gains the new service where it still needs that.
import { toolchainOf } from '../../../wiring/analysis/toolchain';
import type { InjectionPoint } from '../../../wiring/model/classes';
import { indentAt } from '../../../wiring/source/lines';
import { type Range, contains } from '../../../wiring/source/text';
import type { Binding, MemberFacts } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { type NodeOf, isType, treeOf } from '../../../wiring/syntax/tree';
import { containerDecorator, injectDecorator } from '../../print/decorators';
import type { FileEditor } from '../../print/file-editor';
import { parameterList, reviseList } from '../../print/list-removal';
import { editMembers, extentOf } from '../../print/members';
import { camelCase, freeName } from '../../print/names';
import { removeStatement, statementAfter } from '../../print/statements';
import { commentsIn, textOf } from '../../print/trivia';
import { deferred } from '../../print/forward-reference';
import { delegatesOf, mustAskForService } from './delegates';
import { delegateText, headOf } from './write-delegate';
import { calledFromClass, leaving } from './division';
import { Parts, pointsOf, rangesOf } from './parts';
import type { Service } from './service';
import { topLevelExtent, withComments } from './write-service';

export interface Remainder {
  delegates: string[];
  /** Where the constructor takes the new service, as an index of its present parameters. */
  position: number | undefined;
  /** The moved declarations that this file still needs or offers. */
  imported: Set<Binding>;
}

export function writeClass(editor: FileEditor, service: Service): Remainder {
  const { model, file, style } = editor;
  const { extraction } = service;
  const { owner, staying, form, loses, declarations } = extraction;
  const { facts } = owner;
  const { ctor } = facts;
  const gone = leaving(extraction);
  const delegates = delegatesOf(model, extraction);
  const called = calledFromClass(extraction);
  const isNeeded = delegates.length + called.length > 0 || mustAskForService(model, extraction);
  const names = model.hierarchy
    .lineage(owner)
    .flatMap((each) => model.get(Parts).of(each))
    .filter((part) => !gone.includes(part) || delegates.includes(part))
    .map(({ name }) => name);
  const holder = freeName(camelCase(service.name), 'own', (name) => !names.includes(name) && !file.bindings.has(name));

  const kept: Range[] = [];
  for (const [member] of delegates.map(({ members }) => members)) {
    const isGone = (range: Range): boolean =>
      referencesIn(file, range).some(({ binding, inType }) => !inType && binding && declarations.moved.has(binding));
    const text = delegateText(editor, member, service.name, holder, isGone);
    if (!text.includes('...args: Parameters<')) kept.push(headOf(member));
    editor.replace(extentOf(member), text);
  }
  const rerouted = called.filter((part) => !delegates.includes(part)).map(({ name }) => name);
  for (const use of staying
    .flatMap(({ uses }) => uses)
    .filter(({ name, kind }) => rerouted.includes(name) && kind !== 'effect')) {
    const { object, parent } = treeOf(file).at(use) as NodeOf<'MemberExpression'>;
    editor.insert(object.end, `.${holder}`);
    // `this.total.bind(this)`
    const call =
      isType(parent, 'MemberExpression') && ['bind', 'call', 'apply'].includes(use.member ?? '')
        ? parent.parent
        : undefined;
    if (isType(call, 'CallExpression') && isType(call.arguments[0], 'ThisExpression'))
      editor.insert(call.arguments[0].end, `.${holder}`);
  }

  const parameters = owner.parameters ?? [];
  const statements = gone.flatMap((part) => part.statements);
  const firstOptional = parameters.findIndex(({ parameter }) => parameter!.isOptional || parameter!.initializer);
  const position =
    isNeeded && form === 'parameter' ? (firstOptional < 0 ? parameters.length : firstOptional) : undefined;
  const removed = new Set<MemberFacts>(
    gone.filter((part) => !delegates.includes(part)).flatMap(({ members }) => members),
  );
  const isEmptied =
    ctor &&
    position === undefined &&
    !facts.base &&
    !ctor.accessibility &&
    parameters.every((point) => loses.includes(point)) &&
    statements.length === ctor.body!.statements.length &&
    commentsIn(file, extentOf(ctor).start, ctor.end).length === 0;
  const declared = (): string => `${accessOf(pointsOf(model.get(Parts).of(owner)))} readonly ${holder}`;
  let render: ((indent: string) => string) | undefined;
  if (isEmptied) removed.add(ctor);
  else if (ctor) {
    const isAssigned =
      position !== undefined && parameters.length > 0 && parameters.every(({ parameter }) => !parameter!.isProperty);
    const added =
      position === undefined
        ? undefined
        : `${decoratorOf(editor, service)}${isAssigned ? holder : declared()}: ${service.nameIn(editor)}`;
    const lost = new Set(parameters.flatMap((point, index) => (loses.includes(point) ? index : [])));
    const count = parameters.length - lost.size + Number(added !== undefined);
    const list = {
      ...parameterList(ctor),
      mustBreak:
        count > 1 && !isAssigned && parameters.some(({ parameter }) => parameter!.isProperty) && style.isFormatted,
    };
    reviseList(editor, list, lost, added === undefined ? undefined : { before: position!, render: () => added });
    const body = ctor.body!;
    for (const statement of statements)
      editor.add(removeStatement(file, withComments(file, statement, body.statements, body.start + 1)));
    if (isAssigned) {
      const assignment = `this.${holder} = ${holder}`;
      const superCall = ctor.superCalls.at(0)?.statement;
      const indent = indentAt(file.text, ctor.start);
      if (superCall) editor.add(statementAfter(file, style, superCall, assignment));
      else
        editor.insert(
          body.start + 1,
          `${style.eol}${indent}${style.indent}${assignment}${style.semicolon}${body.end - body.start === 2 ? style.eol + indent : ''}`,
        );
      editor.insert(
        extentOf(ctor).start,
        `${declared()}: ${service.name}${style.semicolon || ';'.repeat(0)}${style.eol}${style.eol}${indent}`,
      );
    }
  } else if (position !== undefined)
    render = () => `constructor(${decoratorOf(editor, service)}${declared()}: ${service.nameIn(editor)}) {}`;
  if (isNeeded && form !== 'parameter') {
    const { spelling, injectFunctions = {} } = extraction.container;
    const example = owner.members.find((point) => point.form === form)?.member;
    const inject = {
      kind: 'export' as const,
      file,
      specifier: spelling.module,
      name: Object.keys(injectFunctions)[0],
      isValue: true,
    };
    const breaks =
      example &&
      example.decorators.length > 0 &&
      textOf(file, { start: example.decorators.at(-1)!.end, end: example.nameRange.start }).includes('\n');
    const mark =
      !example ||
      treeOf(file)
        .find(example, 'PropertyDefinition')
        .some(({ definite }) => definite)
        ? '!'
        : '';
    const field = (indent: string): string =>
      (form === 'function'
        ? `${declared()} = ${editor.imports.spell([inject])}(${service.nameIn(editor)})`
        : `${decoratorOf(editor, service).trimEnd()}${breaks ? style.eol + indent : ' '}${declared()}${mark}: ${service.nameIn(editor)}`) +
      style.semicolon;
    // An initializer that stays may call the service, so its field comes first.
    const anchor =
      form === 'function'
        ? facts.members.find((each) => !removed.has(each))
        : owner.members.findLast(({ member }) => !removed.has(member) && member.kind === 'field')?.member;
    const indent = anchor ? indentAt(file.text, anchor.start) : '';
    if (!anchor) render = field;
    else if (form === 'function')
      editor.insert(extentOf(anchor).start, field(indent) + style.eol.repeat(anchor.fn ? 2 : 1) + indent);
    else editor.insert(extentOf(anchor).end, style.eol.repeat(breaks ? 2 : 1) + indent + field(indent));
  }
  editMembers(editor, facts, removed, render);
  const imported = handOverDeclarations(editor, service, [...gone.flatMap(rangesOf)], kept);
  return { delegates: delegates.map(({ name }) => name), position, imported };
}

/** `protected` where that is the class's habit. */
function accessOf(points: InjectionPoint[]): string {
  const isProtected = ({ parameter, member }: InjectionPoint): boolean =>
    (parameter ?? member).accessibility === 'protected';
  return points.length > 0 && points.every(isProtected) ? 'protected' : 'private';
}

/** The token, where the container needs one or the class writes one for every class that it asks for. */
function decoratorOf(editor: FileEditor, service: Service): string {
  const { model, file } = editor;
  const { owner, container, form, isInCycle } = service.extraction;
  const token = [service.nameIn(editor)];
  const lazy = isInCycle && container.forwardCycles ? deferred(container, file, token) : undefined;
  if (lazy) return `${editor.imports.spell(containerDecorator(container, file, container.spelling.inject, lazy))} `;
  const byClass = (owner.parameters ?? []).filter(({ request }) => request.token?.class && !request.forward);
  const isBare =
    form === 'parameter' &&
    !container.extraction!.writesTokens &&
    (container.compilesInjections ?? toolchainOf(model, file).metadata === true) &&
    !model.hierarchy.ancestors(owner).some(({ parameters }) => parameters?.some(({ injected }) => injected)) &&
    (byClass.length === 0 || byClass.some(({ injected }) => !injected));
  return isBare ? '' : `${editor.imports.spell(injectDecorator(container, file, token, true))} `;
}

/** Takes the moved declarations out. What the file still uses it imports, and what it exported it passes on. */
function handOverDeclarations(editor: FileEditor, service: Service, gone: Range[], kept: Range[]): Set<Binding> {
  const { file, style } = editor;
  const { moved } = service.extraction.declarations;
  const statements = [...new Set([...moved.values()].flat())];
  const extents = statements.map((node) => topLevelExtent(file, node));
  const stays = (start: number): boolean =>
    kept.some((range) => contains(range, start)) || ![...gone, ...extents].some((range) => contains(range, start));
  const imported = new Set<Binding>();
  for (const binding of moved.keys()) {
    if (!file.references.some((each) => each.binding === binding && stays(each.start))) continue;
    imported.add(binding);
    service.nameIn(editor, binding.name, binding.kind === 'type');
  }
  const deleted: Range[] = [];
  statements.forEach((node, index) => {
    const names = [...moved].filter(([, nodes]) => nodes[0] === node).map(([{ name }]) => name);
    const passedOn = `export { ${names.join(', ')} } from ${style.quote}${service.specifierIn(editor)}${style.quote}${style.semicolon}`;
    if (isType(node, 'ExportNamedDeclaration') && names.length > 0) editor.replace(extents[index], passedOn);
    else deleted.push(extents[index]);
  });
  deleteStatements(editor, deleted);
  return imported;
}

/** Neighbours go as one, and the wider of the two gaps around them stays. */
function deleteStatements(editor: FileEditor, extents: Range[]): void {
  const { text } = editor.file;
  const runs: Range[] = [];
  for (const { start, end } of extents.toSorted((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    if (last && text.slice(last.end, start).trim() === '') last.end = end;
    else runs.push({ start, end });
  }
  for (const { start, end } of runs) {
    const above = start - text.slice(0, start).trimEnd().length;
    const below = text.length - end - text.slice(end).trimStart().length;
    const keepsBelow = end + below === text.length || below > above;
    editor.replace(keepsBelow ? { start: start - above, end } : { start, end: end + below }, '');
  }
}
