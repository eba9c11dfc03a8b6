// Migrates many programs as one project, since starting the compiler costs more than checking a program.
import { compile } from '../../harness/compile';
import { familyOf } from '../../harness/containers';
import { completeProgram } from '../../harness/program';
import { run } from '../../harness/run';
import { Workspace } from '../../harness/workspace';
import { render } from './render';

const textOf = (files, id) =>
  Object.entries(files)
    .filter(([file]) => file.startsWith(`${id}/`))
    .map(([file, text]) => `// ${file}\n${text}`)
    .join('\n');

/** For each program: whether it worked as written, its verdicts, and a `fault` if the migration harmed it. */
export async function judge(programs, { container, compilerOptions, options }) {
  const ids = programs.map((_, index) => `p${index}`);
  const sources = Object.assign(
    { 'main.ts': '' },
    ...programs.map((each, index) => render(each, container, ids[index])),
  );
  const files = completeProgram({ container, compilerOptions, files: sources });
  // Checking the calls that register the classes would take most of the time.
  for (const id of ids) files[`${id}/main.ts`] = `// @ts-nocheck\n${files[`${id}/main.ts`]}`;
  const workspace = new Workspace(container, files);
  const observeAll = async (wanted) => {
    const { errors, scripts } = compile(workspace);
    const entries = wanted.map((id) => `${id}/main.js`);
    const results = await run(workspace, container, scripts(), entries);
    // Nest builds unrelated providers side by side, so their order is an accident of its promises.
    if (familyOf(container) === 'nest') for (const { lines } of results) lines.sort();
    return { errors, results: new Map(wanted.map((id, index) => [id, results[index]])) };
  };
  try {
    const before = await observeAll(ids);
    const working = ids.filter((id) => !before.results.get(id).error);
    const plan = workspace.plan(options);
    workspace.apply(plan);
    const after = await observeAll(working);
    const again = Object.fromEntries(
      workspace.plan(options).files.map(({ file, after: text }) => [workspace.relative(file), text]),
    );
    return ids.map((id) => {
      const members = plan.members.filter(({ file }) => workspace.relative(file).startsWith(`${id}/`));
      const errors = after.errors(`${id}/`);
      if (!working.includes(id) || (errors.length > 0 && before.errors(`${id}/`).length > 0))
        return { works: false, members: [] };
      const [expected, actual] = [before, after].map(({ results }) => JSON.stringify(results.get(id), undefined, 1));
      const second = textOf(again, id);
      const what =
        errors.join('\n') ||
        (expected !== actual ? `${expected}\nbecame\n${actual}` : second && `A second run gives\n${second}`);
      const fault = what && `${what}\n\nBefore:\n${textOf(files, id)}\nAfter:\n${textOf(workspace.files, id)}`;
      return { works: true, members, fault: fault || undefined };
    });
  } finally {
    workspace.remove();
  }
}
