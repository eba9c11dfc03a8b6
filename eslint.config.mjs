import js from '@eslint/js';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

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
  {
    files: ['{wiring,codemods,rules,cli}/**/*.ts'],
    rules: {
      // The command must run in a project that has none of these.
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(eslint|typescript|jscodeshift|@typescript-eslint)(/|$)', allowTypeImports: true }] },
      ],
    },
  },
  { files: ['rules/**/*.ts'], extends: [eslintPlugin.configs['rules-recommended']] },
  { files: ['tests/rules/**/*.ts'], extends: [eslintPlugin.configs['tests-recommended']] },
);
