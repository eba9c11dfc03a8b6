// The facts that lie in, at or around one stretch of a file.
import { type Range, contains, lowerBound, sameRange } from '../source/text';
import type {
  CallExpr,
  ClassFacts,
  DecoratorFacts,
  Expr,
  FileFacts,
  FunctionFacts,
  MemberFacts,
  Reference,
  WriteFacts,
} from './facts';

export function referencesIn(file: FileFacts, { start, end }: Range): Reference[] {
  const indexOf = (offset: number): number => lowerBound(file.references, offset, (reference) => reference.start);
  return file.references.slice(indexOf(start), indexOf(end));
}

/** The calls written inside a function, nested functions included. */
export function callsWithin({ file: { calls }, start, end }: FunctionFacts): CallExpr[] {
  return calls.filter((call) => call.start >= start && call.end <= end);
}

export function callAt({ calls }: FileFacts, range: Range | undefined): CallExpr | undefined {
  return range && calls.find((call) => sameRange(call, range));
}

export function writeAt({ writes }: FileFacts, target: Range): WriteFacts | undefined {
  return writes.find((write) => sameRange(write, target));
}

/** The innermost class whose body holds the code. */
export function classAround({ classes }: FileFacts, { start }: Range): ClassFacts | undefined {
  return classes.findLast(({ body }) => contains(body, start));
}

/** The values that an array, an object, a spread or a choice is made of. */
export function partsOf(expr: Expr): Expr[] {
  if (expr.kind === 'array') return expr.items;
  if (expr.kind === 'object') return expr.entries.map(({ value }) => value);
  if (expr.kind === 'spread') return [expr.value];
  return expr.kind === 'choice' ? expr.options : [];
}

/** The decorators that make the compiler record a member's types: its own or its class's, and its parameters'. */
export function decoratorsAround({ kind, owner, decorators, fn }: MemberFacts): DecoratorFacts[] {
  const onParameters = (fn?.parameters ?? []).flatMap((each) => each.decorators);
  return [...(kind === 'constructor' ? owner.decorators : decorators), ...onParameters];
}
