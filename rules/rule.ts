import type { Model } from '../wiring/model/model';
import type { Range, TextEdit } from '../wiring/source/text';
import type { FileFacts } from '../wiring/syntax/facts';

export const NAMESPACE = 'di-migrate';

export type Level = 'off' | 'warn' | 'error';
export type Preset = 'recommended' | 'strict';

export interface Message<Id extends string> {
  messageId: Id;
  /** Fills the message's `{{placeholders}}`. */
  data?: Record<string, string | number | undefined>;
}

export interface Suggestion<Id extends string = string> extends Message<Id> {
  edits: TextEdit[];
}

export interface Finding<Id extends string = string> extends Message<Id>, Range {
  /** Applied by `--fix`, so it must never change what the program does. */
  fix?: TextEdit[];
  suggestions?: Suggestion<Id>[];
}

export type OptionValues = Record<string, number>;

/** As much of JSON Schema as the options need. */
export type OptionSchema = { description: string; type: 'integer'; minimum: number };

export interface Rule<Id extends string = string, Options extends OptionValues = OptionValues> {
  name: string;
  description: string;
  type: 'problem' | 'suggestion';
  recommended: Level;
  fixable?: boolean;
  hasSuggestions?: boolean;
  messages: Record<Id, string>;
  options?: { defaults: Options; schema: { [Name in keyof Options]: OptionSchema } };
  check(model: Model, file: FileFacts, options: Options): Iterable<Finding<NoInfer<Id>>>;
}

/** Infers the message ids and the options, so that `check` is held to them. */
export function defineRule<Id extends string, Options extends OptionValues = OptionValues>(
  rule: Rule<Id, Options>,
): Rule<Id, Options> {
  return rule;
}

/** The place of a finding, without whatever else the object holds. */
export function at({ start, end }: Range): Range {
  return { start, end };
}

export function idOf(rule: Rule): string {
  return `${NAMESPACE}/${rule.name}`;
}

export function levelIn(preset: Preset, rule: Rule): Level {
  return preset === 'strict' ? 'error' : rule.recommended;
}

export function runRule(rule: Rule, model: Model, file: FileFacts, options?: OptionValues): Iterable<Finding> {
  return rule.check(model, file, { ...rule.options?.defaults, ...options });
}

/** ESLint takes a fix as one replacement. */
export interface Replacement {
  range: [number, number];
  text: string;
}

export function mergeEdits(text: string, edits: readonly TextEdit[]): Replacement {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const merged = sorted.map((edit, index) => text.slice(sorted[index - 1]?.end ?? edit.start, edit.start) + edit.text);
  return { range: [sorted[0].start, sorted.at(-1)!.end], text: merged.join('') };
}
