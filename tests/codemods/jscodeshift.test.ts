// The built transform modules, under the real jscodeshift command.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect, onTestFinished, test, vi } from 'vitest';
import { project } from '../cli/helpers';
import { layOut } from '../harness';
import { compile } from '../harness/compile';

const require = createRequire(import.meta.url);

function jscodeshift(workspace, transform, ...flags) {
  const module = require.resolve(`di-migrate/codemods/${transform}`);
  const args = ['-t', module, '--extensions=ts', '--fail-on-error', ...flags, '.'];
  const command = require.resolve('jscodeshift/bin/jscodeshift.js');
  const output = execFileSync(process.execPath, [command, ...args], { cwd: workspace.root, encoding: 'utf8' });
  const read = (file) => fs.readFileSync(workspace.pathOf(file), 'utf8');
  workspace.write(Object.fromEntries(workspace.sources().map((file) => [file, read(file)])));
  return output;
}

const SOURCE = `
  export @Service() class Orders {
    @Inject() private db!: Db;
    private store!: Clock;

    @Inject(() => Clock)
    set clock(value: Clock) {
      this.store = value;
    }

    run() {
      return [this.db, this.store, Container.get(Mailer)];
    }
  }`;

test.for([
  ['field-to-constructor', /constructor\(private (readonly )?db: Db\) \{\}/],
  ['setter-to-constructor', /constructor\(@Inject\(\(\) => Clock\) private (readonly )?store: Clock\) \{\}/],
  ['add-readonly', /@Inject\(\) private readonly db!: Db;/],
  ['lookup-to-constructor', /constructor\(@Inject\(\(\) => Mailer\) private (readonly )?mailer: Mailer\) \{\}/],
])('%s does its own part of the work', ([transform, result]) => {
  const workspace = layOut({ container: 'typedi', source: SOURCE });
  jscodeshift(workspace, transform, '--no-babel');
  expect(workspace.files['app.ts']).toMatch(result);
  expect(compile(workspace).errors()).toEqual([]);
});

const service = (name, base = '', rest = '') =>
  `@Service()\nexport class ${name} ${base}{\n  @Inject() ${name.toLowerCase()}!: Db;\n${rest}}\n`;

const family = (rest) =>
  layOut({
    container: 'typedi',
    files: {
      'base.ts': service('Base'),
      'child.ts': `import { Base } from './base';\n${service('Child', 'extends Base ', rest)}`,
    },
  });

test('a worker reports a move that would reach another file, and keeps the mark and line endings of what it edits', () => {
  const workspace = family('  constructor() {\n    super();\n  }\n');
  const { 'base.ts': base, 'child.ts': child } = workspace.files;
  workspace.write({ 'child.ts': `\uFEFF${child.replaceAll('\n', '\r\n')}` });
  const output = jscodeshift(workspace, 'field-to-constructor', '--style=assign');
  expect(output).toContain('kept Base.base (outside-paths)');
  expect(output).toContain('--run-in-band would also convert');
  expect(workspace.files['base.ts']).toBe(base);
  expect(workspace.files['child.ts']).toMatch(/^\uFEFF[^]*super\(\);\r\n {4}this\.child = child;\r\n/);
  expect(compile(workspace).errors()).toEqual([]);
});

test('gives results that fit together where workers all read before any writes', () => {
  const workspace = family();
  const transform = require('di-migrate/codemods/field-to-constructor');
  const results = ['base.ts', 'child.ts'].map((file) => {
    const source = workspace.files[file];
    return [file, transform({ path: workspace.pathOf(file), source }) ?? source];
  });
  workspace.write(Object.fromEntries(results));
  expect(workspace.files['child.ts']).toContain('constructor(');
  expect(compile(workspace).errors()).toEqual([]);
});

test.for([
  ['TypeScript', ''],
  ['TSX', 'export const view = <p />;'],
])('testUtils needs no path for %s', ([, rest]) => {
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project());
  onTestFinished(() => cwd.mockRestore());
  const { applyTransform } = require('jscodeshift/dist/testUtils');
  const source = `import { inject, injectable } from 'inversify';
@injectable()
export class Job {
  @inject('zone') private zone!: string;
}
${rest}`;
  const output = applyTransform(require('di-migrate/codemods/field-to-constructor'), {}, { source });
  expect(output).toContain("constructor(@inject('zone') private zone: string) {}");
});
