// The two ways to run the rules, with their results in one shape.
import path from 'node:path';
import parser from '@typescript-eslint/parser';
import { ESLint, type Linter } from 'eslint';
import { type CheckedFiles, type Preset, checkFiles } from '../../rules/check';
import { plugin } from '../../rules/plugin';
import { Model, openProject } from '../../wiring/model/model';

export function eslintIn(cwd: string, more: Linter.Config[] = [], preset: Preset = 'strict'): ESLint {
  const typescript = {
    files: ['**/*.ts'],
    languageOptions: { parser },
    linterOptions: { reportUnusedDisableDirectives: false },
  };
  return new ESLint({ cwd, overrideConfigFile: true, overrideConfig: [typescript, plugin.configs[preset], ...more] });
}

export function check(root: string, preset: Preset = 'strict'): CheckedFiles {
  const project = openProject(root);
  return checkFiles(new Model(project), project.sources(), preset);
}

/** Each finding as `file:line rule`. */
export function brief(
  root: string,
  results: { filePath?: string; file?: string; messages: { line: number; ruleId: string | null }[] }[],
): string[] {
  return results.flatMap(({ filePath, file = filePath!, messages }) =>
    messages.map(
      ({ line, ruleId }) =>
        `${path.relative(root, file).replaceAll(path.sep, '/')}:${line} ${ruleId?.replace('di-migrate/', '')}`,
    ),
  );
}
