// The imports and re-exports that a name passes on its way from its declaration.
import type { Model } from '../../model/model';
import type { Binding, Expr, FileFacts, ImportFacts } from '../../syntax/facts';
import { Emit } from './emit';

export interface Hop {
  file: FileFacts;
  via: ImportFacts;
  isStar: boolean;
}

export interface Route {
  /** The reader's own import, then each barrel's re-export. Empty for a name of the reader's own file. */
  hops: Hop[];
  declared: Binding;
  /** The name under which the declaring file exports it. */
  exported: string | undefined;
  /** The part of the expression that names it: `TYPES` in `TYPES.Db`, and `tokens.DB` for `import * as tokens`. */
  name: Expr;
}

const MAX_HOPS = 30;

export class Routes {
  private readonly emit: Emit;
  /** The first `export *` that gives each name. */
  private readonly starsOf: (file: FileFacts) => Map<string, ImportFacts>;

  constructor(model: Model) {
    this.emit = model.get(Emit);
    this.starsOf = model.project.memo.perObject((file: FileFacts) => {
      const stars = new Map<string, ImportFacts>();
      const named = new Set([...file.exports.values()].map(({ start }) => start));
      for (const via of file.imports) {
        const isStar = via.form === 'export' && !via.typeOnly && !named.has(via.start);
        const source = isStar ? this.emit.sourceOf(file, via.specifier) : undefined;
        for (const name of (source && model.symbols.exportedNames(source)) ?? [])
          if (!stars.has(name)) stars.set(name, via);
      }
      return stars;
    });
  }

  /** For a name or a dotted name. Undefined where it does not lead to a top-level declaration of the project. */
  of(expr: Expr): Route | undefined {
    const object = expr.kind === 'member' ? expr.object : expr;
    const binding = object.kind === 'name' ? object.binding : undefined;
    if (!binding) return object === expr ? undefined : this.of(object);
    const { file, imported } = binding;
    if (!imported)
      return binding.topLevel ? { hops: [], declared: binding, exported: undefined, name: object } : undefined;
    if (imported.typeOnly) return undefined;
    const hops = [{ file, via: imported.from, isStar: false }];
    if (imported.name !== '*') return this.follow(hops, imported.name, object);
    return expr.kind === 'member' ? this.follow(hops, expr.name, expr) : undefined;
  }

  private follow(hops: Hop[], exported: string, name: Expr): Route | undefined {
    const last = hops.at(-1)!;
    const file = this.emit.sourceOf(last.file, last.via.specifier);
    if (!file || hops.length > MAX_HOPS) return undefined;
    const onward = (via: ImportFacts | undefined, as: string, isStar = false): Route | undefined =>
      via && this.follow([...hops, { file, via, isStar }], as, name);
    const value = file.exports.get(exported);
    if (!value) return onward(this.starsOf(file).get(exported), exported, true);
    if (value.kind === 'member')
      return onward(
        file.imports.find(({ start }) => start === value.start),
        value.name,
      );
    const declared = value.kind === 'name' ? value.binding : undefined;
    if (declared?.imported) return onward(declared.imported.from, declared.imported.name);
    return declared && { hops, declared, exported, name };
  }
}
