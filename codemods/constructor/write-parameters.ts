// The text of new constructor parameters.
import type { WiredClass } from '../../wiring/model/classes';
import { ownMember } from '../../wiring/link/types';
import { endsLine, indentAt, spansLines } from '../../wiring/source/lines';
import type { Range } from '../../wiring/source/text';
import type { MemberFacts } from '../../wiring/syntax/facts';
import { orUndefined } from '../print/portable';
import { recordedPart } from '../print/recorded-imports';
import { referencesIn } from '../../wiring/syntax/ranges';
import { usesName } from '../../wiring/syntax/occurrences';
import type { Move } from './move';
import { type Signature, type Slot, isMove } from './slots';
import type { FileEditor } from '../print/file-editor';
import { type NewItem, widthOf } from '../print/lists';
import { commentsAround } from '../print/members';
import { camelCase, freeName, isVariableName } from '../print/names';
import { commentsIn, reindent, textOf } from '../print/trivia';

/** Whether a parameter of this name would hide something that the constructor or an initializer uses. */
function wouldShadow({ facts, file }: WiredClass, name: string, moved: Set<MemberFacts | undefined>): boolean {
  const { ctor, members } = facts;
  const declarations = [
    ...members.filter((member) => member.kind === 'field' && !member.isStatic),
    ...(ctor?.fn?.parameters ?? []),
  ];
  const uses = (range: Range | undefined): boolean =>
    range !== undefined &&
    referencesIn(file, range).some((used) => used.name === name && (!used.inType || used.isQuery));
  return (
    declarations.some(
      (each) => uses(each.initializer) || ((moved.has(each as MemberFacts) || 'binding' in each) && uses(each.type)),
    ) ||
    (ctor?.body !== undefined && usesName(file, name, ctor.body))
  );
}

/** A name for each slot that is not written yet. A member keeps its own where it can. */
export function nameSlots({ owner, slots }: Signature): Map<Slot, string> {
  const names = new Map(slots.filter(({ role }) => role === 'written').map((slot) => [slot, slot.name]));
  const taken = new Set(names.values());
  const moved = new Set(slots.map(({ origin }) => (isMove(origin) ? origin.field : undefined)));
  const isFree = (name: string): boolean =>
    isVariableName(name) && !taken.has(name) && !wouldShadow(owner, name, moved);
  for (const slot of [
    ...slots.filter(({ role }) => role === 'own'),
    ...slots.filter(({ role }) => role === 'passed'),
  ]) {
    const wish = slot.role === 'passed' ? slot.name.replace(/^_+(?=\D)/, '') : slot.name;
    const name = isFree(wish) ? wish : freeName(camelCase(wish), slot.role === 'own' ? 'injected' : 'base', isFree);
    names.set(slot, name);
    taken.add(name);
  }
  return names;
}

export interface ParameterPlan {
  slot: Slot;
  name: string;
  /** The move whose field it becomes, as a parameter property. */
  absorbs: Move | undefined;
  isReadonly: boolean;
  /** No required parameter follows, so it may be written with `?`. */
  isTrailing: boolean;
  /** The constructor is decorated, so that a compiler may record the type. */
  isRecorded: boolean;
}

function modifiersOf({ model }: FileEditor, { owner, field, target }: Move, isReadonly: boolean): string {
  const needsOverride = (): boolean =>
    model.project.config.tsconfigs.forFile(owner.file.path).noImplicitOverride &&
    model.hierarchy.ancestors(owner).some(({ facts }) => ownMember(facts, target));
  const isOverride = field?.isOverride || (field?.isDeclared && needsOverride());
  const words = [field ? field.accessibility : 'private', isOverride && 'override', isReadonly && 'readonly'].filter(
    Boolean,
  );
  return `${words.join(' ') || 'public'} `;
}

/** What follows the field's name, with its comments: the type and the default. */
function declarationTail(editor: FileEditor, field: MemberFacts, { slot, isTrailing }: ParameterPlan): string {
  const { file } = editor;
  const end = field.initializer?.end ?? field.type?.end ?? field.nameRange.end;
  const tail = file.text.slice(field.nameRange.end, end).replace(/^((?:\s|\/\*[^]*?\*\/)*)[!?]/, '$1');
  const pinned = field.type ? undefined : (slot.origin as Move).type;
  if (!field.isOptional) return pinned ? `: ${editor.imports.spell(pinned.code)}${tail}` : tail;
  if (isTrailing) return `?${tail}`;
  return field.type
    ? file.text.slice(field.nameRange.end, field.type.start).replace('?', '') +
        editor.imports.spell(orUndefined(slot.type!))
    : tail;
}

function plainTail({ imports }: FileEditor, { slot, isTrailing, isRecorded }: ParameterPlan): string {
  const { type, isOmissible, origin, role } = slot;
  const field = role === 'own' && isMove(origin) && origin.delivery === 'property' ? origin.field : undefined;
  const mark = isOmissible && isTrailing && !field?.initializer ? '?' : '';
  const code = type && (isOmissible && !isTrailing && !field?.initializer ? orUndefined(type) : type.code);
  const fallback =
    field?.initializer && (origin as Move).point ? ` = ${textOf(origin.owner.file, field.initializer)}` : '';
  return `${mark}${code ? annotation(imports.spell(code, isRecorded ? recordedPart(type) : undefined)) : ''}${fallback}`;
}

/** A union that gives each part a line, starting with `|`, does so for its first part too. */
function annotation(type: string): string {
  return `:${/^\|[^]*?((?:\r\n?|\n)[ \t]*)\|/.exec(type)?.[1] ?? ' '}${type}`;
}

/** Joins type arguments that were wrapped only because a decorator shared their line. */
function unwrapped(declaration: string, room: number): string {
  const joined = declaration.replace(/<\s+/g, '<').replace(/\s+>/g, '>').replace(/,\s+/g, ', ');
  return /<[\r\n]/.test(declaration) && !/[\r\n'"`/]/.test(joined) && joined.length <= room ? joined : declaration;
}

/** A declaration file gives each member of an object type a line, however short the whole is. */
function onOneLine(declaration: string, room: number): string {
  const joined = declaration.replace(/;\s*[\r\n]\s*\}/g, ' }').replace(/\s*[\r\n]\s*/g, ' ');
  return !/[`/]/.test(joined) && joined.length <= room ? joined : declaration;
}

export function parameterItem(editor: FileEditor, plan: ParameterPlan, before: number): NewItem {
  const { file, style, imports } = editor;
  const { slot, name, absorbs, isReadonly } = plan;
  const move = slot.role === 'own' ? (slot.origin as Move) : undefined;
  const field = absorbs?.field;
  const decorators = [...(slot.repair?.decorators ?? []), ...slot.decorators!].map((code) => imports.spell(code));
  const keepsTail = field && (absorbs.point !== undefined || (field.type && !field.initializer));
  const written =
    (absorbs ? modifiersOf(editor, absorbs, isReadonly) : '') +
    name +
    (keepsTail ? declarationTail(editor, field, plan) : plainTail(editor, plan));

  const room = style.width - 2 * widthOf(style.indent, style) - 1;
  const restated = slot.origin.owner.isLibrary ? onOneLine(written, room) : written;
  const declaration = style.isFormatted ? unwrapped(restated, room) : restated;

  const removed = [field, move?.obsoleteSetter].filter((member) => member !== undefined);
  const copied: Range[] = removed.flatMap((member) => [
    ...member.decorators.filter((decorator) => decorators.includes(textOf(file, decorator))),
    ...(member === field && keepsTail
      ? [{ start: member.nameRange.end, end: field.initializer?.end ?? field.type?.end ?? member.nameRange.end }]
      : []),
  ]);
  const inner = removed
    .flatMap((member) => commentsIn(file, member.start, member.end))
    .filter(({ start }) => !copied.some((range) => range.start <= start && start < range.end));
  const around = removed.map(commentsAround);
  const leading = [
    ...around.flatMap((each) => each.leading),
    ...inner,
    ...around.slice(slot.replaces ? 0 : 1).flatMap((each) => each.trailing),
  ];
  const trailing = slot.replaces ? [] : (around[0]?.trailing ?? []);
  const source = isMove(slot.origin) ? (slot.origin.point?.member ?? slot.origin.field) : slot.origin;
  const from = source ? indentAt(slot.origin.owner.file.text, source.start) : '';
  const hadOwnLine =
    source !== undefined && spansLines(slot.origin.owner.file.text.slice(source.start, source.nameRange.start));

  const render = (indent: string): string => {
    const newline = style.eol + indent;
    const adapt = (text: string): string =>
      reindent(text, from, indent).replace(/\r\n?|\n/g, slot.origin.owner.file === file ? '$&' : style.eol);
    const comments = leading.map((comment) => {
      const text = reindent(textOf(file, comment), indentAt(file.text, comment.start), indent, true);
      return text + (text.startsWith('//') || endsLine(file.text, comment.end) ? newline : ' ');
    });
    const oneLine = [...decorators, declaration].join(' ');
    const isLong = indent !== '' && (spansLines(oneLine) || widthOf(indent + oneLine, style) + 1 > style.width);
    const pinsLine = leading.some((comment) => /-next-line|@ts-/.test(textOf(file, comment)));
    const glue =
      isLong && decorators.length > 0 && !pinsLine && (hadOwnLine || style.isFormatted || !spansLines(oneLine))
        ? newline
        : ' ';
    return (
      comments.join('') +
      [
        ...(decorators.length > 0 ? [decorators.map(adapt).join(style.isFormatted ? glue : ' ')] : []),
        adapt(declaration),
      ].join(glue)
    );
  };
  return {
    before,
    render,
    trailing: trailing.length > 0 ? ` ${trailing.map((comment) => textOf(file, comment)).join(' ')}` : undefined,
  };
}
