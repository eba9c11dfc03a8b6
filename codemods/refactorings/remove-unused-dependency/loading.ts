// An import that goes with a dependency may be what loads a module, or what enters a cycle of them at the right place.
import { LoadOrder, decoratedTypes } from '../../../wiring/analysis/load-order';
import { type Loading, loadingOf, swappedActor, touchedOnLoad } from '../../../wiring/analysis/loading/early-reads';
import { Emit } from '../../../wiring/analysis/loading/emit';
import type { FileRange } from '../../../wiring/graph/sites';
import { classOf } from '../../../wiring/link/types';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { FileFacts, ImportFacts } from '../../../wiring/syntax/facts';
import { Loops, firstOf, groupBy, reachable } from '../../../wiring/util/collections';
import { type Obstacle, doubt, obstacle } from '../../verdicts/obstacle';
import type { Removal } from './removal';
import { removedCode } from './write';

/** The imports that only this code needs at run time. */
function droppedImports(model: Model, code: FileRange[]): { file: FileFacts; declaration: ImportFacts }[] {
  return [...groupBy(code, ({ file }) => file)].flatMap(([file, ranges]) => {
    const isGone = (start: number): boolean => ranges.some((range) => contains(range, start));
    const { metadata } = model.project.config.toolchains.forFile(file.path);
    const recorded = (metadata === true ? decoratedTypes(file) : [])
      .flatMap((type) => model.get(Emit).recordedName(file, type) ?? [])
      .filter((name) => classOf(model.symbols.of(name)));
    const needed = file.references.filter(
      ({ start, inType }) => !isGone(start) && (!inType || recorded.some((name) => name.start === start)),
    );
    const touched = file.references.flatMap(({ start, binding }) => (isGone(start) && binding?.imported?.from) || []);
    return [...new Set(touched)]
      .filter((from) => model.get(LoadOrder).mayLoad(file, from))
      .filter((from) => !needed.some(({ binding }) => binding?.imported?.from === from))
      .map((declaration) => ({ file, declaration }));
  });
}

/** The quick test: an import goes that leads to a cycle of files, or to one that acts as it loads. */
export function mayChangeLoading(model: Model, removals: Removal[]): boolean {
  const order = model.get(LoadOrder);
  const sources = droppedImports(model, removedCode(model, removals)).flatMap(
    ({ file, declaration }) => order.sourceOf(file, declaration) ?? [],
  );
  const loops = new Loops(order.importsOf);
  return [...reachable(sources, order.importsOf)].some(
    (file) => loops.around(file).size > 1 || touchedOnLoad(model, file).length > 0,
  );
}

/** Follows each program and test through its imports, as they are and as removals would leave them. */
export class LoadTrial {
  private readonly changed: FileFacts[];
  private before: Loading | undefined;

  constructor(
    private readonly model: Model,
    all: Removal[],
  ) {
    this.changed = [...new Set(removedCode(model, all).map(({ file }) => file))];
  }

  obstacleTo(removals: Removal[]): Obstacle | undefined {
    const { model, changed } = this;
    if (!mayChangeLoading(model, removals)) return undefined;
    const pathOf = ({ path }: FileFacts): string => path;
    const before = (this.before ??= loadingOf(model, changed, pathOf));
    const code = removedCode(model, removals);
    const imports = droppedImports(model, code).map(({ file, declaration }) => ({ ...declaration, file }));
    const after = loadingOf(model, changed, pathOf, [...code, ...imports]);
    const early = firstOf(after.early, ([key, read]) => (before.early.has(key) ? undefined : read));
    if (early)
      return obstacle(
        `Without its import, a cycle of files would load in another order, and read ${early.name} before it is defined.`,
        early.file,
        early.expr,
      );
    const actor = swappedActor(before, after, pathOf);
    return actor && doubt('Without its import, a file that runs code as it loads would load later or never.', actor);
  }
}
