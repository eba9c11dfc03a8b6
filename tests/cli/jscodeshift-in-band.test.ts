// `jscodeshift --run-in-band`, held against the command on a twin of the project.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { contentsOf } from '../wiring/source/scratch';
import { CHECKOUT, diMigrate, node, project } from './helpers';

const NEST = "import { Inject, Injectable, Module } from '@nestjs/common';\n";
const service = (imports, head, body) => `${NEST}${imports}\n@Injectable()\nexport class ${head} {\n${body}\n}\n`;
const FILES = {
  'package.json': JSON.stringify({
    name: 'app',
    private: true,
    dependencies: { '@nestjs/common': '^11.0.0', '@nestjs/core': '^11.0.0' },
  }),
  'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
  'src/job.ts': service('', 'Job', "  @Inject('zone') protected zone!: string;"),
  'src/jobs/sweep.ts': service(
    "import { Job } from '../job';\n",
    'Sweep extends Job',
    "  constructor(@Inject('days') public days: number) {\n    super();\n  }\n\n  run() {\n    return this.zone;\n  }",
  ),
  'src/orders.ts': service(
    '',
    'Orders',
    `  constructor(
    @Inject('rate') private readonly rate: number,
    @Inject('spare') private readonly spare: number,
  ) {}

  quote() {
    return this.rate;
  }

  place() {
    return this.quote();
  }`,
  ),
  'src/orders.spec.ts': "import { Orders } from './orders';\n\nnew Orders(1, 2).place();\n",
  'src/app.ts': `${NEST}import { Orders } from './orders';\n\n@Module({ providers: [Orders] })\nexport class App {}\n`,
};
const { 'src/orders.spec.ts': _, ...WITHOUT_SPEC } = FILES;
const JOBS_MODULE = `${NEST}import { Sweep } from './sweep';

@Module({ providers: [Sweep, { provide: 'zone', useValue: 'UTC' }, { provide: 'days', useValue: 7 }] })
export class Jobs {}
`;
const EXTRACTION = ['--only=Orders', '--members=quote', '--into=Pricing'];

function jscodeshift(root, transform, ...args) {
  const module = path.join(CHECKOUT, `dist/codemods/transforms/${transform}.js`);
  const command = path.join(CHECKOUT, 'node_modules/jscodeshift/bin/jscodeshift.js');
  return node(root, command, '-t', module, '--extensions=ts', '--fail-on-error', '--no-babel', ...args);
}

const bytesOf = (root) =>
  Object.fromEntries(
    fs
      .readdirSync(path.join(root, 'src'), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => [file, fs.readFileSync(path.join(root, 'src', file), 'latin1')]),
  );

/** Runs both, and gives what jscodeshift printed and the files that it changed. */
function compared(create, transform, flags, hostFlags = []) {
  const [root, twin] = [create(), create()];
  const before = bytesOf(root);
  const { status, stdout } = jscodeshift(root, transform, '--run-in-band', ...hostFlags, ...flags);
  expect(status, stdout).toBe(0);
  expect(diMigrate(twin, '--force', '--transform', transform, ...flags).status).toBe(0);
  const after = bytesOf(root);
  expect(after).toEqual(bytesOf(twin));
  return {
    stdout,
    after,
    changed: Object.keys(after)
      .filter((file) => after[file] !== before[file])
      .map((file) => path.normalize(file))
      .sort(),
  };
}

test.for([
  ['push-down-dependency', { ...FILES, 'src/jobs/module.ts': JOBS_MODULE }, [], ['job.ts', 'jobs/sweep.ts']],
  ['remove-unused-dependency', FILES, [], ['orders.spec.ts', 'orders.ts']],
  ['extract-service', WITHOUT_SPEC, EXTRACTION, ['app.ts', 'orders.ts', 'pricing.ts']],
])('%s writes what the command writes', ([transform, files, flags, expected]) => {
  const { changed } = compared(() => project(files), transform, ['src', ...flags]);
  expect(changed).toEqual(expected.map((file) => path.normalize(file)));
});

test("under Babel too, with the project's formatter, and in each file's encoding", () => {
  function create() {
    const root = project({
      ...FILES,
      '.prettierrc': '"./shared.cjs"',
      'shared.cjs': 'module.exports = { singleQuote: true, printWidth: 54, trailingComma: "none" };',
      'src/jobs/sweep.ts': `\uFEFF${FILES['src/jobs/sweep.ts'].replaceAll('\n', '\r\n')}`,
    });
    fs.writeFileSync(
      path.join(root, 'src/job.ts'),
      `// Tâche\n${FILES['src/job.ts']}`.replace(', Module', ''),
      'latin1',
    );
    fs.mkdirSync(path.join(root, 'node_modules'));
    fs.symlinkSync(path.join(CHECKOUT, 'node_modules/prettier'), path.join(root, 'node_modules/prettier'));
    return root;
  }
  const { after, stdout } = compared(create, 'field-to-constructor', ['.'], ['--babel']);
  expect(after['job.ts']).toMatch(/^\/\/ Tâche[^]*constructor\(\n {4}@Inject\('zone'\) protected zone: string\n/);
  expect(after[path.normalize('jobs/sweep.ts')]).toContain('super(zone);\r\n');
  expect(stdout).toContain('It is not UTF-8');
});

test('changes only the paths given, and reports what that keeps', () => {
  const { stdout, changed } = compared(() => project(FILES), 'field-to-constructor', ['src/job.ts', 'src/orders.ts']);
  expect(changed).toEqual([]);
  expect(stdout).toMatch(/src.job\.ts.* kept Job\.zone \(outside-paths\)/);
});

test('leaves alone what jscodeshift is told to ignore', () => {
  const root = project(FILES);
  const { stdout } = jscodeshift(root, 'field-to-constructor', '--run-in-band', '--ignore-pattern=sweep.ts', 'src');
  expect(stdout).toContain('kept Job.zone (outside-paths)');
  expect(contentsOf(root)).toMatchObject({ ...FILES, 'src/alarm.ts': expect.stringContaining('constructor(') });
});

test.for([
  [['--run-in-band', '--dry', ...EXTRACTION], 0, /Pricing, in src\/pricing\.ts, has quote[^]*2 ok/],
  [['--run-in-band', '--only=Orders', '--members=nope', '--into=Pricing'], 1, /nope[^]*1 errors/],
  [EXTRACTION, 1, /needs --run-in-band/],
])('an extraction with %j writes nothing, and says why or what it would do', ([flags, code, output]) => {
  const root = project(WITHOUT_SPEC);
  const before = contentsOf(root);
  const { status, stdout } = jscodeshift(root, 'extract-service', 'src', ...flags);
  expect(stdout).toMatch(output);
  expect(stdout).not.toMatch(/^\s+at /m);
  expect(status).toBe(code);
  expect(contentsOf(root)).toEqual(before);
});
