// Starts one random program on its real container, and checks it with the `wiring` preset.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { checkFiles } from '../../../rules/check';
import { Model, openProject } from '../../../wiring/model/model';
import { setUpFor, translate } from '../../harness/compilers';
import { dependenciesOf, familyOf } from '../../harness/containers';
import { Workspace } from '../../harness/workspace';
import { toFiles } from './files';
import { inversifyProgram } from './inversify';
import { nestProgram } from './nest';
import { randomFrom } from './random';

const require = createRequire(import.meta.url);
const ts = require('typescript');
const { observe } = require('../../harness/observe.cjs');

const OPTIONS = {
  target: 'ES2022',
  strict: true,
  isolatedModules: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
};
const BUILDS = [{ compiler: 'tsc' }, { compiler: 'tsc' }, { compiler: 'swc' }, { compiler: 'tsc', type: 'module' }];

function generate(container, seed) {
  const random = randomFrom(seed);
  const build = random.pick(BUILDS);
  const isModule = build.type === 'module';
  const { fault, declarations, packages } = (familyOf(container) === 'nest' ? nestProgram : inversifyProgram)(random, {
    container,
    hasFault: random.chance(60),
    hasPackages: '@nestjs/config' in dependenciesOf(container),
    isLoose: isModule || build.compiler === 'swc',
  });
  const barrels = random.pick(['nobody', 'nobody', 'others', 'others', 'everyone']);
  const compilerOptions = { ...OPTIONS, module: isModule ? 'es2022' : 'commonjs' };
  const setUp = setUpFor(build, compilerOptions);
  const manifest = { name: 'app', private: true, type: build.type, dependencies: dependenciesOf(container) };
  const sources = toFiles(declarations, { random, packages, barrels, suffix: isModule ? '.js' : '' });
  const files = {
    ...sources,
    ...setUp.files,
    'package.json': JSON.stringify({ ...manifest, ...setUp.manifest }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  return { fault, build, sources, files, compilerOptions, isInstalled: random.chance(25) };
}

function scriptsOf({ build, sources, files, compilerOptions }) {
  if (build.compiler !== 'tsc') return translate(build.compiler, files);
  return Object.fromEntries(
    Object.entries(sources).map(([file, text]) => [
      file.replace(/ts$/, 'js'),
      ts.transpileModule(text, { compilerOptions }).outputText,
    ]),
  );
}

/** The error that ends the start, if any. */
async function start(workspace, scripts) {
  const entry = workspace.pathOf('main.js');
  for (const [file, text] of Object.entries(scripts)) fs.writeFileSync(workspace.pathOf(file), text);
  createRequire(entry)('reflect-metadata');
  const { error } = await observe(() => require(entry));
  for (const file of Object.keys(scripts)) fs.rmSync(workspace.pathOf(file));
  return error;
}

function errorsIn(workspace) {
  const paths = workspace.sources().map((file) => workspace.pathOf(file));
  return checkFiles(new Model(openProject(workspace.root)), paths, 'wiring').files.flatMap(({ file, messages }) =>
    messages
      .filter(({ severity }) => severity === 2)
      .map(({ line, ruleId, message }) => `${workspace.relative(file)}:${line} ${ruleId} ${message}`),
  );
}

/** `disagreement` is there where the start and the check differ, and holds all that it takes to see why. */
export async function judge(container, seed) {
  const program = generate(container, seed);
  const workspace = new Workspace(container, program.files);
  try {
    const failure = await start(workspace, scriptsOf(program));
    if (!program.isInstalled) fs.unlinkSync(path.join(workspace.root, '../node_modules'));
    const errors = errorsIn(workspace);
    const { fault = 'no fault', build, sources } = program;
    const report = [
      `${failure ? 'Missed' : 'False error'}: ${container}, seed ${seed}, ${Object.values(build).join(' ')}, ${fault}`,
      ...(failure ? [failure.split('\n')[0]] : errors),
      ...Object.entries(sources).map(([file, text]) => `-- ${file} --\n${text.trim()}`),
    ];
    const agrees = Boolean(failure) === errors.length > 0;
    return {
      fails: Boolean(failure),
      hasFault: Boolean(program.fault),
      disagreement: agrees ? undefined : report.join('\n'),
    };
  } finally {
    workspace.remove();
  }
}
