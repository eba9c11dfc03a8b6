import type { JsonObject } from '../../wiring/config/json';

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[[\]{}:,]|[^\s[\]{}:,"']+/g;

/** Reads the loose JSON of an `eslint` comment, where quotes and commas are optional. Empty where it is malformed. */
export function readInlineConfig(text: string): JsonObject {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => token !== ',');
  let json = '';
  for (const [index, token] of tokens.entries()) {
    const follows = index > 0 && !/^[[{:]$/.test(tokens[index - 1]) && !/^[\]}:]$/.test(token);
    const isBare = /^([[\]{}:]|-?\d+(\.\d+)?|true|false|null|".*")$/s.test(token);
    json += (follows ? ',' : '') + (isBare ? token : JSON.stringify(token.replace(/^'(.*)'$/s, '$1')));
  }
  try {
    return JSON.parse(`{${json}}`) as JsonObject;
  } catch {
    return {};
  }
}
