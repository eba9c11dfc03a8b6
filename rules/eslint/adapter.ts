import path from 'node:path';
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { SETTINGS_KEY } from '../../wiring/config/settings';
import { isSourcePath } from '../../wiring/source/discover';
import type { OptionValues, Rule } from '../rule';
import { background } from './background/client';
import type { LintedFile } from './background/messages';
import { IS_SINGLE_PASS } from './host';
import { LiveProjects } from './live-projects';
import { type OpenFile, type Problem, Uncheckable, problemsIn, refusalIn } from './problems';
import type { EslintRule } from './types';

type Context = TSESLint.RuleContext<string, [OptionValues?]>;

const projects = new LiveProjects({ live: !IS_SINGLE_PASS });

/** By syntax tree, which every rule shares within one pass over one file. */
const opened = new WeakMap<TSESTree.Program, OpenFile | undefined>();
const refused = new WeakSet<TSESTree.Program>();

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
      const run = background?.expect({ rule: rule.name, options: context.options[0] });
      // Any listener slows ESLint's walk over the whole tree.
      if (background?.readyFor(lintedFile(context), run!)?.problems[run!]?.length === 0) return {};
      return { Program: (program: TSESTree.Program) => lint(rule, context, program, run) };
    },
  };
}

function lintedFile({ cwd, filename, sourceCode, settings }: Context): LintedFile {
  const name = path.isAbsolute(filename) ? filename : path.resolve(cwd, filename);
  return { name, text: sourceCode.text, settings: settings[SETTINGS_KEY] };
}

/** `run` is what the background process knows the rule by. */
function lint(rule: Rule, context: Context, program: TSESTree.Program, run: number | undefined): void {
  if (refused.has(program)) return;
  try {
    const file = lintedFile(context);
    const answer = background?.answerFor(file, run!);
    if (answer?.refusal) throw new Uncheckable(answer.refusal);
    const problems = answer?.problems[run!] ?? problemsIn(open(file, program), rule, context.options[0]);
    for (const problem of problems) report(context, problem);
  } catch (error) {
    const refusal = refusalIn(error);
    if (refusal === undefined) throw error;
    // Said once for the file. Thrown, it would reach the user as a stack trace.
    refused.add(program);
    const problem = { loc: { line: 1, column: 0 }, message: `di-migrate cannot check this file. ${refusal}` };
    context.report(problem as unknown as TSESLint.ReportDescriptor<string>);
  }
}

function open({ name, text, settings }: LintedFile, program: TSESTree.Program): OpenFile | undefined {
  if (!opened.has(program)) opened.set(program, projects.open(path.normalize(name), text, settings));
  return opened.get(program);
}

function report(context: Context, { start, end, messageId, data, fix, suggestions }: Problem): void {
  const { sourceCode } = context;
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    messageId,
    data,
    fix: fix && (() => fix),
    suggest: suggestions?.map((suggestion) => ({ ...suggestion, fix: () => suggestion.fix })),
  });
}
