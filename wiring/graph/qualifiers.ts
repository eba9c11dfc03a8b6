// Names and tags that are mistyped.
import type { Request } from '../containers/requests';
import { type Token, stringToken } from '../link/tokens';
import type { Value } from '../link/values';
import { nearMiss } from '../util/spelling';
import type { Registration } from './registration';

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
