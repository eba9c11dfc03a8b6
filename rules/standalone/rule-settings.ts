// Severities and options, as ESLint writes them: `"warn"`, `2` or `["error", { "max": 6 }]`.
import { ConfigError } from '../../wiring/config/errors';
import { isObject } from '../../wiring/config/json';
import { SETTINGS_KEY, type Settings } from '../../wiring/config/settings';
import { nearMiss } from '../../wiring/util/spelling';
import { RULES } from '../all';
import { NAMESPACE, type OptionValues, type Preset, type Rule, entryIn } from '../rule';

export interface RuleSetting {
  severity: 0 | 1 | 2;
  options?: OptionValues;
}

const NAMES = RULES.map(({ name }) => name);
const LEVELS = ['off', 'warn', 'error'];

/** Every rule's setting: the preset's, unless the settings say otherwise. */
export function ruleSettings(settings: Settings, preset: Preset): Map<Rule, RuleSetting> {
  const chosen = new Map<Rule, RuleSetting>(
    RULES.map((rule) => [rule, readRuleSetting(rule, entryIn(preset, rule)) as RuleSetting]),
  );
  for (const [key, value] of Object.entries(settings.rules)) {
    const name = key.startsWith(`${NAMESPACE}/`) ? key.slice(NAMESPACE.length + 1) : key;
    const rule = RULES.find((each) => each.name === name);
    if (!rule) throw new ConfigError(settings.source, `"${SETTINGS_KEY}.rules" ${unknown('rule', name, NAMES)}`);
    const setting = readRuleSetting(rule, value);
    if (typeof setting === 'string')
      throw new ConfigError(settings.source, `"${SETTINGS_KEY}.rules.${key}" ${setting}`);
    // As in ESLint, a severity alone keeps the preset's options.
    chosen.set(rule, { ...chosen.get(rule), ...setting });
  }
  return chosen;
}

/** The setting, or what is wrong with it. */
export function readRuleSetting(rule: Rule, value: unknown): RuleSetting | string {
  const [level, options, ...surplus]: unknown[] = Array.isArray(value) ? value : [value];
  const severity = severityOf(level);
  if (severity === undefined) return 'must be "off", "warn" or "error", or an array that starts with one of them';
  if (options === undefined) return { severity };
  if (!rule.options) return 'takes no options';
  if (!isObject(options) || surplus.length > 0) return 'takes one object of options after its severity';
  const { schema } = rule.options;
  for (const [name, option] of Object.entries(options)) {
    if (!Object.hasOwn(schema, name)) return unknown('option', name, Object.keys(schema));
    const wanted = schema[name];
    if (wanted.type === 'boolean' && typeof option !== 'boolean') return `needs true or false for "${name}"`;
    if (wanted.type === 'integer' && !(Number.isInteger(option) && Number(option) >= wanted.minimum))
      return `needs a whole number from ${wanted.minimum} up for "${name}"`;
    if (wanted.type === 'array' && !(Array.isArray(option) && option.every((item) => typeof item === 'string' && item)))
      return `needs an array of names for "${name}"`;
  }
  return { severity, options: options as OptionValues };
}

function severityOf(level: unknown): RuleSetting['severity'] | undefined {
  const severity = typeof level === 'string' ? LEVELS.indexOf(level) : level;
  return severity === 0 || severity === 1 || severity === 2 ? severity : undefined;
}

function unknown(what: string, word: string, known: string[]): string {
  const near = nearMiss(word, known);
  return `has an unknown ${what} "${word}". ${near ? `Did you mean "${near}"?` : `Use one of: ${known.join(', ')}.`}`;
}
