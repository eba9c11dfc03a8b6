// The `{ useClass, useValue, useFactory }` objects that several containers share.
import { type Value, literalOf } from '../link/values';
import type { Expr } from '../syntax/facts';
import { valueUnder } from '../syntax/objects';
import { flag, isAbsent, scopeOf } from './common';
import type { MarkedClass, Provision, Reading } from './registering';

export interface ProviderKeys {
  kinds: Record<string, Provision['kind']>;
  /** The key of the tokens that a factory is given. */
  needs?: string;
  /** They are given to a class's constructor too. */
  listsArguments?: boolean;
  many?: string;
}

export const USE_KEYS: ProviderKeys['kinds'] = {
  useClass: 'class',
  useFactory: 'factory',
  useExisting: 'alias',
  useValue: 'value',
};

export function classValue({ facts }: MarkedClass): Value {
  return { kind: 'class', facts, frame: undefined };
}

/** The first argument of the decorator of this name, or of any in the list. */
export function markArgument(wired: MarkedClass, ...names: string[]): Value | undefined {
  return wired.marks.find(({ name }) => names.includes(name))?.args[0];
}

function writtenAt(object: Value, name: string): Expr | undefined {
  return object.kind === 'object' ? valueUnder(object.expr, name) : undefined;
}

/** An unknown value keeps its expression, whose declared type still says something of it. */
function valueAt({ values }: Reading, provider: Value, name: string): Value {
  const value = values.member(provider, name);
  return value.kind === 'unknown' && !value.from ? { kind: 'unknown', from: writtenAt(provider, name) } : value;
}

/** What `provider` says of `token`. With none of the keys, the token is a class that provides itself. */
export function describedBy(reading: Reading, token: Value, provider: Value, keys: ProviderKeys): Provision {
  const { values } = reading;
  const names = Object.keys(keys.kinds);
  const key =
    names.find((name) => writtenAt(provider, name)) ?? names.find((name) => !isAbsent(values.member(provider, name)));
  const listed = keys.needs ? values.items(values.member(provider, keys.needs)) : [];
  return {
    token,
    kind: key ? keys.kinds[key] : 'class',
    value: key ? valueAt(reading, provider, key) : undefined,
    needs: listed.map((need) =>
      need.kind === 'object'
        ? { token: values.member(need, 'token'), optional: literalOf(values.member(need, 'optional')) !== false }
        : { token: need, optional: false },
    ),
    listsArguments: keys.listsArguments && !isAbsent(values.member(provider, keys.needs!)),
    scope: scopeOf(values.member(provider, 'scope')),
    many: keys.many !== undefined && flag(reading, provider, keys.many) !== false,
  };
}

/** An item of a `providers` list: a class, or an object with `provide`. */
export function listedProvider(reading: Reading, item: Value, keys: ProviderKeys): Provision {
  if (item.kind !== 'object') return { token: item, kind: 'class' };
  return describedBy(reading, reading.values.member(item, 'provide'), item, keys);
}
