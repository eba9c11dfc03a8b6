import parser from '@typescript-eslint/parser';

export default [
  { files: ['**/*.ts', '**/*.tsx'], linterOptions: { noInlineConfig: true }, languageOptions: { parser } },
];
