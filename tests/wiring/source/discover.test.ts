import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findProjectRoot } from '../../../wiring/config/project-root';
import { listProject } from '../../../wiring/source/discover';
import { slashedRelative } from '../../../wiring/source/paths';
import { commitAll, type Files, git, scratch, writeFiles } from './scratch';

const empty = (...names: string[]): Files => Object.fromEntries(names.map((name) => [name, '']));
const sourcesOf = (root: string): string[] => listProject(root).sources.map((file) => slashedRelative(root, file));

describe('listProject', () => {
  test('lists sources and manifests, without packages, declarations and ignored files', () => {
    const root = scratch({
      ...empty('a.ts', 'b.tsx', 'c.mts', 'd.js', 'e.d.ts', 'f.d.css.ts', 'node_modules/x/g.ts', 'out/h.ts'),
      ...empty('package.json', 'out/package.json'),
      '.gitignore': '\uFEFFout/\r\n',
    });
    expect(sourcesOf(root)).toEqual(['a.ts', 'b.tsx', 'c.mts']);
    expect(listProject(root).manifests).toEqual([path.join(root, 'package.json')]);
    expect(listProject(root).watched).toEqual([root, path.join(root, '.gitignore')]);
  });

  test('leaves out a worktree inside the checkout, and lists a submodule', () => {
    const root = commitAll(scratch(empty('a.ts')));
    git(root, 'worktree', 'add', 'trees/next');
    git(root, 'submodule', 'add', commitAll(scratch(empty('b.ts'))), 'lib');
    expect(sourcesOf(root)).toEqual(['a.ts', 'lib/b.ts']);
    expect(sourcesOf(path.join(root, 'trees/next'))).toEqual(['a.ts']);
  });

  test('agrees with git on any nested patterns', () => {
    const folders = ['', 'a/', 'a/b/', 'a/b/a/', 'b/', 'a/[c]/'];
    const top = scratch(empty(...folders.flatMap((folder) => [`${folder}x.ts`, `${folder}y.ts`])));
    git(top, 'init');
    git(top, 'add', 'a/b/y.ts');
    const patterns = fc.constantFrom('b', 'b/', '/b', 'x.ts', '/y.ts', '*.ts', 'b/*', '**/b/a', 'a/*/', '\\[c\\]');
    const lines = fc.array(fc.tuple(fc.constantFrom('', '!'), patterns), { maxLength: 3 });
    const places = ['.git/info/exclude', '.gitignore', 'a/.gitignore', 'a/b/.gitignore'];
    const property = fc.property(fc.tuple(lines, lines, lines, lines), (files) => {
      files.forEach((file, at) => writeFiles(top, { [places[at]]: file.map((line) => line.join('')).join('\n') }));
      for (const root of [top, path.join(top, 'a')]) {
        const listed = git(root, 'ls-files', '--cached', '--others', '--exclude-standard').split('\n');
        expect(sourcesOf(root)).toEqual(listed.filter((name) => name.endsWith('.ts')).sort());
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test.each([
    ['2', 'sha1'],
    ['4', 'sha1'],
    ['2', 'sha256'],
  ])('keeps a tracked file in an ignored folder (index %s, %s)', (version, hash) => {
    const long = `logs/${'long'.repeat(40)}.ts`;
    const root = scratch({ ...empty(long, 'logs/é.ts', 'logs/untracked.ts', 'a.ts'), '.gitignore': 'logs' });
    git(root, 'init', `--object-format=${hash}`);
    git(root, 'add', '--force', long, 'logs/é.ts');
    git(root, 'add', '--intent-to-add', 'a.ts');
    git(root, 'update-index', '--index-version', version);
    expect(sourcesOf(root)).toEqual(['a.ts', long, 'logs/é.ts']);
  });

  test('keeps a tracked file in an ignored folder where the index is split', () => {
    const root = scratch({ ...empty('gen/a.ts', 'gen/untracked.ts'), '.gitignore': 'gen' });
    git(root, 'init');
    git(root, 'add', '--force', 'gen/a.ts');
    git(root, 'update-index', '--split-index');
    expect(sourcesOf(root)).toEqual(['gen/a.ts']);
  });

  test('goes by the ignore files where git is not installed', () => {
    const root = commitAll(scratch({ ...empty('a.ts', 'out/b.ts'), '.gitignore': 'out' }));
    vi.stubEnv('PATH', scratch());
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(sourcesOf(root)).toEqual(['a.ts']);
  });

  test('reads the excludes of a worktree, and starts afresh in a nested repository', () => {
    const main = commitAll(scratch(empty('a.ts')));
    const worktree = path.join(scratch(), 'tree');
    git(main, 'worktree', 'add', worktree);
    writeFiles(main, { '.git/info/exclude': 'local.ts' });
    writeFiles(worktree, empty('local.ts', 'nested/local.ts'));
    git(path.join(worktree, 'nested'), 'init');
    expect(sourcesOf(worktree)).toEqual(['a.ts', 'nested/local.ts']);
  });

  test('lists a project that an outer repository ignores whole', () => {
    const top = commitAll(scratch({ '.gitignore': '*\n!.gitignore', 'app/a.ts': '' }));
    expect(sourcesOf(path.join(top, 'app'))).toEqual(['a.ts']);
  });

  test('follows links once, and passes over loops and broken ones', () => {
    const top = scratch(empty('app/src/a.ts', 'shared/b.ts', 'other/c.ts'));
    const links = {
      up: '..',
      top: '../..',
      self: 'self',
      'gone.ts': 'nowhere',
      'alias.ts': 'a.ts',
      lib: '../../shared',
    };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(top, 'app/src', name));
    expect(sourcesOf(path.join(top, 'app'))).toEqual(['src/a.ts', '../shared/b.ts']);
  });

  test('names a folder that cannot be listed, and goes on', () => {
    const root = scratch(empty('locked/a.ts', 'b.ts'));
    const entries = fs.readdirSync(root, { withFileTypes: true });
    const readdir = vi.spyOn(fs, 'readdirSync').mockReturnValueOnce(entries as never);
    readdir.mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code: 'EACCES' });
    });
    const { sources, unreadable } = listProject(root);
    readdir.mockRestore();
    expect(sources).toEqual([path.join(root, 'b.ts')]);
    expect(unreadable).toEqual([
      { file: path.join(root, 'locked'), message: 'the folder cannot be listed: permission denied' },
    ]);
  });
});

describe('findProjectRoot', () => {
  const member = { 'packages/a/package.json': '{ "name": "a" }' };

  test.each<[string, Files, string]>([
    ['a lone package', member, 'packages/a'],
    ['npm workspaces', { ...member, 'package.json': '\uFEFF{ "workspaces": ["./packages/*/"] }' }, ''],
    ['Yarn workspaces', { ...member, 'package.json': '{ "workspaces": { "packages": ["packages/**"] } }' }, ''],
    ['a workspace of others', { ...member, 'package.json': '{ "workspaces": ["apps/*"] }' }, 'packages/a'],
    ['pnpm', { ...member, 'pnpm-workspace.yaml': 'packages:\r\n# all\r\n- apps/*\r\n- "packages/*" # x\r\n' }, ''],
    ['pnpm in flow style', { ...member, 'pnpm-workspace.yaml': "packages: [apps/*, 'packages/*']" }, ''],
    ['a pnpm exclusion', { ...member, 'pnpm-workspace.yaml': "packages:\n  - '**'\n  - '!**/a'" }, 'packages/a'],
    ['another pnpm list', { ...member, 'pnpm-workspace.yaml': 'packages:\n  - b\nx:\n  - packages/a' }, 'packages/a'],
    ['Lerna', { ...member, 'lerna.json': '{}' }, ''],
    ['Nx', { ...member, 'nx.json': '{}' }, ''],
    ['a package installed apart from Nx', { ...member, ...empty('nx.json', 'packages/a/yarn.lock') }, 'packages/a'],
    ['Rush', { ...member, 'rush.json': '// x\n{ "projects": [{ "projectFolder": "packages/a" }] }' }, ''],
    ['a git root in between', { ...member, ...empty('lerna.json', 'packages/.git/HEAD') }, 'packages/a'],
    ['a module-format marker', { ...member, 'packages/a/src/package.json': '{ "type": "module" }' }, 'packages/a'],
    ['only a tsconfig.json', empty('packages/tsconfig.json', '.git/HEAD'), 'packages'],
    ['only git', empty('.git/HEAD'), ''],
  ])('with %s', (_, files, expected) => {
    const top = scratch({ ...files, 'packages/a/src/a.ts': '' });
    expect(findProjectRoot(path.join(top, 'packages/a/src/a.ts'))).toBe(path.join(top, expected));
  });
});
