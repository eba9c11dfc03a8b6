// Plans each program as a project of its own, and compiles many as one, since starting the compiler costs the most.
import { createPatch } from 'diff';
import { compile } from '../../../../harness/compile';
import { translate } from '../../../../harness/compilers';
import { familyOf } from '../../../../harness/containers';
import { completeProgram } from '../../../../harness/program';
import { run } from '../../../../harness/run';
import { isSource } from '../../../../harness/sources';
import { Workspace } from '../../../../harness/workspace';
import { link } from './link';
import { render } from './render';

/** Tries the program's extraction and, where that is refused, the members that the refusal offers. */
function extract(program, { container, compilerOptions }) {
  const linked = link({ ...program, definesFields: compilerOptions.useDefineForClassFields }, familyOf(container));
  const files = completeProgram({ container, compilerOptions, files: render(linked) });
  const workspace = new Workspace(container, files);
  const planFor = (members) =>
    workspace.plan({ transforms: ['extract-service'], into: 'Pricing', ...linked.request, members });
  try {
    const first = planFor(linked.request.members);
    const { message, alternative } = first.extraction;
    const plan = alternative ? planFor(alternative) : first;
    const changed = Object.fromEntries(plan.files.map(({ file, after }) => [workspace.relative(file), after]));
    const { status, members } = plan.extraction;
    const outcome = status === 'kept' ? 'refused' : alternative ? 'extracted as offered' : 'extracted';
    const fault = alternative && status === 'kept' && `What was offered is refused: ${plan.extraction.message}`;
    return { files, changed, outcome, message, fault, request: `${linked.request.only} ${members}` };
  } catch (error) {
    return { files, changed: {}, outcome: 'refused', fault: error.stack, request: JSON.stringify(linked.request) };
  } finally {
    workspace.remove();
  }
}

function report(what, { request, files, changed }) {
  const sources = Object.keys(files).filter((file) => isSource(file) && !(file in changed));
  const patches = Object.entries(changed).map(([file, text]) =>
    createPatch(file, files[file] ?? '', text, '', '', { context: Infinity }).replace(/^(.*\n){5}/, `// ${file}\n`),
  );
  return [what, `Extracting from ${request}`, ...patches, ...sources.map((file) => `// ${file}\n${files[file]}`)].join(
    '\n',
  );
}

/** For each program: its `outcome`, the `message` of a refusal, and a `fault` if the extraction harmed it. */
export async function judge(programs, setting) {
  const { container } = setting;
  const trials = programs.map((program, index) => ({ id: `p${index}`, ...extract(program, setting) }));
  const placed = (key) =>
    trials.flatMap((trial) =>
      Object.entries(trial[key]).flatMap(([file, text]) => (isSource(file) ? [[`${trial.id}/${file}`, text]] : [])),
    );
  const { 'package.json': manifest, 'tsconfig.json': config } = trials[0].files;
  const settings = { 'package.json': manifest, 'tsconfig.json': config };
  const workspace = new Workspace(container, settings);
  const scripts = {};
  /** Writes the files and translates them. SWC is far cheaper, but cannot load the cycles of Nest's programs. */
  const add = (files) => {
    workspace.write(files);
    const compiled = familyOf(container) === 'nest' ? compile(workspace) : undefined;
    Object.assign(scripts, compiled?.scripts((file) => file in files) ?? translate('swc', { ...settings, ...files }));
    return compiled;
  };
  const observe = async (wanted) => {
    const tests = Object.keys(scripts).filter((file) => file.endsWith('.spec.js'));
    // A test loads the files in an order of its own.
    for (const { id } of wanted)
      scripts[`${id}/all.js`] = `exports.main = async () => {
        await require('./main').main();
        for (const test of ${JSON.stringify(tests.filter((file) => file.startsWith(`${id}/`)))}) {
          for (const file of Object.keys(require.cache)) if (require('path').dirname(file) === __dirname) delete require.cache[file];
          require('../' + test);
        }
      };`;
    const entries = wanted.map(({ id }) => `${id}/all.js`);
    const results = await run(workspace, container, scripts, entries);
    return new Map(wanted.map((trial, index) => [trial, results[index]]));
  };
  try {
    add(Object.fromEntries(placed('files')));
    const expected = await observe(trials);
    const after = add(Object.fromEntries(placed('changed'))) ?? compile(workspace);
    const edited = trials.filter((trial) => trial.outcome !== 'refused' && !expected.get(trial).error);
    const actual = await observe(edited);
    const harmTo = (trial) => {
      const [was, is] = [expected, actual].map((results) => results.get(trial));
      const errors = after.errors(`${trial.id}/`);
      if (errors.length > 0) return errors.join('\n');
      const line = [...was.lines, undefined].findIndex((each, index) => each !== is.lines[index]);
      return is.error ?? (line >= 0 && `Line ${line} of the output, ${was.lines[line]}, became ${is.lines[line]}`);
    };
    return trials.map((trial) => {
      const { error } = expected.get(trial);
      const what = trial.fault || (actual.has(trial) && harmTo(trial));
      const fault = what ? report(what, trial) : undefined;
      return error
        ? { outcome: 'does not run', message: error, fault }
        : {
            outcome: trial.outcome,
            message: trial.message,
            fault,
          };
    });
  } finally {
    workspace.remove();
  }
}
