// The items of a module's lists, and where each is written.
import { itemsOf } from '../link/lists';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import type { Expr, ObjectExpr } from '../syntax/facts';
import { finalValueUnder } from '../syntax/objects';
import { partsOf } from '../syntax/ranges';
import type { FileRange } from './sites';

export interface Entry {
  written: Expr;
  /** One of the values that it may give. A spread or a constant may give several. */
  value: Value;
}

/** For findings that point at an item. */
export function entriesOf(model: Model, object: ObjectExpr, name: string): Entry[] {
  const within = (written: Expr): Entry[] =>
    ['array', 'spread', 'choice'].includes(written.kind)
      ? partsOf(written).flatMap(within)
      : itemsOf(model.values, model.values.value(written)).map((value) => ({ written, value }));
  const list = finalValueUnder(object, name);
  return list ? within(list) : [];
}

export interface Listed {
  value: Value;
  /** Set where it is written as a plain item of the list, and so is always there. */
  written: FileRange | undefined;
}

/** The values in one list of a module's description, which need not be a literal. */
export function listedIn({ values }: Model, description: Value | undefined, key: string): Listed[] {
  const loose = (list: Value): Listed[] => itemsOf(values, list).map((value) => ({ value, written: undefined }));
  if (description?.kind !== 'object') return loose(values.member(description, key));
  const { expr, frame } = description;
  const list = finalValueUnder(expr, key);
  const array = list && arrayLiteral(list);
  if (!array) return loose(values.member(description, key));
  return array.items.flatMap((item): Listed[] => {
    const value = values.value(item.kind === 'spread' ? item.value : item, frame);
    const isPlain = item.kind !== 'spread' && !['choice', 'array', 'literal'].includes(value.kind);
    return isPlain ? [{ value, written: { start: item.start, end: item.end, file: expr.file } }] : loose(value);
  });
}

/** `[A, B]`, or the name of a constant that holds such a list and never changes it. */
function arrayLiteral(expr: Expr): (Expr & { kind: 'array' }) | undefined {
  const binding = expr.kind === 'name' ? expr.binding : undefined;
  const array = binding?.kind === 'variable' && !binding.assigned && !binding.mutations ? binding.init : expr;
  return array?.kind === 'array' ? array : undefined;
}
