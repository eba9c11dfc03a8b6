import type { Problem } from '../codemods/repairs/problem';
import type { Splitting, TanglePlan } from '../codemods/verdicts/results';
import type { Model } from '../wiring/model/model';
import type { Range, TextEdit } from '../wiring/source/text';
import type { FileFacts } from '../wiring/syntax/facts';

export const NAMESPACE = 'di-migrate';

export type Level = 'off' | 'warn' | 'error';
export type Preset = 'recommended' | 'strict' | 'wiring';

export interface Message<Id extends string> {
  messageId: Id;
  /** Fills the message's `{{placeholders}}`. A baseline tells findings apart by `token`, `service`, `key` or `name`. */
  data?: Record<string, string | number | undefined>;
}

export interface Suggestion<Id extends string = string> extends Message<Id> {
  edits: TextEdit[];
}

export interface Finding<Id extends string = string> extends Message<Id>, Range {
  /** Applied by `--fix`, so it must never change what the program does. */
  fix?: TextEdit[];
  suggestions?: Suggestion<Id>[];
  /** False for a finding that is only a matter of design, though its rule is in the `wiring` preset. */
  predictsFailure?: boolean;
  /** Shared by the findings that one repair mends, such as those of one missing provider. Reports show them once. */
  cause?: string;
  /** What is wrong, for `check --fix` and the editor to plan a repair from. */
  problem?: Problem;
  /** The plan for the tangle that it is part of, which only the command's reports ask for. */
  tangle?: () => TanglePlan;
  split?: ClassSplit;
  /** How bad it is, from 1 up, where it can get worse while it stays one finding. A baseline fails a rise. */
  measure?: number;
}

/** An oversized class, with more than a message has room for. */
export interface ClassSplit extends Splitting {
  class: string;
  dependencies: number;
}

export type OptionValues = Record<string, number | boolean | string[]>;

/** As much of JSON Schema as the options need. */
export type OptionSchema = { description: string } & (
  | { type: 'integer'; minimum: number }
  | { type: 'boolean' }
  | { type: 'array'; items: { type: 'string'; minLength: 1 } }
);

/** A rule's entry in a preset, as ESLint writes it. */
export type PresetEntry<Options = OptionValues> = Level | [Level, Partial<Options>];

export interface Rule<Id extends string = string, Options extends OptionValues = OptionValues> {
  name: string;
  description: string;
  type: 'problem' | 'suggestion';
  recommended: Level;
  /** Set where the rule predicts a failure: its entry in the `wiring` preset. */
  wiring?: PresetEntry<NoInfer<Options>>;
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

export function entryIn(preset: Preset, rule: Rule): PresetEntry {
  return preset === 'strict' ? 'error' : (rule[preset] ?? 'off');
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
