// What an object literal has under a key, as it is written.
import type { Expr, ObjectExpr } from './facts';

/** A spread is passed over, though it may replace the value. */
export function valueUnder(object: ObjectExpr | undefined, name: string): Expr | undefined {
  return object?.entries.findLast(({ key }) => key?.kind === 'literal' && key.value === name)?.value;
}

/** Undefined also where a later spread may replace it: `{ imports: [A], ...rest }`. */
export function finalValueUnder({ entries }: ObjectExpr, name: string): Expr | undefined {
  const entry = entries.findLast(({ key }) => !key || (key.kind === 'literal' && key.value === name));
  return entry?.key && entry.value;
}
