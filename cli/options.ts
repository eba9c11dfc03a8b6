import type { TransformName } from '../codemods/refactorings';

export const STYLES = ['property', 'assign'] as const;
export const PRESETS = ['recommended', 'strict', 'wiring'] as const;

export interface Progress {
  step: 'reading' | 'planning' | 'checking' | 'verifying' | 'running' | 'writing';
  /** Files, or for `verifying` the compiler runs so far, or for `running` those of the `verifyWith` command. */
  done?: number;
  total?: number;
  /** For `running`: how many changes this run tries. */
  changes?: number;
}

export interface RunOptions {
  /** Where relative paths start, in the options and in the result. Default: the current folder. */
  cwd?: string;
  /** The files and folders to work on. The whole project is read in any case. Default: `cwd`. */
  paths?: readonly string[];
  onProgress?: (progress: Progress) => void;
}

export interface MigrateOptions extends RunOptions {
  /** Default: `field-to-constructor`, `setter-to-constructor` and `add-readonly`. */
  transforms?: readonly TransformName[];
  /** Class names: convert just these, and what they force to change. */
  only?: readonly string[];
  /** For `extract-service`: the methods of the one class in `only` that move. */
  members?: readonly string[];
  /** For `extract-service`: the name of the new class. */
  into?: string;
  /** `Class` or `Class.member`: move these where the obstacle is only a doubt. */
  assumeSafe?: readonly string[];
  /** Parameter properties (the default), or fields assigned in the constructor's body. */
  style?: (typeof STYLES)[number];
  /** Keep a base's member that more subclasses would have to pass to `super`. Default: the setting, or no limit. */
  maxForwarding?: number;
  /** Keep only changes that add no error under the project's own `tsc`. */
  verify?: boolean;
  /** The default for `applyMigration`'s option of this name. Planning does not run the command. */
  verifyWith?: string;
  /** Stops the compiler runs of `verify`. */
  signal?: AbortSignal;
}

export interface ApplyOptions {
  /** Write even where git could not undo it. */
  force?: boolean;
  /** A shell command, run in the plan's `cwd`. Only changes under which it still succeeds are written. */
  verifyWith?: string;
  /** Stops the command or the writing, and undoes what was written. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface CheckOptions extends RunOptions {
  /** Default: `recommended`. */
  preset?: (typeof PRESETS)[number];
  /** `Class` or `path:Class`. No rule runs, and the result has an `explanation` of that class. */
  explain?: string;
  /** A baseline file, from `cwd`. Only what is new or worse than in it is reported. */
  baseline?: string;
  /** With `baseline`: record the findings of this run in that file. */
  updateBaseline?: boolean;
  /** Repair each finding that has one evident repair, and write the files. */
  fix?: boolean;
  /** With `fix` or `updateBaseline`: write nothing. */
  dryRun?: boolean;
  /** With `fix`: write even where git could not undo it. */
  force?: boolean;
  /** With `fix`: stops the writing, and undoes what was written. */
  signal?: AbortSignal;
}
