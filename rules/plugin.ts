import { ownManifest } from '../wiring/source/installation';
import { RULES } from './all';
import { toEslintRule } from './eslint/adapter';
import type { BarePlugin, FlatConfig, LegacyConfig, Plugin } from './eslint/types';
import { NAMESPACE, type Preset, entryIn, idOf } from './rule';

const { name, version } = ownManifest();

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

/** For `.eslintrc`, which finds the plugin only if it is installed as `eslint-plugin-di-migrate`. */
function legacyConfigFor(preset: Preset): LegacyConfig {
  return { plugins: [NAMESPACE], rules: configFor(preset).rules };
}

// The same object as in the configs, since ESLint refuses two plugins under one name.
export const plugin: Plugin = Object.assign(bare, {
  configs: {
    recommended: configFor('recommended'),
    strict: configFor('strict'),
    wiring: configFor('wiring'),
    'legacy-recommended': legacyConfigFor('recommended'),
    'legacy-strict': legacyConfigFor('strict'),
    'legacy-wiring': legacyConfigFor('wiring'),
  },
});
