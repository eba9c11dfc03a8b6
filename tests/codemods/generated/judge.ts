// Migrates many programs as one project, since starting the compiler costs more than checking a program.
import { compile } from '../../harness/compile';
import { translate, unannouncedCompilers } from '../../harness/compilers';
import { familyOf } from '../../harness/containers';
import { completeProgram } from '../../harness/program';
import { run } from '../../harness/run';
import { Workspace } from '../../harness/workspace';
import { render } from './render';

const show = (result) => JSON.stringify(result, undefined, 1);

const textOf = (files, id) =>
  Object.entries(files)
    .filter(([file]) => file.startsWith(`${id}/`))
    .map(([file, text]) => `// ${file}\n${text}`)
    .join('\n');

/**
 * For each program: the compilers that it `worksUnder` as written, its verdicts, and a `fault` if the migration harmed
 * it. It works under another compiler if it does there what it does under tsc. The project is set up for
 * both tsc and `compiler`.
 */
export async function judge(programs, { container, compiler = 'tsc', compilerOptions, options }) {
  const ids = programs.map((_, index) => `p${index}`);
  const sources = Object.assign(
    { 'main.ts': '' },
    ...programs.map((each, index) => render(each, container, ids[index])),
  );
  const files = completeProgram({ container, compiler, compilerOptions, alsoTsc: true, files: sources });
  // Checking the calls that register the classes would take most of the time.
  for (const id of ids) files[`${id}/main.ts`] = `// @ts-nocheck\n${files[`${id}/main.ts`]}`;
  const workspace = new Workspace(container, files);
  const observe = async (by, compiled, wanted) => {
    const isWanted = ([file]) => !file.includes('/') || wanted.includes(file.split('/')[0]);
    const scripts =
      by === 'tsc'
        ? compiled.scripts()
        : translate(by, Object.fromEntries(Object.entries(compiled.files).filter(isWanted)));
    const entries = wanted.map((id) => `${id}/main.js`);
    const results = await run(workspace, container, scripts, entries);
    // Nest builds unrelated providers side by side, so their order is an accident of its promises.
    if (familyOf(container) === 'nest') for (const { lines } of results) lines.sort();
    return new Map(wanted.map((id, index) => [id, results[index]]));
  };
  try {
    const before = compile(workspace);
    const expected = await observe('tsc', before, ids);
    const plan = workspace.plan(options);
    workspace.apply(plan);
    const after = compile(workspace);
    const running = ids.filter((id) => !expected.get(id).error);
    const actual = new Map([['tsc', await observe('tsc', after, running)]]);
    for (const other of new Set([compiler, ...unannouncedCompilers(container)])) {
      if (actual.has(other)) continue;
      const there = await observe(other, before, running);
      const working = running.filter((id) => show(there.get(id)) === show(expected.get(id)));
      actual.set(other, await observe(other, after, working));
    }
    const again = Object.fromEntries(
      workspace.plan(options).files.map(({ file, after: text }) => [workspace.relative(file), text]),
    );
    return ids.map((id) => {
      if (!running.includes(id)) return { worksUnder: [], members: [] };
      const members = plan.members.filter(({ file }) => workspace.relative(file).startsWith(`${id}/`));
      const errors = after.errors(`${id}/`);
      if (errors.length > 0 && before.errors(`${id}/`).length > 0) return { worksUnder: [], members: [] };
      const worksUnder = [...actual.keys()].filter((by) => actual.get(by).has(id));
      const changes = worksUnder.flatMap((by) => {
        const [was, is] = [show(expected.get(id)), show(actual.get(by).get(id))];
        return was === is ? [] : `Under ${by}, ${was}\nbecame\n${is}`;
      });
      const second = textOf(again, id);
      const what = errors.join('\n') || changes[0] || (second && `A second run gives\n${second}`);
      const fault = what && `${what}\n\nBefore:\n${textOf(files, id)}\nAfter:\n${textOf(workspace.files, id)}`;
      return { worksUnder, members, fault: fault || undefined };
    });
  } finally {
    workspace.remove();
  }
}
