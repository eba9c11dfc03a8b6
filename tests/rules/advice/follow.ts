// Follows a finding's advice, and starts the result on the real container.
import { createRequire } from 'node:module';
import { expect } from 'vitest';
import { RULES } from '../../../rules/all';
import { mergeEdits, runRule } from '../../../rules/rule';
import { Model, openProject } from '../../../wiring/model/model';
import { layOut } from '../../harness';
import { run } from '../../harness/run';

const ts = createRequire(import.meta.url)('typescript');

function findingsIn(workspace, rules, options) {
  const model = new Model(openProject(workspace.root));
  return workspace.sources().flatMap((file) =>
    rules.flatMap((rule) =>
      [...runRule(rule, model, model.project.facts(workspace.pathOf(file)), options)].map((finding) => ({
        ...finding,
        file,
        text: rule.messages[finding.messageId].replace(/{{(\w+)}}/g, (_, key) => finding.data[key]),
      })),
    ),
  );
}

async function start(workspace, container) {
  const { compilerOptions } = JSON.parse(workspace.files['tsconfig.json']);
  const options = { compilerOptions: { ...compilerOptions, module: 'commonjs' } };
  const scripts = workspace
    .sources()
    .map((file) => [file.replace(/ts$/, 'js'), ts.transpileModule(workspace.files[file], options).outputText]);
  const [{ lines, error }] = await run(workspace, container, Object.fromEntries(scripts));
  return error ? `throws ${error}` : lines.join('\n');
}

/** A source with a `main()` of its own is the whole program. */
function programOf({ on, source, files, ...rest }) {
  const name = source.includes('function main(') ? 'main.ts' : 'app.ts';
  return layOut({ ...rest, container: on, compiler: 'tsc', files: { ...files, [name]: source } });
}

function repaired(example, workspace, finding) {
  const { repair, source, compilerOptions, setsOptions } = example;
  if (repair || setsOptions) {
    const changed = (repair ?? []).reduce((text, [before, after]) => {
      expect(text).toContain(before);
      return text.replace(before, () => after);
    }, source);
    return programOf({ ...example, source: changed, compilerOptions: { ...compilerOptions, ...setsOptions } });
  }
  const text = workspace.files[finding.file];
  const { range, text: inserted } = mergeEdits(text, finding.fix ?? finding.suggestions[0].edits);
  workspace.write({ [finding.file]: text.slice(0, range[0]) + inserted + text.slice(range[1]) });
  return workspace;
}

/**
 * An example is a program (see `migrates`) that gets the message `id` of `rule` on the container `on`.
 *
 * - `options` are the rule's.
 * - `says` is the part of the message that is followed.
 * - `repair` lists `[before, after]` texts, and `setsOptions` compiler options. With neither, the finding's own fix or
 *   first suggestion is applied.
 * - `prints` is what the program gives afterwards, by default `'db'`. It must not do so before, unless it `works`.
 */
export async function follow(example) {
  const { on, id, says, prints = "'db'", works = false } = example;
  const rule = RULES.find(({ name }) => name === example.rule);
  const before = programOf(example);
  const findings = findingsIn(before, [rule], example.options);
  expect(findings.map(({ messageId }) => messageId)).toContain(id);
  const finding = findings.find(({ messageId }) => messageId === id);
  expect(finding.text).toContain(says);
  if (!works) expect(await start(before, on)).not.toContain(prints);

  const after = repaired(example, before, finding);
  const faults = RULES.filter((each) => each === rule || each.wiring);
  expect(findingsIn(after, faults, example.options).map(({ text }) => text)).toEqual([]);
  const outcome = await start(after, on);
  expect(outcome).not.toMatch(/^throws/);
  expect(outcome).toContain(prints);
}
