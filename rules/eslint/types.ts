// The plugin's shape, spelled out so that the published types need no ESLint and fit every version of it.
import type { Preset, PresetEntry } from '../rule';

export interface EslintRule {
  meta: {
    type: 'problem' | 'suggestion';
    docs: { description: string; recommended: boolean; url: string };
    messages: Record<string, string>;
    schema: { type: 'object'; properties: object; additionalProperties: false }[];
    defaultOptions?: object[];
    fixable?: 'code';
    hasSuggestions?: boolean;
  };
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Each ESLint version has its own listener types.
  create(context: unknown): Record<string, (...args: any[]) => void>;
}

export interface BarePlugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, EslintRule>;
}

export interface FlatConfig {
  name: string;
  plugins: Record<string, BarePlugin>;
  rules: Record<string, PresetEntry>;
}

export interface LegacyConfig {
  plugins: string[];
  rules: Record<string, PresetEntry>;
}

export interface Plugin extends BarePlugin {
  configs: Record<Preset, FlatConfig> & Record<`legacy-${Preset}`, LegacyConfig>;
}
