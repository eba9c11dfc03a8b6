import { ConfigError } from '../../wiring/config/errors';
import type { Model } from '../../wiring/model/model';
import type { Range } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { type Message, type OptionValues, type Replacement, type Rule, mergeEdits, runRule } from '../rule';

/** A finding as ESLint takes it. It is plain data, so it can pass between threads. */
export interface Problem extends Message<string>, Range {
  fix: Replacement | undefined;
  suggestions: (Message<string> & { fix: Replacement })[] | undefined;
}

export interface OpenFile {
  model: Model;
  file: FileFacts;
}

/** The file cannot be checked, for a reason that its owner should hear. */
export class Uncheckable extends Error {}

export function refusalIn(error: unknown): string | undefined {
  return error instanceof Uncheckable || error instanceof ConfigError ? error.message : undefined;
}

export function problemsIn(open: OpenFile | undefined, rule: Rule, options: OptionValues | undefined): Problem[] {
  if (!open) return [];
  const { model, file } = open;
  return Array.from(runRule(rule, model, file, options), ({ start, end, messageId, data, fix, suggestions }) => ({
    start,
    end,
    messageId,
    data,
    // ESLint reads any file as UTF-8, and a fix would have it write back the bytes that it could not decode as this mark.
    fix: fix && !file.text.includes('\uFFFD') ? mergeEdits(file.text, fix) : undefined,
    suggestions: suggestions?.map(({ edits, ...message }) => ({ ...message, fix: mergeEdits(file.text, edits) })),
  }));
}
