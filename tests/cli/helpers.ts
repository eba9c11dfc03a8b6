import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { FileChange } from '../../codemods/verdicts/results';
import { readText } from '../../wiring/source/read';
import { applyEdits } from '../../wiring/source/text';
import { type Files, scratch } from '../wiring/source/scratch';

export const CHECKOUT = path.resolve(__dirname, '../..');
export const BIN = path.join(CHECKOUT, 'dist/cli/bin.js');

export interface Outcome {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export function node(cwd: string, ...args: string[]): Outcome {
  const env = { ...process.env, FORCE_COLOR: undefined };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return { status, signal, stdout, stderr };
}

export const diMigrate = (cwd: string, ...args: string[]): Outcome => node(cwd, BIN, ...args);

/** A class with one injected field. */
export function service(name: string): string {
  return `import { inject, injectable } from 'inversify';
import { Clock } from './clock';

@injectable()
export class ${name} {
  @inject(Clock) private clock!: Clock;

  now(): number {
    return this.clock.now();
  }
}
`;
}

/** A project with two classes to migrate. */
export function project(files: Files = {}): string {
  const compilerOptions = {
    strict: true,
    experimentalDecorators: true,
    target: 'ES2020',
    module: 'nodenext',
    types: [],
  };
  return scratch({
    'package.json': JSON.stringify({ name: 'app', dependencies: { inversify: '^6.2.0' } }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/clock.ts': `import { injectable } from 'inversify';\n\n@injectable()\nexport class Clock {\n  now = Date.now;\n}\n`,
    'src/alarm.ts': service('Alarm'),
    'src/timer.ts': service('Timer'),
    ...files,
  });
}

export function installTypeScript(root: string): string {
  fs.mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  fs.symlinkSync(path.join(CHECKOUT, 'node_modules/typescript'), path.join(root, 'node_modules/typescript'));
  return root;
}

/** Replaces the first occurrence of each key. */
export function changeOf(file: string, replacements: Record<string, string>): FileChange {
  const before = readText(file);
  const edits = Object.entries(replacements).map(([old, text]) => {
    const start = before.indexOf(old);
    return { start, end: start + old.length, text };
  });
  return { file, before, after: applyEdits(before, edits), edits };
}
