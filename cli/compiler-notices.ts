import { toolchainOf } from '../wiring/analysis/toolchain';
import { describeCompiler } from '../wiring/config/toolchain/compilers';
import type { Model } from '../wiring/model/model';
import { isWithin } from '../wiring/source/paths';
import { groupBy } from '../wiring/util/collections';
import type { Scope } from './scope';

/** Says which compilers were assumed for the wired classes of this run, unless that is `tsc` alone. */
export function compilerNotices(model: Model, { targets }: Scope): string[] {
  const files = new Set(model.classes().flatMap(({ container, file }) => (container ? [file] : [])));
  const compilers = [...files]
    .filter(({ path }) => targets.some((target) => isWithin(target, path)))
    .flatMap((file) => toolchainOf(model, file).compilers);
  if (compilers.every(({ id }) => id === 'tsc')) return [];
  const named = [...groupBy(compilers, ({ id, role }) => `${id} ${role}`).values()].map((group) => {
    const [first, ...others] = new Set(group.flatMap(({ evidence }) => evidence ?? []));
    return describeCompiler({
      ...group[0],
      evidence: others.length > 0 ? `${first} and ${others.length} more` : first,
    });
  });
  return [`Compilers assumed: ${named.join('; ')}. To correct that, use the "compilers" setting.`];
}
