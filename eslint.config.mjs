import js from '@eslint/js';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What code means is read from its facts or its tree. Only these files, which load or print code, see its text. */
const TEXT_HANDLERS = [
  'wiring/{source,syntax,config}/**',
  'wiring/link/{project,scripts}.ts',
  'codemods/print/**',
  'codemods/constructor/rewrite.ts',
  'codemods/{constructor,refactorings/*}/write-*.ts',
  'rules/{eslint,standalone}/**',
  'rules/{check,rule,shared/source}.ts',
];

const noRawText = {
  files: ['{wiring,codemods,rules}/**/*.ts'],
  ignores: TEXT_HANDLERS,
  rules: {
    'no-restricted-syntax': [
      'error',
      ...[
        "MemberExpression[property.name='text']:not(CallExpression[callee.name='positionsIn'] > *)",
        "ObjectPattern > Property[key.name='text']",
      ].map((selector) => ({
        selector,
        message: 'Decide from facts or `treeOf`. Use `mayMention` to choose files, and `quote` for a message.',
      })),
    ],
  },
};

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
  noRawText,
  { files: ['rules/**/*.ts'], extends: [eslintPlugin.configs['rules-recommended']] },
  { files: ['tests/rules/**/*.ts'], extends: [eslintPlugin.configs['tests-recommended']] },
);
