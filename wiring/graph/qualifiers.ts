// Names and tags, which choose among the registrations of one token.
import type { Constraint } from '../containers/registering';
import type { Request } from '../containers/requests';
import { type Token, stringToken, tokenOf } from '../link/tokens';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import { nearMiss } from '../util/spelling';
import type { Registration } from './registration';

export type Qualifiers = Pick<Request, 'many' | 'name' | 'tags' | 'elsewhere'>;

/** Whether a registration with this constraint answers a request. Undefined where it cannot be told. */
export function matches(
  model: Model,
  when: Constraint | undefined,
  { name, tags = [] }: Qualifiers,
): boolean | undefined {
  switch (when?.kind) {
    case undefined:
      return true;
    case 'default':
      return !name && tags.length === 0;
    case 'named':
      return name ? areSame(model, when.name, name) : false;
    case 'tagged': {
      const answers = tags.map(([key, value]) => {
        const both = [areSame(model, when.key, key), areSame(model, when.value, value)];
        return both.includes(false) ? false : both.includes(undefined) ? undefined : true;
      });
      return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
    }
    default:
      return undefined;
  }
}

function areSame(model: Model, a: Value, b: Value): boolean | undefined {
  if (a.kind === 'literal' && b.kind === 'literal') return a.value === b.value;
  const [first, second] = [a, b].map((value) => tokenOf(model.values, value));
  if (!first || !second) return undefined;
  return first.key === second.key || (first.kind === 'external' || second.kind === 'external' ? undefined : false);
}

export interface Misspelling {
  written: Value;
  meant: Token;
}

/** The request's name, or a tag's key or value, where a registration has one that is spelled almost alike. */
export function misspeltQualifier(
  { name, tags = [] }: Pick<Request, 'name' | 'tags'>,
  registrations: Registration[],
): Misspelling | undefined {
  const textOf = (value: Value): string | undefined =>
    value.kind === 'literal' && typeof value.value === 'string' ? value.value : undefined;
  const among = (written: Value | undefined, known: Value[]): Misspelling | undefined => {
    const [text, texts] = [written && textOf(written), known.flatMap((each) => textOf(each) ?? [])];
    const meant = text === undefined || texts.includes(text) ? undefined : nearMiss(text, texts);
    return meant === undefined ? undefined : { written: written!, meant: stringToken(meant) };
  };
  const names = registrations.flatMap(({ when }) => (when?.kind === 'named' ? [when.name] : []));
  const tagged = registrations.flatMap(({ when }) => (when?.kind === 'tagged' ? [when] : []));
  const keys = tagged.map(({ key }) => key);
  const valuesOf = (key: Value): Value[] =>
    tagged.flatMap((each) => (textOf(each.key) === textOf(key) ? [each.value] : []));
  return (
    among(name, names) ?? tags.map(([key, value]) => among(key, keys) ?? among(value, valuesOf(key))).find(Boolean)
  );
}
