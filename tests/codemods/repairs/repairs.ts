// Repair tests: a program fails to start on the real container, is repaired by `check --fix`, and starts.
import { expect, onTestFinished, test } from 'vitest';
import { runChecks } from '../../../cli/api';
import { compile } from '../../harness/compile';
import { WITH_HELPERS, WITH_MODULES } from '../../harness/containers';
import { completeProgram } from '../../harness/program';
import { run } from '../../harness/run';
import { Workspace } from '../../harness/workspace';

const NEST_MAIN = `// @ts-nocheck
import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { App } from './app';
export async function main() {
  await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
}`;

const fileOf = (name) => name.replace(/(?<=[a-z])[A-Z]/g, '-$&').toLowerCase();

/** Each key of `classes` becomes a file, `PricesModule` as prices-module.ts, which imports the others that it names. */
function filesFor(classes, extension) {
  const importsOf = (own, text) =>
    Object.keys(classes)
      .filter((name) => name !== own && new RegExp(`\\b${name}\\b`).test(text) && !text.includes(`{ ${name} } from`))
      .map((name) => `import { ${name} } from './${fileOf(name)}${extension}';\n`)
      .join('');
  return Object.fromEntries(
    Object.entries(classes).map(([name, text]) => [
      `${fileOf(name)}.ts`,
      importsOf(name, text) + text.replace(/\bclass _/, `export class ${name}`) + '\n',
    ]),
  );
}

export const service = (parameters = '') => `@Injectable()\nclass _ {\n  constructor(${parameters}) {}\n}`;
export const module = (metadata) => `@Module(${metadata})\nclass _ {}`;

export function programOf({ container = 'nest11', withPackages, withHelpers, classes, files, ...spec }) {
  const extension = spec.type === 'module' ? '.js' : '';
  const main = NEST_MAIN.replace('./app', `./app${extension}`);
  const [install, dependencies] = withPackages
    ? ['nest-modules', WITH_MODULES]
    : withHelpers
      ? ['helpers', WITH_HELPERS]
      : [container];
  const manifest = dependencies ? { dependencies } : spec.manifest;
  const program = completeProgram({
    container,
    ...spec,
    manifest,
    files: { 'main.ts': main, ...filesFor(classes, extension), ...files },
  });
  const workspace = new Workspace(install, program);
  onTestFinished(() => workspace.remove());
  return workspace;
}

export const fix = (workspace, options = {}) =>
  runChecks({ cwd: workspace.root, preset: 'wiring', fix: true, force: true, ...options });
export const leftIn = ({ files }) => files.flatMap(({ messages }) => messages.map(({ message }) => message));

/** `does` lists the repairs, and `contains` and `lacks` have parts of files by their names. */
export function repairs(title, { does, contains = {}, lacks = {}, ...spec }) {
  test(title, async () => {
    const workspace = programOf(spec);
    const start = async (compiled) => (await run(workspace, spec.container ?? 'nest11', compiled.scripts()))[0].error;
    expect(await start(compile(workspace)), 'it fails as written').toBeDefined();
    const result = await fix(workspace);
    expect(leftIn(result)).toEqual([]);
    expect(result.repairs.findings.map(({ repair }) => repair)).toEqual([does].flat());
    for (const { file, after } of result.repairs.files) workspace.files[file] = after;
    for (const [file, text] of Object.entries(contains)) expect(workspace.files[file]).toContain(text);
    for (const [file, text] of Object.entries(lacks)) expect(workspace.files[file]).not.toContain(text);
    const after = compile(workspace);
    expect([...after.errors(), ...after.unusedImports()]).toEqual([]);
    expect(await start(after)).toBeUndefined();
  });
}

/** The program has a finding, and no file changes. */
export function leaves(title, spec) {
  test(`leaves ${title}`, async () => {
    const workspace = programOf(spec);
    const result = await fix(workspace);
    expect(result.repairs.files).toEqual([]);
    expect(leftIn(result)).not.toEqual([]);
    expect(leftIn(result)).toEqual(leftIn(await fix(workspace, { fix: false })));
  });
}
