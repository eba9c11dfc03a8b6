import { indentAt } from '../../../wiring/source/lines';
import type { Range } from '../../../wiring/source/text';
import type { Expr, MemberFacts, ParameterFacts } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { type NodeOf, treeOf } from '../../../wiring/syntax/tree';
import type { FileEditor } from '../../print/file-editor';
import { textOf } from '../../print/trivia';

/** Up to the body of a method, or of the arrow function that a field holds. */
export function headOf({ owner: { file }, start, kind, fn, body }: MemberFacts): Range {
  const arrow = kind === 'field' ? (treeOf(file).at(fn!) as NodeOf<'ArrowFunctionExpression'>) : undefined;
  return { start, end: (arrow?.body ?? body!).start };
}

/** Not `async`, so that the result arrives at the same tick. */
export function delegateText(
  { file, style }: FileEditor,
  member: MemberFacts,
  service: string,
  holder: string,
  isGone: (expr: Expr | ParameterFacts) => boolean,
): string {
  const { name, kind, fn, nameRange, accessibility, isReadonly, start } = member;
  const indent = indentAt(file.text, start);
  const isSimple = (each: ParameterFacts): boolean =>
    each.name !== '' && !isGone(each) && (!each.initializer || isConstant(each.initializer.value));
  const isConstant = (value: Expr): boolean =>
    value.kind === 'literal' ||
    (value.kind === 'array' && value.items.length === 0) ||
    (value.kind === 'object' && value.entries.length === 0) ||
    (value.kind === 'member' && referencesIn(file, value).some(({ binding }) => binding?.imported));
  const key = `${service}[${style.quote}${name}${style.quote}]`;
  const isCopied = fn!.parameters.every(isSimple);
  const { end } = headOf(member);
  const signature = `(...args: Parameters<${key}>): ReturnType<${key}>`;
  const args = isCopied
    ? fn!.parameters.map((each) => (each.isRest ? `...${each.name}` : each.name)).join(', ')
    : '...args';
  const call = `this.${holder}.${name}${kind === 'getter' ? '' : `(${args})`}`;
  const modifiers = [accessibility ?? [], isReadonly ? 'readonly' : [], kind === 'getter' ? 'get' : []].flat();
  if (kind === 'field') {
    // It stays an arrow function, since callers may pass it on unbound.
    const arrow = isCopied
      ? textOf(file, { start: fn!.start, end }).replace(/^async\b\s*|[\s(]*$/g, '')
      : `${signature} =>`;
    const field = isCopied ? textOf(file, { start: nameRange.start, end: fn!.start }) : `${name} = `;
    return `${[...modifiers, field].join(' ')}${arrow} ${call}${style.semicolon}`;
  }
  const head = isCopied ? textOf(file, { start: nameRange.start, end }).trimEnd() : name + signature;
  return `${[...modifiers, head].join(' ')} {${style.eol}${indent}${style.indent}return ${call}${style.semicolon}${style.eol}${indent}}`;
}
