// `total(order: Order) { return this.totals.total(order); }`. It is not `async`, so the result arrives at the same tick.
import { indentAt } from '../../../wiring/source/lines';
import type { Range } from '../../../wiring/source/text';
import type { Expr, FileFacts, MemberFacts, ParameterFacts } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { type NodeOf, treeOf } from '../../../wiring/syntax/tree';
import type { FileEditor } from '../../print/file-editor';
import { extentOf } from '../../print/members';
import { textOf } from '../../print/trivia';
import type { Service } from './service';

/** Puts a delegate in the member's place. It returns the range of the member's head, where the delegate repeats that. */
export function writeDelegate(
  editor: FileEditor,
  service: Service,
  member: MemberFacts,
  holder: string,
): Range | undefined {
  const { file, style } = editor;
  const { eol, quote, semicolon } = style;
  const { name, kind, accessibility, isReadonly, start } = member;
  const { parameters } = member.fn!;
  const head = parameters.every((each) => canRepeat(service, each)) ? headOf(member) : undefined;
  const key = `${service.name}[${quote}${name}${quote}]`;
  const signature = `(...args: Parameters<${key}>): ReturnType<${key}>`;
  const args = head ? parameters.map((each) => (each.isRest ? `...${each.name}` : each.name)).join(', ') : '...args';
  const call = `this.${holder}.${name}${kind === 'getter' ? '' : `(${args})`}${semicolon}`;
  const words = [accessibility, isReadonly && 'readonly', kind === 'getter' && 'get'].filter(Boolean);
  if (kind === 'field') {
    // It stays an arrow function, since callers may pass it on unbound.
    words.push(head ? arrowHeadText(file, member, head) : `${name} = ${signature} =>`, call);
  } else {
    const indent = indentAt(file.text, start);
    words.push(head ? textOf(file, { start: member.nameRange.start, end: head.end }).trimEnd() : name + signature);
    words.push(`{${eol}${indent}${style.indent}return ${call}${eol}${indent}}`);
  }
  editor.replace(extentOf(member), words.join(' '));
  return head;
}

/** Up to the body of a method, or of the arrow function that a field holds. */
function headOf({ owner: { file }, start, kind, fn, body }: MemberFacts): Range {
  const arrow = kind === 'field' ? (treeOf(file).at(fn!) as NodeOf<'ArrowFunctionExpression'>) : undefined;
  return { start, end: (arrow?.body ?? body!).start };
}

/** `total = (order: Order) =>`, without `async` or a bracket that opens the body. */
function arrowHeadText(file: FileFacts, { nameRange, fn }: MemberFacts, head: Range): string {
  const arrow = textOf(file, { start: fn!.start, end: head.end }).replace(/^async\b\s*|[\s(]*$/g, '');
  return textOf(file, { start: nameRange.start, end: fn!.start }) + arrow;
}

/** Not `{ at }: Options`, `fallback = this.items[0]`, or one that reads a moved declaration. */
function canRepeat({ extraction: { owner, declarations } }: Service, parameter: ParameterFacts): boolean {
  const { name, initializer } = parameter;
  const readsMoved = referencesIn(owner.file, parameter).some(
    ({ binding, inType }) => !inType && binding && declarations.moved.has(binding),
  );
  return name !== '' && !readsMoved && (!initializer || isConstant(owner.file, initializer.value));
}

/** `2`, `[]`, `{}`, or `Order.Ascending` from an import. */
function isConstant(file: FileFacts, value: Expr): boolean {
  if (value.kind === 'array') return value.items.length === 0;
  if (value.kind === 'object') return value.entries.length === 0;
  if (value.kind === 'member') return referencesIn(file, value).some(({ binding }) => binding?.imported);
  return value.kind === 'literal';
}
