// The entries of a module's lists as they are written, for findings that point at one.
import { itemsOf } from '../containers/common';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import type { Expr, ObjectExpr } from '../syntax/facts';
import { partsOf } from '../syntax/ranges';

export interface Entry {
  written: Expr;
  /** One of the values that it may give. A spread or a constant may give several. */
  value: Value;
}

/** The list as it is written under a key, unless a later spread may replace it. */
export function listAt({ entries }: ObjectExpr, name: string): Expr | undefined {
  const entry = entries.findLast(({ key }) => !key || (key.kind === 'literal' && key.value === name));
  return entry?.key && entry.value;
}

export function entriesOf(model: Model, object: ObjectExpr, name: string): Entry[] {
  const within = (written: Expr): Entry[] =>
    ['array', 'spread', 'choice'].includes(written.kind)
      ? partsOf(written).flatMap(within)
      : itemsOf(model.values, model.values.value(written)).map((value) => ({ written, value }));
  const list = listAt(object, name);
  return list ? within(list) : [];
}
