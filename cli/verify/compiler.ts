import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseJsonObject } from '../../wiring/config/json';
import { ancestorsOf, isWithin } from '../../wiring/source/paths';
import { readText } from '../../wiring/source/read';
import { Refusal } from '../refusal';
import type { Scope } from '../scope';
import type { Mirror } from './mirror';

export interface Compilation {
  config: string;
  tsc: string;
  /** Project references need `tsc --build`, which emits the declarations that the next project reads. */
  emits: boolean;
}

export interface CompilerError {
  /** For an error with no place, the configuration. */
  file: string;
  line: number;
  column: number;
  code: string;
  message: string;
}

/** The nearest `tsconfig.json` of each file, and the root's. */
export function compilationsFor(scope: Scope, files: readonly string[]): Compilation[] {
  const configs = new Set([scope.root, ...files.map(path.dirname)].flatMap((folder) => nearestConfig(scope, folder)));
  if (configs.size === 0) throw new Refusal(`--verify needs a tsconfig.json in ${scope.relative(scope.root)}`);
  const compilations = [...configs].flatMap((config) => {
    const tsc = findCompiler(path.dirname(config));
    const { references } = parseJsonObject(config, readText(config));
    return tsc ? [{ config, tsc, emits: Array.isArray(references) && references.length > 0 }] : [];
  });
  if (compilations.length === 0) {
    if (process.versions.pnp) throw new Refusal('--verify needs node_modules; use --verify-with "yarn tsc --noEmit"');
    throw new Refusal("--verify needs the project's own tsc, but typescript is not installed in its node_modules");
  }
  return compilations;
}

function nearestConfig(scope: Scope, start: string): string[] {
  return ancestorsOf(start)
    .filter((folder) => isWithin(scope.root, folder))
    .map((folder) => path.join(folder, 'tsconfig.json'))
    .filter((config) => fs.existsSync(config))
    .slice(0, 1);
}

function findCompiler(start: string): string | undefined {
  return ancestorsOf(start)
    .map((folder) => path.join(folder, 'node_modules', 'typescript', 'bin', 'tsc'))
    .find((tsc) => fs.existsSync(tsc));
}

/** The errors in the mirror as it is now, under the project's own paths. */
export async function compile(
  mirror: Mirror,
  compilations: readonly Compilation[],
  signal: AbortSignal | undefined,
): Promise<CompilerError[]> {
  const errors = new Map<string, CompilerError>();
  for (const { config, tsc, emits } of compilations) {
    const copy = mirror.pathOf(config);
    const noOutput = ['--noEmit', '--emitDeclarationOnly', 'false', '--incremental'];
    const mode = emits
      ? ['--build', copy]
      : ['--project', copy, ...noOutput, '--tsBuildInfoFile', `${copy}.di-migrate.tsbuildinfo`];
    const cwd = path.dirname(copy);
    const { failed, stdout, stderr } = await runNode([tsc, ...mode, '--pretty', 'false'], cwd, signal);
    signal?.throwIfAborted();
    const lines = [...stdout.matchAll(/^(?:(\S.*?)\((\d+),(\d+)\): )?error (TS\d+): (.*)/gm)];
    if (failed && (lines.length === 0 || failed === 'killed')) {
      const cause = /^.*error.*/im.exec(stderr)?.[0] ?? `${stderr}${stdout}`.trim().split('\n')[0];
      throw new Refusal(`--verify: tsc crashed on ${config}${cause ? `: ${cause}` : ''}`);
    }
    for (const [, name, line = '1', column = '1', code, text] of lines) {
      const file = name ? mirror.originalOf(path.resolve(cwd, name)) : config;
      const error = { file, line: Number(line), column: Number(column), code, message: mirror.withOriginalPaths(text) };
      // Two configurations may hold the same file.
      errors.set(JSON.stringify(error), error);
    }
  }
  return [...errors.values()];
}

interface Outcome {
  failed: false | 'exited' | 'killed';
  stdout: string;
  stderr: string;
}

function runNode(args: string[], cwd: string, signal: AbortSignal | undefined): Promise<Outcome> {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, signal, maxBuffer: Infinity }, (error, stdout, stderr) => {
      resolve({ failed: error !== null && (error.signal ? 'killed' : 'exited'), stdout, stderr });
    });
  });
}
