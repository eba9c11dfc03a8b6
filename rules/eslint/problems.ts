import type { Model } from '../../wiring/model';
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

export function problemsIn(open: OpenFile | undefined, rule: Rule, options: OptionValues | undefined): Problem[] {
  if (!open) return [];
  const { model, file } = open;
  return Array.from(runRule(rule, model, file, options), ({ start, end, messageId, data, fix, suggestions }) => ({
    start,
    end,
    messageId,
    data,
    fix: fix && mergeEdits(file.text, fix),
    suggestions: suggestions?.map(({ edits, ...message }) => ({ ...message, fix: mergeEdits(file.text, edits) })),
  }));
}
