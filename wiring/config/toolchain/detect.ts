// Finds the compilers that one package or Nx project uses: by what its scripts run, then by its configuration files.
import fs from 'node:fs';
import path from 'node:path';
import { isObject } from '../json';
import { babel, readsTypeScript } from './compiler-options';
import { ASSUMED, type Setup, type Use } from './compilers';
import { type ToolConfig, valuesAt, wordsIn } from './config-data';
import { type Tools, isTypeScript } from './tools';

const RUNS_PROGRAM = /^(start|dev|serve|watch|debug|prod)/;
const BUILDS = /^(build|compile|bundle)/;
const SIDE_FOLDER = /^(\.\/)?(scripts?|tools?|tasks|build|docs|examples?|bench(marks?)?)\//;
const TEST_RUNNERS = ['mocha', '_mocha', 'ts-mocha', 'ava', 'jasmine', 'tap', 'uvu', '--test'];
const VITEST_CONFIGS = ['vitest.config.*', 'vite.config.*'];

type Found = Omit<Use, 'evidence'>;

const as = (role: Use['role'], setups: Setup[], entries?: string[]): Found[] =>
  setups.map((setup) => ({ ...setup, role, entries }));

/** `show` gives a file's name for a message. */
export function detect(tools: Tools, show: (file: string) => string): Use[] {
  const uses: Use[] = [];
  const add = (evidence: string, found: Found[]): void => void uses.push(...found.map((f) => ({ ...f, evidence })));
  const lacks = (role: Use['role']): boolean => !uses.some((use) => use.role === role);
  const fallBack = (role: Use['role'], config: ToolConfig | undefined, read: (config: ToolConfig) => Setup[]): void => {
    if (config && lacks(role)) add(show(config.file), as(role, read(config)));
  };

  const scripts = [tools.section('scripts'), ...tasksOf(tools.config('deno.json', 'deno.jsonc'))].flatMap((config) =>
    isObject(config?.data) ? Object.entries(config.data).map(([name, line]) => ({ name, line, config })) : [],
  );
  for (const { name, line, config } of scripts)
    add(`the "${name}" script of ${show(config.file)}`, inScript(tools, name, wordsIn(line).join(' ')));

  const project = tools.config('project.json');
  for (const [name, target] of valuesAt(project?.data, 'targets').filter(isObject).flatMap(Object.entries)) {
    const built = wordsIn(valuesAt(target, 'executor')).flatMap((executor) => tools.executor(executor, target));
    const lines = wordsIn([valuesAt(target, 'command'), valuesAt(target, 'commands')]);
    add(`the "${name}" target of ${show(project!.file)}`, [
      ...as('build', built),
      ...inScript(tools, name, lines.join(' && ')),
    ]);
  }

  fallBack('tests', tools.config('vitest.config.*'), (config) => tools.vite(config));
  fallBack('tests', jestConfig(tools), (config) => tools.jest(config));
  fallBack('build', tools.config('nest-cli.json'), () => tools.nest(undefined));
  // A compiler's file that no test runner accounts for is there for the build.
  const isSpare = (id: Setup['id']): boolean => !uses.some((use) => use.id === id);
  if (isSpare('swc')) fallBack('build', tools.config('.swcrc'), () => [tools.compiler('swc')]);
  const babelrc = tools.section('babel') ?? tools.config('.babelrc', '.babelrc.*', 'babel.config.*');
  if (isSpare('babel')) fallBack('build', babelrc, ({ data }) => (readsTypeScript(data) ? [babel(data)] : []));
  fallBack('build', tools.config('deno.json', 'deno.jsonc'), () => [tools.compiler('deno')]);

  // `"dev": "tsx src/main.ts"` says nothing of a build script that we cannot read.
  const builders = uses.filter(({ role }) => role === 'build');
  if (builders.length > 0 && builders.every(({ entries }) => entries) && scripts.some(({ name }) => BUILDS.test(name)))
    uses.push(ASSUMED);
  return uses;
}

function tasksOf(config: ToolConfig | undefined): ToolConfig[] {
  return config ? valuesAt(config.data, 'tasks').map((data) => ({ ...config, data })) : [];
}

function jestConfig(tools: Tools): ToolConfig | undefined {
  return tools.config('jest.config.*') ?? tools.section('jest');
}

/** The words of each command in a line of shell. Quotes are dropped, since `nodemon -x "tsx a.ts"` holds a command. */
function commandsIn(line: string): string[][] {
  return line.split(/[&|;]+/).map((command) => command.split(/[\s"'`()=]+/).filter(Boolean));
}

function inScript(tools: Tools, name: string, line: string): Found[] {
  return commandsIn(line).flatMap((written) => {
    const nodemon = written.includes('nodemon') && (tools.config('nodemon.json') ?? tools.section('nodemonConfig'));
    const exec = nodemon ? wordsIn([valuesAt(nodemon.data, 'exec'), valuesAt(nodemon.data, 'execMap')]) : [];
    const words = [...written, ...exec.flatMap(commandsIn).flat()];
    return words.flatMap((word, index) =>
      // `npm run jest` names a script, and `--ext tsx` an extension.
      words[index - 1] === 'run' || words[index - 1]?.startsWith('--ext')
        ? []
        : inCommand(
            tools,
            name,
            word.replace(/^.*node_modules\/(\.bin\/|.*\/bin\/)?/, ''),
            words.slice(index + 1),
            words,
          ),
    );
  });
}

function inCommand(tools: Tools, script: string, tool: string, args: string[], words: string[]): Found[] {
  const option = (...names: string[]): string | undefined => args.find((_, index) => names.includes(args[index - 1]));
  const config = (...names: string[]): ToolConfig | undefined => {
    const given = option('--config', '-c');
    return given ? tools.config(given) : tools.config(...names);
  };
  const isSideTask = args.some((arg) => SIDE_FOLDER.test(arg) && entryAt(tools.folder, arg));
  const isTest = (script.startsWith('test') && !isSideTask) || words.some((word) => TEST_RUNNERS.includes(word));
  const built = (setups: Setup[]): Found[] => as(isTest ? 'tests' : 'build', setups);
  /** A command that runs the files which it is given. */
  const run = (setup: Setup): Found[] => {
    if (isTest) return as('tests', [setup]);
    const entries = args.flatMap((arg) => entryAt(tools.folder, arg) ?? []);
    const isProgram = RUNS_PROGRAM.test(script) && !isSideTask;
    const side = entries.flatMap((entry) => tools.buildScript(entry));
    return entries.length > 0 ? [...as(isProgram ? 'build' : 'script', [setup], entries), ...built(side)] : [];
  };

  switch (tool) {
    case 'tsc':
    case 'tspc':
    case 'tsgo':
    case 'tsc-watch':
    case 'lb-tsc':
    case 'mwtsc':
      return args.includes('--noEmit') || args.includes('--emitDeclarationOnly') ? [] : built([{ id: 'tsc' }]);
    case 'ng':
      return ['build', 'serve', 'test'].includes(args[0]) ? built([{ id: 'tsc' }]) : [];
    case 'nest':
      return ['build', 'start'].includes(args[0]) ? built(tools.nest(option('-b', '--builder'))) : [];
    case 'swc':
      return built([tools.compiler('swc')]);
    case 'babel':
      return built(tools.loadersIn('babel-loader'));
    case 'react-scripts':
      return built([babel({ presets: ['react-app'] })]);
    case 'next':
      if (!['build', 'dev'].includes(args[0])) return [];
      return built(tools.babelrc() ? [tools.compiler('babel')] : [{ id: 'swc' }]);
    case 'esbuild':
      if (isSideTask) return run({ id: 'esbuild' });
      return args.some(isTypeScript) ? built([{ id: 'esbuild' }]) : [];
    case 'tsup':
    case 'tsup-node':
      return built(tools.tsup());
    case 'tsdown':
      return built([{ id: 'oxc' }]);
    case 'webpack':
    case 'rollup':
      return built(tools.loadersIn(config(`${tool}.config.*`)?.data));
    case 'vite':
      return built(tools.vite(config('vite.config.*')));
    case 'vite-node':
      return tools.vite(config('vite.config.*')).flatMap(run);
    case 'vitest':
      return as('tests', tools.vite(config(...VITEST_CONFIGS)));
    case 'jest':
    case 'jest.js':
      return as('tests', tools.jest(option('--config', '-c') ? config() : jestConfig(tools)));
    case 'mocha':
    case '_mocha':
      return as('tests', tools.mocha(option('--config')));
    case 'bun':
    case 'deno':
      if (args[0] === 'test') return as('tests', [tools.compiler(tool)]);
      return args[0] === 'build' ? built([tools.compiler(tool)]) : isTest ? [] : run(tools.compiler(tool));
    case 'node':
      return built(
        args
          .filter((arg) => /\.[cm]?js$/.test(arg) && arg.includes('build'))
          .flatMap((arg) => tools.buildScript(path.resolve(tools.folder, arg))),
      );
    default: {
      const setup = tools.loader(tool);
      return setup ? run(args.includes('--swc') ? { id: 'swc' } : setup) : [];
    }
  }
}

/** The source that an argument names, with or without its extension. */
function entryAt(folder: string, arg: string): string | undefined {
  const place = path.resolve(folder, arg);
  return [place, `${place}.ts`, path.join(place, 'index.ts')].find((file) => isTypeScript(file) && fs.existsSync(file));
}
