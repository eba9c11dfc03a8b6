// Installs the package as users do, outside the checkout, beside tools from the registry.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { CheckReport, MigrationReport } from '../../cli/api';
import { CHECKOUT, node, type Outcome } from '../cli/helpers';
import { commitAll, git, writeFiles } from '../wiring/source/scratch';

const TSCONFIG = { strict: true, experimentalDecorators: true, module: 'nodenext', types: [], skipLibCheck: true };
const IMPORTS = `import { Container, inject, injectable } from 'inversify';\n\n@injectable()\nexport class Clock {}\n`;
const source = (members: string): string => `${IMPORTS}\n@injectable()\nexport class Alarm {\n${members}\n}\n`;
const WITH_FIELD = source('  @inject(Clock) clock!: Clock;');

const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'di-migrate-install-')));
const repository = path.join(home, 'repository');
const specs = { tarball: '', 'git URL': `git+${pathToFileURL(repository).href}` };

function manage(program: string, cwd: string, args: string[], more: NodeJS.ProcessEnv = {}): string {
  // Without what `npm run` adds to the environment, which would lend the checkout's tools to the project.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  );
  env.PATH = process.env.PATH?.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(path.delimiter);
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env: { ...env, ...more }, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} exited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

const npm = (cwd: string, ...args: string[]): string => manage('npm', cwd, args);

function application(name: string): string {
  const root = path.join(home, name);
  writeFiles(root, {
    'package.json': '{ "name": "app", "private": true }',
    'tsconfig.json': JSON.stringify({ compilerOptions: TSCONFIG, include: ['src'] }),
    'src/alarm.ts': WITH_FIELD,
  });
  return root;
}

function installed(name: string, ...packages: string[]): string {
  const root = application(name);
  npm(root, 'install', '--no-audit', '--no-fund', '--prefer-offline', 'inversify@6', 'reflect-metadata', ...packages);
  return root;
}

const tool = (root: string, name: string, ...args: string[]): Outcome =>
  node(root, `node_modules/.bin/${name}`, ...args);

function eslintFindings(root: string, config: string): string[] {
  const { stdout, stderr } = tool(root, 'eslint', '--config', config, '--format', 'json', 'src');
  expect(stderr).toBe('');
  return (JSON.parse(stdout) as CheckReport).flatMap(({ messages }) =>
    messages.map(({ ruleId, line }) => `${ruleId}:${line}`),
  );
}

beforeAll(() => {
  const files = git(CHECKOUT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && fs.existsSync(path.join(CHECKOUT, name)))) {
    fs.cpSync(path.join(CHECKOUT, file), path.join(repository, file));
  }
  commitAll(repository);
  // Packed from the copy, so that nothing stale in the checkout's dist/ can hide a missing file.
  fs.symlinkSync(path.join(CHECKOUT, 'node_modules'), path.join(repository, 'node_modules'));
  specs.tarball = path.join(
    home,
    npm(repository, 'pack', '--silent', '--pack-destination', home).trim().split('\n').at(-1)!,
  );
});

afterAll(() => fs.rmSync(home, { recursive: true, force: true }));

describe.each(['tarball', 'git URL'] as const)('from the %s', (origin) => {
  let root: string;
  beforeAll(() => {
    root = installed(origin, specs[origin]);
  });

  test('only what runs is shipped', () => {
    const shipped = fs.readdirSync(path.join(root, 'node_modules/di-migrate'));
    expect(shipped.filter((name) => !/^(dist|docs|LICENSE|README\.md|package\.json)$/.test(name))).toEqual([]);
  });

  test('npx runs it in a project with neither ESLint nor TypeScript', () => {
    expect(['eslint', 'typescript'].filter((name) => fs.existsSync(path.join(root, 'node_modules', name)))).toEqual([]);
    const npx = (...args: string[]): string => npm(root, 'exec', '--no', '--', 'di-migrate', ...args);
    expect(npx('--dry-run', '--format', 'html')).toMatch(/^<!doctype html>/i);
    expect(tool(root, 'di-migrate', 'check')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('no-field-injection'),
    });
    expect((JSON.parse(npx('--force', '--format', 'json')) as MigrationReport).changedFiles).toEqual(['src/alarm.ts']);
    expect(tool(root, 'di-migrate', 'check').status).toBe(0);
  });

  test('the plugin, the API and the transforms load by import and by require', () => {
    const print = 'console.log(di.meta.name, typeof di.configs.recommended, typeof planMigration, typeof transform);';
    writeFiles(root, {
      'load.mjs': `import di from 'di-migrate';
        import { planMigration } from 'di-migrate/api';
        import loaded from 'di-migrate/codemods/add-readonly';
        const transform = loaded.default ?? loaded;
        ${print}`,
      'load.cjs': `const di = require('di-migrate');
        const { planMigration } = require('di-migrate/api');
        const loaded = require('di-migrate/codemods/add-readonly');
        const transform = loaded.default ?? loaded;
        ${print}`,
    });
    for (const script of ['load.mjs', 'load.cjs']) {
      expect(node(root, script)).toMatchObject({ stdout: 'di-migrate object function function\n', stderr: '' });
    }
  });
});

describe.each(['tarball', 'git URL'] as const)('jscodeshift, from the %s', (origin) => {
  let jscodeshift: string;
  beforeAll(() => {
    jscodeshift = path.join(installed('jscodeshift', 'jscodeshift@17'), 'node_modules/.bin/jscodeshift');
  });

  test.each([
    ['field-to-constructor', WITH_FIELD, /constructor\(\s*@inject\(Clock\)/],
    [
      'setter-to-constructor',
      source(
        '  private clock!: Clock;\n\n  @inject(Clock)\n  set source(clock: Clock) {\n    this.clock = clock;\n  }',
      ),
      /constructor\(\s*@inject\(Clock\)/,
    ],
    ['add-readonly', source('  constructor(@inject(Clock) private clock: Clock) {}'), /private readonly clock/],
    [
      'lookup-to-constructor',
      `${source('  private readonly clock = container.get(Clock);')}
const container = new Container();
container.bind(Clock).toSelf().inSingletonScope();
container.bind(Alarm).toSelf();
container.get(Alarm);
`,
      /constructor\(\s*@inject\(Clock\)/,
    ],
  ])('runs %s', (name, before, expected) => {
    const root = path.join(home, origin);
    writeFiles(root, { 'src/alarm.ts': before });
    const transform = node(root, '--print', `require.resolve('di-migrate/codemods/${name}')`).stdout.trim();
    expect(transform).toBe(path.join(root, `node_modules/di-migrate/dist/codemods/transforms/${name}.js`));
    expect(node(root, jscodeshift, '-t', transform, '--extensions', 'ts', 'src').stdout).toContain('1 ok');
    expect(fs.readFileSync(path.join(root, 'src/alarm.ts'), 'utf8')).toMatch(expected);
  });
});

describe.each([
  ['8.57', 'tarball'],
  ['9', 'git URL'],
  ['10', 'tarball'],
] as const)('ESLint %s, from the %s', (version, origin) => {
  let root: string;
  beforeAll(() => {
    const hosts = [`eslint@${version}`, 'typescript-eslint@8', 'typescript@5.9', 'jiti@2', '@types/node@20'];
    // The copy that was installed from git is packed again, which saves building it a second time.
    const copy = path.join(home, origin, 'node_modules/di-migrate');
    root = installed(
      `eslint-${version}`,
      '--install-links',
      '--ignore-scripts',
      origin === 'tarball' ? specs.tarball : copy,
      ...hosts,
    );
    writeFiles(root, { 'src/plain.js': 'export class Plain {}\n' });
  });

  test("reports beside typescript-eslint's configs, by import and by require", () => {
    const config = '[...tseslint.configs.recommended, di.configs.recommended].flat();';
    writeFiles(root, {
      'eslint.config.js': `const di = require('di-migrate'), tseslint = require('typescript-eslint');\nmodule.exports = ${config}`,
      'eslint.config.mjs': `import di from 'di-migrate';\nimport tseslint from 'typescript-eslint';\nexport default ${config}`,
    });
    expect(eslintFindings(root, 'eslint.config.js')).toContain('di-migrate/no-field-injection:8');
    expect(eslintFindings(root, 'eslint.config.mjs')).toEqual(eslintFindings(root, 'eslint.config.js'));
  });

  test.skipIf(version === '8.57')('a typed eslint.config.ts compiles and runs', () => {
    writeFiles(root, {
      'eslint.config.ts': `import di from 'di-migrate';
        import { defineConfig } from 'eslint/config';
        import tseslint from 'typescript-eslint';
        // @ts-expect-error The presets have types, so a wrong name shows.
        void di.configs.loose;
        export default defineConfig(tseslint.configs.recommended, di.configs.strict, { plugins: { other: di } });`,
      'script.mts': `import { planMigration, renderReport } from 'di-migrate/api';
        export const report: string = renderReport(await planMigration({ style: 'assign' }), 'markdown');`,
    });
    const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
    expect(tool(root, 'tsc', ...options, 'eslint.config.ts', 'script.mts').stdout).toBe('');
    expect(eslintFindings(root, 'eslint.config.ts')).toContain('di-migrate/no-field-injection:8');
  });
});

describe('.eslintrc on ESLint 8', () => {
  let root: string;
  beforeAll(() => {
    const alias = `eslint-plugin-di-migrate@file:${specs.tarball}`;
    root = installed('eslintrc', alias, 'eslint@8.57', '@typescript-eslint/parser@8', 'typescript@5.9');
    writeFiles(root, {
      'src/alarm.ts': source("  @inject('clock') readonly clock!: Clock;\n  early = this.clock.constructor;"),
    });
  });

  test.each([
    ['recommended', ['no-field-injection', 'no-use-before-injection']],
    ['strict', ['no-field-injection', 'no-use-before-injection', 'prefer-token-constant']],
    ['wiring', ['no-use-before-injection']],
  ])('extends legacy-%s', (preset, rules) => {
    const typescript = { files: ['*.ts'], parser: '@typescript-eslint/parser' };
    const config = { root: true, extends: [`plugin:di-migrate/legacy-${preset}`], overrides: [typescript] };
    writeFiles(root, { '.eslintrc.json': JSON.stringify(config) });
    const found = eslintFindings(root, '.eslintrc.json').map((finding) => finding.split(/[/:]/)[1]);
    expect(found.sort()).toEqual(rules);
  });

  test('the command is there under that name too, and points to its docs', () => {
    const { stdout } = tool(root, 'di-migrate', '--dry-run');
    const page = 'node_modules/eslint-plugin-di-migrate/docs/kept-reasons.md';
    expect(stdout).toContain(page);
    expect(fs.existsSync(path.join(root, page))).toBe(true);
  });
});

describe.each([
  ['pnpm', 'pnpm@10', 'node_modules/.pnpm'],
  ['yarn', '@yarnpkg/cli-dist@4', '.pnp.cjs'],
])('%s, with its default layout', (name, release, layout) => {
  let root: string;
  let manager: (...args: string[]) => string;
  beforeAll(() => {
    const program = path.join(installed(`${name}-itself`, release), 'node_modules/.bin', name);
    root = application(name);
    const env = {
      YARN_NPM_REGISTRY_SERVER: npm(root, 'config', 'get', 'registry').trim(),
      YARN_GLOBAL_FOLDER: path.join(home, 'yarn-cache'),
      YARN_ENABLE_TELEMETRY: '0',
      YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    };
    manager = (...args) => manage(program, root, args, env);
    const others = ['inversify@6', 'reflect-metadata', 'eslint@9', '@typescript-eslint/parser@8', 'typescript@5.9'];
    manager('add', '-D', `di-migrate@file:${specs.tarball}`, 'prettier@3', ...others);
  });

  test('ESLint reports, with the address of a page that opens', () => {
    expect(fs.existsSync(path.join(root, layout))).toBe(true);
    writeFiles(root, {
      'eslint.config.mjs': `import di from 'di-migrate';
        import parser from '@typescript-eslint/parser';
        const rules = { 'di-migrate/no-field-injection': 'warn' };
        export default [{ files: ['**/*.ts'], languageOptions: { parser }, plugins: { 'di-migrate': di }, rules }];`,
    });
    const { results, metadata } = JSON.parse(manager('exec', 'eslint', '--format', 'json-with-metadata', 'src'));
    expect(results[0].messages).toMatchObject([{ ruleId: 'di-migrate/no-field-injection', line: 8 }]);
    expect(fs.existsSync(new URL(metadata.rulesMeta['di-migrate/no-field-injection'].docs.url))).toBe(true);
  });

  test("the command migrates, with the project's Prettier, and reads deeply nested code", () => {
    writeFiles(root, {
      '.prettierrc': '"./shared.cjs"',
      'shared.cjs': 'module.exports = { singleQuote: true, printWidth: 60, trailingComma: "none" };',
      'src/deep.ts': `export const deep = ${'['.repeat(400)}${']'.repeat(400)};\n`,
      'src/alarm.ts': source('  @inject(Clock) private wallClock!: Clock;'),
    });
    const report = JSON.parse(manager('exec', 'di-migrate', '--force', '--format', 'json')) as MigrationReport;
    expect(report).toMatchObject({ changedFiles: ['src/alarm.ts'], errors: [], notices: [] });
    expect(fs.readFileSync(path.join(root, 'src/alarm.ts'), 'utf8')).toContain(
      'constructor(\n    @inject(Clock) private readonly wallClock: Clock\n  ) {}',
    );
  });
});

describe('other tools', () => {
  let root: string;
  beforeAll(() => {
    root = installed('others', specs.tarball, 'oxlint@1', '@arethetypeswrong/cli@0.18', 'typescript@7');
  });

  test('oxlint loads the plugin through jsPlugins', () => {
    const config = { jsPlugins: ['di-migrate'], rules: { 'di-migrate/no-field-injection': 'error' } };
    writeFiles(root, { '.oxlintrc.json': JSON.stringify(config) });
    const { status, stdout } = tool(root, 'oxlint', '--format', 'unix', 'src');
    expect(stdout).toMatch(/alarm\.ts:8:.*di-migrate\(no-field-injection\)/);
    expect(status).toBe(1);
  });

  test('the types resolve in every module mode', () => {
    const { status, stdout } = tool(root, 'attw', specs.tarball, '--include-entrypoints', './codemods/add-readonly');
    expect(status, stdout).toBe(0);
  });

  test('--verify works with the native compiler', () => {
    writeFiles(root, {
      'src/make.ts': "export const make = (type: typeof import('./alarm').Alarm): (new () => unknown) => type;",
    });
    const { stdout, stderr } = tool(root, 'di-migrate', '--verify', '--dry-run', '--format', 'json');
    expect(stderr).toBe('');
    expect((JSON.parse(stdout) as MigrationReport).members).toMatchObject([{ reason: 'verify-failed' }]);
  });
});
