import type { FileChange } from '../../codemods/verdicts/results';
import type { MigrateOptions } from '../options';
import { nameSome, Refusal } from '../refusal';
import type { Scope } from '../scope';
import { addedErrors } from './added-errors';
import { compilationsFor, compile, type CompilerError } from './compiler';
import { Mirror } from './mirror';
import { type Planner, type Verified, withoutFailingChanges } from './search';

/** A deliberate type error. Where `tsc` misses it, as it does after any syntax error, its silence proves nothing. */
const CANARY_NAME = 'di-migrate canary';
const CANARY = `\n;((value: '${CANARY_NAME}') => value)(0);\n`;

/** The plan without the changes that add an error under the project's own `tsc`. */
export async function verifiedPlan(
  scope: Scope,
  planner: Planner,
  { signal, onProgress }: Pick<MigrateOptions, 'signal' | 'onProgress'>,
): Promise<Verified> {
  const full = planner(new Map());
  const changed = full.files.map(({ file }) => file);
  if (changed.length === 0) return { plan: full, rejected: new Map(), notices: [] };
  const compilations = compilationsFor(scope, changed);
  const emits = compilations.some((compilation) => compilation.emits);
  const describe = ({ file, line, code, message }: CompilerError): string =>
    `${code} at ${scope.relative(file)}:${line}: ${message}`;
  const mirror = new Mirror(scope.root);
  let runs = 0;

  function errorsWith(files: readonly FileChange[], textOf: (file: FileChange) => string): Promise<CompilerError[]> {
    onProgress?.({ step: 'verifying', done: ++runs });
    mirror.overlay(new Map(files.map((file) => [file.file, textOf(file)])));
    return compile(mirror, compilations, signal);
  }

  try {
    mirror.fill({ emits });
    const probed = await errorsWith(full.files, ({ before }) => before + CANARY);
    const isCanary = ({ message }: CompilerError): boolean => message.includes(CANARY_NAME);
    const checked = new Set(probed.filter(isCanary).map(({ file }) => file));
    if (checked.size === 0) {
      const cause = probed.length > 0 ? `it stops at ${describe(probed[0])}` : 'no tsconfig.json includes them';
      throw new Refusal(`--verify: tsc checks none of the files to be changed; ${cause}`);
    }
    // In a build, a canary can keep the projects that follow from being compiled.
    const baseline = emits ? await errorsWith([], () => '') : probed.filter((error) => !isCanary(error));
    const { plan, rejected } = await withoutFailingChanges(planner, async ({ files }) =>
      files.length === 0 ? [] : addedErrors(baseline, await errorsWith(files, ({ after }) => after), files, describe),
    );
    // A new file is checked through those that import it, which the probe's texts do not yet.
    const unchecked = plan.files
      .filter(({ file, created }) => !created && !checked.has(file))
      .map(({ file }) => scope.relative(file));
    const notices = [...rejected]
      .filter(([change]) => change.kind === 'readonly')
      .map(([, error]) => `--verify left out a readonly that caused ${error}`);
    if (unchecked.length > 0) notices.push(`--verify could not vouch for ${nameSome(unchecked)}: tsc skips them.`);
    return { plan, rejected, notices };
  } finally {
    mirror.remove();
  }
}
