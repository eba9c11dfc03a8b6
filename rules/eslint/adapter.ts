import path from 'node:path';
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { ConfigError } from '../../wiring/config/errors';
import { SETTINGS_KEY } from '../../wiring/config/settings';
import { isSourcePath } from '../../wiring/source/discover';
import { type Finding, type OptionValues, type Rule, mergeEdits, runRule } from '../rule';
import { type OpenFile, openFile } from './live-projects';
import type { EslintRule } from './types';

type Context = TSESLint.RuleContext<string, [OptionValues?]>;

/** By syntax tree, which every rule shares within one pass over one file. */
const opened = new WeakMap<TSESTree.Program, OpenFile | undefined>();

export function toEslintRule(rule: Rule): EslintRule {
  const { options } = rule;
  return {
    meta: {
      type: rule.type,
      docs: { description: rule.description, recommended: rule.recommended !== 'off' },
      messages: rule.messages,
      schema: options ? [{ type: 'object', properties: options.schema, additionalProperties: false }] : [],
      ...(options && { defaultOptions: [options.defaults] }),
      ...(rule.fixable && { fixable: 'code' }),
      ...(rule.hasSuggestions && { hasSuggestions: true }),
    },
    create(context: Context): ReturnType<EslintRule['create']> {
      // A processor's block, such as an example in Markdown, is no part of the program.
      if (!isSourcePath(context.filename) || context.filename !== context.physicalFilename) return {};
      return { Program: (program: TSESTree.Program) => lint(rule, context, program) };
    },
  };
}

function lint(rule: Rule, context: Context, program: TSESTree.Program): void {
  try {
    if (!opened.has(program)) {
      const name = path.resolve(context.cwd, context.filename);
      opened.set(program, openFile(name, context.sourceCode.text, context.settings[SETTINGS_KEY]));
    }
    const open = opened.get(program);
    if (open) for (const finding of runRule(rule, open.model, open.file, context.options[0])) report(context, finding);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    // Said once for the file. Thrown, it would reach the user as a stack trace.
    opened.set(program, undefined);
    const problem = { loc: { line: 1, column: 0 }, message: `di-migrate cannot check this file. ${error.message}` };
    context.report(problem as unknown as TSESLint.ReportDescriptor<string>);
  }
}

function report(context: Context, { start, end, messageId, data, fix, suggestions }: Finding): void {
  const { sourceCode } = context;
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    messageId,
    data,
    fix: fix && (() => mergeEdits(sourceCode.text, fix)),
    suggest: suggestions?.map(({ edits, ...message }) => ({
      ...message,
      fix: () => mergeEdits(sourceCode.text, edits),
    })),
  });
}
