// Writes one class's planned signature into its file.
import type { InjectionPoint } from '../../wiring/model/classes';
import { indentAt, lineEnd, spansLines, startsLine } from '../../wiring/source/lines';
import type { Range } from '../../wiring/source/text';
import type { MemberFacts } from '../../wiring/syntax/facts';
import type { Move } from './move';
import type { PlanOptions } from '../verdicts/results';
import { recordingMarker } from './abstract-bases';
import { emptiedHook } from './leftovers';
import { isDecorated } from './recording';
import { type Signature, firstTrailing, movesOf } from './slots';
import { extendCall, newArguments } from './write-calls';
import type { FileEditor } from '../print/file-editor';
import { type NewItem, extendList, renderList, widthOf } from '../print/lists';
import { editMembers, stripDecorators, readonlyOffset } from '../print/members';
import { isIdentifier } from '../print/names';
import { type ParameterPlan, nameSlots, parameterItem } from './write-parameters';
import { removeStatement } from '../print/statements';
import { commentsIn, findOutsideComments, textOf, trailingComments } from '../print/trivia';
import { admitsUndefined, isName, needsParentheses } from '../print/portable';
import { recordedPart } from '../print/recorded-imports';

export interface ConstructorOptions {
  style: PlanOptions['style'];
  /** Whether a move's field may be made `readonly`. */
  mayBeReadonly(move: Move): boolean;
}

export function writeSignature(editor: FileEditor, signature: Signature, options: ConstructorOptions): void {
  const { owner, slots } = signature;
  const names = nameSlots(signature);
  const assigns =
    options.style === 'assign' || editor.model.project.config.tsconfigs.forFile(owner.file.path).erasableSyntaxOnly;
  const trailing = firstTrailing(slots);
  const isRecorded = isDecorated(signature.shape);
  const plans = slots.map((slot, index): ParameterPlan => {
    const move = slot.role === 'own' ? (slot.origin as Move) : undefined;
    const name = names.get(slot)!;
    const isReadonly = move !== undefined && (move.field?.isReadonly || options.mayBeReadonly(move));
    const absorbs = move?.delivery === 'property' && name === move.target && !assigns ? move : undefined;
    return { slot, name, absorbs, isReadonly, isTrailing: index >= trailing, isRecorded };
  });

  if (signature.shape.decorated && !owner.decorated) addMarker(editor, signature);
  const own = plans.filter(({ slot }) => slot.role === 'own');
  const removed = new Set<MemberFacts>();
  const hook = emptiedHook(
    editor.model,
    owner,
    own.map(({ slot }) => slot.origin as Move),
  );
  if (hook) removeHook(editor, hook, removed);
  if (signature.dropped?.form === 'field') removed.add(signature.dropped.member);
  for (const plan of own) editMove(editor, plan, removed);
  const assignments = (isLast: boolean): string[] =>
    own
      .filter(({ slot, absorbs }) => !absorbs && ((slot.origin as Move).delivery === 'setter') === isLast)
      .map((plan) => assignment(editor, plan));
  const [first, last] = [assignments(false), assignments(true)];

  let before = 0;
  const items: NewItem[] = [];
  for (const plan of plans) {
    const { role, replaces } = plan.slot;
    if (role === 'written') editWritten(editor, plan);
    else if (replaces)
      editor.replace(replaces, parameterItem(editor, plan, before).render(indentAt(owner.file.text, replaces.start)));
    else items.push(parameterItem(editor, plan, before));
    if (role === 'written' || replaces) before += 1;
  }
  for (const part of isRecorded ? slots.map(({ type }) => recordedPart(type)) : [])
    if (isName(part) && part.file === owner.file) editor.imports.noteRecorded(part);
  const hasProperty = plans.some(
    ({ absorbs, slot }) =>
      absorbs ?? (slot.role === 'written' && (slot.origin as InjectionPoint).parameter!.isProperty),
  );
  const mustBreak = slots.length > 1 && hasProperty;
  const passed = signature.passes.map((slot) => slot && names.get(slot));

  if (signature.kind === 'extended') {
    const ctor = owner.facts.ctor!;
    extendParameters(editor, ctor, items, mustBreak);
    const [call] = ctor.superCalls;
    if (signature.parent)
      extendCall(
        editor,
        call,
        newArguments(signature.parent.slots, call.args.length, (_, index) => passed[index]),
      );
    extendBody(editor, ctor, first, last);
    return editMembers(editor, owner.facts, removed, undefined);
  }
  const superArgs = passed.slice(0, passed.findLastIndex(Boolean) + 1).map((name) => name ?? 'undefined');
  editMembers(editor, owner.facts, removed, (indent, isInline) => {
    const { style } = editor;
    const inner = indent + style.indent;
    const superCall = renderList(
      superArgs.map((name) => ({ before: 0, render: () => name })),
      style,
      inner,
      widthOf(inner, style) + 'super();'.length,
      false,
    );
    const statements = [...(owner.facts.base ? [`super(${superCall})${style.semicolon}`] : []), ...first, ...last];
    const parameters = renderList(
      items,
      style,
      indent,
      widthOf(indent, style) + `constructor() {${statements.length > 0 ? '' : '}'}`.length,
      mustBreak && !isInline,
    );
    const body =
      isInline && !spansLines(parameters)
        ? statements.map((each) => ` ${each.replace(/;?$/, ';')}`).join('') + ' '
        : statements.map((each) => style.eol + inner + each).join('') + style.eol + indent;
    return `constructor(${parameters}) {${statements.length > 0 ? body : /\) \{ \}/.test(owner.file.text) ? ' ' : ''}}`;
  });
}

function addMarker(editor: FileEditor, { owner, slots }: Signature): void {
  const { model, file, style, imports } = editor;
  const marker = recordingMarker(model, movesOf(slots)[0].container, owner);
  if (!marker) return;
  const gap = startsLine(file.text, marker.at) ? style.eol + indentAt(file.text, marker.at) : ' ';
  editor.insert(marker.at, imports.spell(marker.code) + gap);
}

/** Edits the members and lookups that a move starts from. */
function editMove(editor: FileEditor, { slot, absorbs, isReadonly }: ParameterPlan, removed: Set<MemberFacts>): void {
  const { file, style } = editor;
  const move = slot.origin as Move;
  const { field, point, obsoleteSetter, lookups = [], delivery } = move;
  for (const { lookup, statement } of lookups) {
    if (removed.has(lookup.call.fn!.member!)) continue;
    if (statement) editor.add(removeStatement(file, statement));
    else if (!field?.initializer) editor.replace(lookup.call, `this.${move.target}`);
  }
  if (obsoleteSetter) removed.add(obsoleteSetter);
  else if (point && !absorbs) stripDecorators(editor, point.member);
  if (!field) {
    if (!point && !absorbs) {
      const { members, body } = move.owner.facts;
      const indent = indentAt(file.text, members[0].start);
      editor.insert(
        body.start + 1,
        `${style.eol}${indent}private readonly ${move.target}: ${editor.imports.spell(move.type!.code)}${style.semicolon}`,
      );
    }
    return;
  }
  if (absorbs) return void removed.add(field);
  if (isReadonly && !field.isReadonly) editor.insert(readonlyOffset(file, field), 'readonly ');
  const bang = findOutsideComments(file, '!', field.nameRange.end, field.type?.start ?? field.nameRange.end);
  if (bang >= 0) editor.replace({ start: bang, end: bang + 1 }, '');
  if (delivery === 'property' && field.initializer) {
    // The initializer became the parameter's default, or was the lookup.
    const start = field.type?.end ?? field.nameRange.end;
    const comments = commentsIn(file, start, field.initializer.start).map((comment) => ` ${textOf(file, comment)}`);
    const type = field.type || !slot.type ? '' : `: ${editor.imports.spell(slot.type.code)}`;
    if (!point || field.type || slot.type)
      editor.replace({ start, end: field.initializer.end }, type + comments.join(''));
  }
}

function removeHook(editor: FileEditor, hook: MemberFacts, removed: Set<MemberFacts>): void {
  const { implemented, nameRange } = hook.owner;
  removed.add(hook);
  const [only] = implemented as (Range | undefined)[];
  if (!only) return;
  const clause = /\s+implements\s+$/.exec(editor.file.text.slice(nameRange.end, only.start));
  if (clause) editor.replace({ start: nameRange.end + clause.index, end: only.end }, '');
}

function assignment({ style, model, file }: FileEditor, { slot, name }: ParameterPlan): string {
  const { target, delivery, container, field } = slot.origin as Move;
  const member = isIdentifier(target.replace(/^#/, ''))
    ? `this.${target}`
    : `this[${style.quote}${target.replace(/['"\\]/g, '\\$&')}${style.quote}]`;
  const refusesUndefined =
    field?.isOptional && model.project.config.tsconfigs.forFile(file.path).exactOptionalProperties;
  if (delivery !== 'fallback' && !refusesUndefined) return `${member} = ${name}${style.semicolon}`;
  if (container.parameterDiffers.includes('null') && !refusesUndefined)
    return `${member} = ${name} ?? ${member}${style.semicolon}`;
  return `if (${name} !== undefined) ${member} = ${name}${style.semicolon}`;
}

function editWritten(editor: FileEditor, { slot, isTrailing }: ParameterPlan): void {
  const { file, imports } = editor;
  const parameter = (slot.origin as InjectionPoint).parameter!;
  // Replacing the first character puts the decorator after any line break that is inserted at the same offset.
  const first = { start: parameter.start, end: parameter.start + 1 };
  if (slot.repair)
    editor.replace(
      first,
      [...slot.repair.decorators.map((code) => imports.spell(code)), textOf(file, first)].join(' '),
    );
  if (isTrailing || !parameter.isOptional) return;
  // A required parameter cannot follow one with `?`.
  const mark = findOutsideComments(file, '?', parameter.nameRange.end, parameter.end);
  editor.replace({ start: mark, end: mark + 1 }, '');
  if (!parameter.type || admitsUndefined(slot.type!)) return;
  const isLoose = needsParentheses(slot.type!);
  if (isLoose) editor.insert(parameter.type.start, '(');
  editor.insert(parameter.type.end, `${isLoose ? ')' : ''} | undefined`);
}

function extendParameters(editor: FileEditor, ctor: MemberFacts, items: NewItem[], mustBreak: boolean): void {
  const { file, style } = editor;
  const { parameters } = ctor.fn!;
  const start = findOutsideComments(file, '(', ctor.nameRange.end, ctor.end) + 1;
  const end = findOutsideComments(file, ')', parameters.at(-1)?.end ?? start, ctor.end);
  editor.add(
    ...extendList(
      file,
      style,
      { inside: { start, end }, items: parameters, mustBreak: mustBreak && startsLine(file.text, ctor.start) },
      items,
    ),
  );
}

/** `first` goes right after `super(...)`, and `last` at the end. */
function extendBody(editor: FileEditor, ctor: MemberFacts, first: string[], last: string[]): void {
  const { file, style } = editor;
  const { text } = file;
  const body = ctor.body!;
  if (first.length + last.length === 0) return;
  const outer = indentAt(text, ctor.start);
  const inside = { start: body.start + 1, end: body.end - 1 };
  const [opening] = [...body.statements, ...commentsIn(file, inside.start, inside.end)];
  const lines = (statements: string[], indent: string): string =>
    statements.map((each) => style.eol + indent + each).join('');
  if (!opening) return editor.replace(inside, lines([...first, ...last], outer + style.indent) + style.eol + outer);

  const insertAfter = (statement: { start: number; end: number } | undefined, statements: string[]): void => {
    if (statements.length === 0) return;
    const end = statement?.end ?? inside.start;
    const next = body.statements.find(({ start }) => start >= end);
    const isOpenEnded = next !== undefined && /[([`]/.test(text[next.start]);
    const ended = isOpenEnded ? statements.map((each) => each.replace(/;?$/, ';')) : statements;
    if (!startsLine(text, opening.start) || lineEnd(text, end) > (next?.start ?? inside.end)) {
      const separator = statement && text[end - 1] !== ';' ? ';' : '';
      return editor.insert(end, separator + statements.map((each) => ` ${each.replace(/;?$/, ';')}`).join(''));
    }
    editor.insert(
      trailingComments(file, { start: end, end }, inside.end).at(-1)?.end ?? end,
      lines(ended, indentAt(text, opening.start)),
    );
  };
  insertAfter(
    body.statements.find(({ start }) => start === ctor.superCalls[0]?.start),
    first,
  );
  insertAfter(body.statements.at(-1), last);
}
