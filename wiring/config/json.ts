import type * as Jsonc from 'jsonc-parser';
import { positionsIn } from '../source/text';
import { ConfigError } from './errors';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function keyOf(holder: unknown, key: string): unknown {
  return isObject(holder) ? holder[key] : undefined;
}

/** Accepts comments and trailing commas, as TypeScript does. */
export function parseJsonObject(file: string, text: string): JsonObject {
  const value = parseLeniently(file, text) ?? {};
  if (!isObject(value)) throw new ConfigError(file, 'expected a JSON object');
  return value;
}

function parseLeniently(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { parse, printParseErrorCode } = require('jsonc-parser') as typeof Jsonc;
    const errors: Jsonc.ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length === 0) return value;
    const { line, column } = positionsIn(text)(errors[0].offset);
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw new ConfigError(file, `invalid JSON at line ${line}, column ${column}: ${cause.toLowerCase()}`);
  }
}
