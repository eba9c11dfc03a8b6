import { RULES } from './all';
import { toEslintRule } from './eslint/adapter';
import type { BarePlugin, FlatConfig, Plugin } from './eslint/types';
import { NAMESPACE, type Preset, entryIn, idOf } from './rule';

const { name, version } = require('di-migrate/package.json') as { name: string; version: string };

const bare: BarePlugin = {
  meta: { name, version, namespace: NAMESPACE },
  rules: Object.fromEntries(RULES.map((rule) => [rule.name, toEslintRule(rule)])),
};

/** It sets no `files` and no parser: it applies to whatever the rest of the configuration lints. */
function configFor(preset: Preset): FlatConfig {
  const enabled = RULES.filter((rule) => entryIn(preset, rule) !== 'off');
  return {
    name: `${NAMESPACE}/${preset}`,
    plugins: { [NAMESPACE]: bare },
    rules: Object.fromEntries(enabled.map((rule) => [idOf(rule), entryIn(preset, rule)])),
  };
}

// The same object as in the configs, since ESLint refuses two plugins under one name.
export const plugin: Plugin = Object.assign(bare, {
  configs: { recommended: configFor('recommended'), strict: configFor('strict'), wiring: configFor('wiring') },
});
