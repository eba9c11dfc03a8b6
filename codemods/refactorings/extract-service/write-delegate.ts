import { indentAt } from '../../../wiring/source/lines';
import type { Expr, MemberFacts, ParameterFacts } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import type { FileEditor } from '../../print/file-editor';
import { textOf } from '../../print/trivia';

/** Not `async`, so that the result arrives at the same tick. */
export function delegateText(
  { file, style }: FileEditor,
  member: MemberFacts,
  service: string,
  holder: string,
  isGone: (expr: Expr | ParameterFacts) => boolean,
): string {
  const { name, kind, fn, body, nameRange, accessibility, start } = member;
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
  const head = isCopied
    ? textOf(file, { start: nameRange.start, end: body!.start }).trimEnd()
    : `${name}(...args: Parameters<${key}>): ReturnType<${key}>`;
  const args = isCopied
    ? fn!.parameters.map((each) => (each.isRest ? `...${each.name}` : each.name)).join(', ')
    : '...args';
  const call = `this.${holder}.${name}${kind === 'getter' ? '' : `(${args})`}`;
  const modifiers = [accessibility ?? [], kind === 'getter' ? 'get' : []].flat();
  return `${[...modifiers, head].join(' ')} {${style.eol}${indent}${style.indent}return ${call}${style.semicolon}${style.eol}${indent}}`;
}
