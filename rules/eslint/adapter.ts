import path from 'node:path';
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { planRepair } from '../../codemods/repairs';
import { ConfigError } from '../../wiring/config/errors';
import { SETTINGS_KEY } from '../../wiring/config/settings';
import { isSourcePath } from '../../wiring/source/discover';
import { ruleUrl } from '../../wiring/source/installation';
import { type Finding, type OptionValues, type Rule, mergeEdits, runRule } from '../rule';
import { LiveProjects, type OpenFile, Uncheckable } from './live-projects';
import type { EslintRule } from './types';

type Context = TSESLint.RuleContext<string, [OptionValues?]>;
type Report = TSESLint.ReportDescriptor<string>;

/** ESLint's own command lints each file once as it is on disk and exits, unless it fixes or reads standard input. */
const IS_SINGLE_PASS =
  /(^|[\\/])(\.bin[\\/]eslint|eslint[\\/]bin[\\/]eslint\.js)$/.test(process.argv[1] ?? '') &&
  !process.argv.some((argument) => /^--(fix|stdin|mcp|inspect-config)/.test(argument));

const projects = new LiveProjects({ live: !IS_SINGLE_PASS, cachesFacts: true });

/** By syntax tree, which every rule shares within one pass over one file. */
const opened = new WeakMap<TSESTree.Program, OpenFile | undefined>();

export function toEslintRule(rule: Rule): EslintRule {
  const { options } = rule;
  return {
    meta: {
      type: rule.type,
      docs: { description: rule.description, recommended: rule.recommended !== 'off', url: ruleUrl(rule.name) },
      messages: rule.messages,
      schema: options ? [{ type: 'object', properties: options.schema, additionalProperties: false }] : [],
      ...(options && { defaultOptions: [options.defaults] }),
      ...(rule.fixable && { fixable: 'code' }),
      ...(rule.hasSuggestions && { hasSuggestions: true }),
    },
    create(context: Context): ReturnType<EslintRule['create']> {
      // A processor's block, such as an example in Markdown, is no part of the program.
      if (!isSourcePath(context.filename) || context.filename !== context.physicalFilename) return {};
      const reports = lint(rule, context);
      // Any listener slows ESLint's walk over the whole tree.
      return reports.length === 0 ? {} : { Program: () => reports.forEach((report) => context.report(report)) };
    },
  };
}

function lint(rule: Rule, context: Context): Report[] {
  const { cwd, filename, sourceCode, settings, options } = context;
  const { ast, text } = sourceCode;
  try {
    if (!opened.has(ast)) opened.set(ast, projects.open(path.resolve(cwd, filename), text, settings[SETTINGS_KEY]));
    const open = opened.get(ast);
    if (!open) return [];
    return Array.from(runRule(rule, open.model, open.file, options[0]), (finding) =>
      toReport(finding, open, sourceCode),
    );
  } catch (error) {
    if (!(error instanceof Uncheckable || error instanceof ConfigError)) throw error;
    // Said once for the file. Thrown, it would reach the user as a stack trace.
    opened.set(ast, undefined);
    const refusal = { loc: { line: 1, column: 0 }, message: `di-migrate cannot check this file. ${error.message}` };
    return [refusal as unknown as Report];
  }
}

function toReport(finding: Finding, open: OpenFile, sourceCode: Context['sourceCode']): Report {
  const { start, end, messageId, data, fix, suggestions } = finding;
  const { text } = sourceCode;
  return {
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    messageId,
    data,
    // ESLint reads any file as UTF-8, and a fix would have it write back the bytes that it could not decode as this mark.
    fix: fix && !text.includes('\uFFFD') ? () => mergeEdits(text, fix) : undefined,
    suggest: suggestions?.length
      ? suggestions.map(({ edits, ...message }) => ({ ...message, fix: () => mergeEdits(text, edits) }))
      : repairIn(open, finding),
  };
}

/** A suggestion can edit only the linted file. `check --fix` makes the other repairs. */
function repairIn({ model, file }: OpenFile, { problem }: Finding): Report['suggest'] {
  const repair = problem && planRepair(model, problem);
  if (!repair?.files.every((each) => each.file === file.path)) return undefined;
  const suggestion = { desc: repair.description, fix: () => mergeEdits(file.text, repair.files[0].edits) };
  // ESLint takes a description in place of a message id, which these types leave out.
  return [suggestion] as unknown as Report['suggest'];
}
