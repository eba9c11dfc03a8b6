// The compilers that a change to a file must hold under.
import type { Compiler } from '../config/toolchain/compilers';
import { type Toolchain, toolchainFrom } from '../config/toolchain/toolchains';
import type { Model } from '../model/model';
import type { FileFacts } from '../syntax/facts';
import { LoadOrder } from './load-order';

/** Those of the build and of the tests, and that of each script which loads the file, as `tsx src/seed.ts` may. */
export function toolchainOf(model: Model, file: FileFacts): Toolchain {
  const toolchain = model.project.config.toolchains.forFile(file.path);
  const scripts = toolchain.scripts.filter((compiler) => startsAbove(model, compiler, file));
  return scripts.length > 0 ? toolchainFrom([...toolchain.compilers, ...scripts]) : toolchain;
}

/** Whether the compiler is started on a file that is this one, or loads it. */
export function startsAbove(model: Model, { entries = [] }: Compiler, file: FileFacts): boolean {
  const { project } = model;
  return entries.some((entry) => {
    const start = project.isSource(entry) ? project.facts(entry) : undefined;
    return start !== undefined && (start === file || model.get(LoadOrder).loads(start, file));
  });
}
