// Migration tests: a program is compiled and run on a real container, migrated, and compiled and run again.
import { isDeepStrictEqual } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { compile } from './compile';
import { translate, unannouncedCompilers } from './compilers';
import { familyOf } from './containers';
import { completeProgram, dedent } from './program';
import { needsProcess, run } from './run';
import { Workspace } from './workspace';

export { INVERSIFY, MODERN_INVERSIFY, NEST } from './containers';

/** The program of a spec (see `migrates`) on disk, until the test ends. */
export function layOut(spec) {
  const workspace = new Workspace(spec.install ?? spec.container, completeProgram(spec), spec.links);
  onTestFinished(() => workspace.remove());
  return workspace;
}

const changedText = (workspace, plan) =>
  plan.files.map(({ file, after }) => `\n// ${workspace.relative(file)}\n${after}`).join('');

/** Migrates the workspace, checks what must hold of every migration, and gives the plan. */
export async function migrateSafely(
  workspace,
  { container, compiler = 'tsc', alsoUnder = [], options, prints = [], isRepeatable = true },
) {
  const observe = async (by, { scripts, files }) =>
    (await run(workspace, container, by === 'tsc' ? scripts() : translate(by, files)))[0];
  const before = compile(workspace);
  const observed = await observe(compiler, before);
  expect(observed.error, 'the program runs as written').toBeUndefined();
  for (const text of [prints].flat()) expect(observed.lines.join('\n')).toContain(text);

  const plan = workspace.plan(options);
  if (plan.files.length === 0) return plan;
  workspace.apply(plan);
  const result = changedText(workspace, plan);
  const after = compile(workspace);
  expect(after.errors(), `the result compiles${result}`).toEqual([]);
  expect(await observe(compiler, after), `it behaves the same${result}`).toEqual(observed);
  for (const other of alsoUnder) {
    const attempt = (compiled) => observe(other, compiled).catch((error) => ({ error: String(error) }));
    const actual = await attempt(after);
    // Many programs need tsc as they are written.
    if (!isDeepStrictEqual(actual, observed) && isDeepStrictEqual(await attempt(before), observed))
      expect(actual, `it behaves the same under ${other}${result}`).toEqual(observed);
  }
  const lost = before.comments.filter((comment) => !after.comments.includes(comment));
  expect(lost, `no comment is lost${result}`).toEqual([]);
  const unused = after.unusedImports().filter((name) => !before.unusedImports().includes(name));
  expect(unused, `no import is left unused${result}`).toEqual([]);
  if (isRepeatable)
    expect(changedText(workspace, workspace.plan(options)), `a second run changes nothing${result}`).toBe('');
  return plan;
}

function expectVerdicts({ members }, { converts = '', keeps = {} }) {
  const nameOf = (verdict) => `${verdict.class}.${verdict.member}`;
  const actual = members.map((verdict) => `${nameOf(verdict)}: ${verdict.reason ?? verdict.status}`);
  const expected = [
    ...(converts.match(/\S+/g) ?? []).map((name) => `${name}: converted`),
    ...Object.entries(keeps).map(([name, reason]) => `${name}: ${reason}`),
  ];
  const reasons = members.flatMap((verdict) => (verdict.message ? `${nameOf(verdict)}: ${verdict.message}` : []));
  expect(actual.sort(), reasons.join('\n')).toEqual(expected.sort());
}

/**
 * Declares one test for each container in `on` and each compiler in `under`: 'tsc' (the default), 'swc', 'esbuild' or
 * 'babel'. The project is set up for that compiler, and run by it. A project for tsc that also works under SWC or esbuild
 * must go on working there, which is tried on the first version of each container, unless that takes another process.
 *
 * The program is `source` (as app.ts) and `files`. Imports of the container's names and of the stock services `Db`,
 * `Mailer` and `Clock` are added, and Nest's decorators are respelt, except in the files listed as `verbatim`.
 * Unless it has a main.ts that exports `main()`, one is written: it registers `values` (code by string token) and
 * each exported class (or those in `build`), loads the *.spec.ts files, and returns the objects, or the results of
 * their `run()` methods. What is logged and returned must be the same after the migration, and contain `prints`.
 *
 * - `converts` ('A.x B.y') and `keeps` ({ 'A.z': reason }) together name every member of the report.
 * - `becomes` is the exact text of app.ts afterwards, or texts by file. `contains` and `lacks` are parts of any file.
 * - `check({ plan, files })` asserts anything else.
 * - `options` go to the planner, with `paths` for its scope. `type`, `manifest`, `compilerOptions` and `links` set
 *   up the project.
 */
export function migrates(title, { on, under = 'tsc', ...rest }) {
  const containers = [on].flat();
  const runs = containers.flatMap((container) =>
    [under]
      .flat()
      .map((compiler) => [compiler === 'tsc' ? container : `${container}, ${compiler}`, container, compiler]),
  );
  test.for(runs)(`${title.replaceAll('%', '%%')} (%s)`, async ([, container, compiler]) => {
    const spec = { container, compiler, ...rest };
    const { becomes = {}, contains = [], lacks = [], check } = spec;
    const workspace = layOut(spec);
    const isFirst = container === containers.find((each) => familyOf(each) === familyOf(container));
    const triesOthers = compiler === 'tsc' && isFirst && !needsProcess(workspace, container);
    const alsoUnder = triesOthers ? unannouncedCompilers(container) : [];
    const plan = await migrateSafely(workspace, { alsoUnder, ...spec });
    expectVerdicts(plan, spec);
    const { files } = workspace;
    for (const [file, text] of Object.entries(typeof becomes === 'string' ? { 'app.ts': becomes } : becomes))
      expect(files[file]).toBe(dedent(text));
    const written = workspace.sources().flatMap((file) => (file === 'main.ts' ? [] : files[file]));
    for (const text of [contains].flat()) expect(written.join('\n')).toContain(text);
    for (const text of [lacks].flat()) expect(written.join('\n')).not.toContain(text);
    check?.({ plan, files });
  });
}
