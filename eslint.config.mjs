import js from '@eslint/js';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each folder may import only those before it. */
const LAYERS = ['wiring', 'codemods', 'rules', 'cli'];

function importDirection(folder, index) {
  const above = [...LAYERS.slice(index + 1), 'tests', 'examples'];
  const patterns = [{ regex: `^(\\.\\./)+(${above.join('|')})(/|$)`, message: `Imports go ${LAYERS.join(' <- ')}.` }];
  // The command must run in a project that has none of these.
  const hosts = { regex: '^(eslint|typescript|jscodeshift|@typescript-eslint)(/|$)', allowTypeImports: true };
  return {
    files: [`${folder}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [...patterns, hosts] }] },
  };
}

export default defineConfig(
  globalIgnores(['**/dist']),
  { linterOptions: { reportUnusedDisableDirectives: 'error' }, languageOptions: { globals: globals.node } },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      // Start-up time matters, so what most runs do not need is required where it is used.
      '@typescript-eslint/no-require-imports': 'off',
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  LAYERS.map(importDirection),
  { files: ['rules/**/*.ts'], extends: [eslintPlugin.configs['rules-recommended']] },
  { files: ['tests/rules/**/*.ts'], extends: [eslintPlugin.configs['tests-recommended']] },
);
