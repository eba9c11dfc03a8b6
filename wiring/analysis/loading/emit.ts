// What one compiler makes of a file's imports and exports.
import path from 'node:path';
import type { Compiler, CompilerId } from '../../config/toolchain/compilers';
import { bindingOf } from '../../link/symbols';
import { isNullish, rootBinding } from '../../link/types';
import type { Model } from '../../model/model';
import type { Binding, Expr, FileFacts, ImportFacts, TypeFacts } from '../../syntax/facts';
import { groupBy } from '../../util/collections';
import { decoratedTypes } from '../load-order';

/** An import that is still there at run time. */
export interface Step {
  start: number;
  source: FileFacts;
}

export interface Emitted {
  /**
   * `assigns`: tsc's CommonJS, which requires each import where it is written and exports by assignment. `getters`:
   * the CommonJS of SWC and esbuild, which hoists imports. `modules`: ES modules. `bundled`: their order, but a
   * bundler may turn a class or constant into a `var`, which is undefined where it would have thrown.
   */
  format: 'assigns' | 'getters' | 'modules' | 'bundled';
  /** A class or constant that is read too early may be undefined, and not throw. */
  emitsVars: boolean;
  recordsTypes: boolean;
  /** A `const enum` is replaced by its values. */
  inlinesEnums: boolean;
  steps: Step[];
}

export class Emit {
  readonly of: (file: FileFacts) => (compiler: string) => Emitted;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.of = memo.perObject((file: FileFacts) => memo.perName((id) => this.read(file, id as CompilerId)));
  }

  /** The project's own file behind a specifier. */
  sourceOf(file: FileFacts, specifier: string): FileFacts | undefined {
    const { project } = this.model;
    const resolved = project.resolver.resolveOwn(file.path, specifier);
    return resolved && project.isSource(resolved) ? project.facts(resolved) : undefined;
  }

  /** The name whose value is recorded for a type: `A` for `A<B>`, and nothing for `A[]`. */
  recordedName(file: FileFacts, type: TypeFacts | undefined): Expr | undefined {
    if (type?.kind !== 'union') return type?.kind === 'reference' ? type.name : undefined;
    const { strictNullChecks } = this.model.project.config.tsconfigs.forFile(file.path);
    const parts = type.parts.filter((part) => strictNullChecks || !isNullish(part));
    return parts.length === 1 ? this.recordedName(file, parts[0]) : undefined;
  }

  private read(file: FileFacts, id: CompilerId): Emitted {
    const { symbols, project } = this.model;
    const { own, scripts } = project.config.toolchains.forFile(file.path);
    const compiler = [...own.compilers, ...scripts].find((each) => each.id === id) ?? own.compilers[0];
    const seesProgram = compiler.id === 'tsc';
    const inlinesEnums = seesProgram && !project.config.tsconfigs.forFile(file.path).marksTypeImports;
    const isValue = (binding: Binding | undefined): boolean =>
      !seesProgram || !(binding?.kind === 'type' || (binding?.isConstEnum && inlinesEnums));

    const used = new Set(file.references.filter(({ inType }) => !inType).map(({ binding }) => binding));
    for (const type of compiler.metadata ? decoratedTypes(file) : []) {
      const name = this.recordedName(file, type);
      if (name) used.add(rootBinding(name));
    }
    const isKept = (declaration: ImportFacts): boolean => {
      if (compiler.keepsImports || declaration.form === 'bare') return true;
      if (declaration.form !== 'export')
        return declaration.bindings.some(
          (each) => used.has(each) && !each.imported!.typeOnly && isValue(bindingOf(symbols.ofBinding(each))),
        );
      const names = reExports.get(declaration.start);
      return !names || names.some(([name, to]) => !typeExports.has(name) && isValue(bindingOf(symbols.of(to))));
    };
    const reExports = groupBy(file.exports, ([, { start }]) => start);
    const typeExports = new Set(file.typeExports);
    const steps = file.imports
      .flatMap((declaration) => {
        const source = declaration.typeOnly ? undefined : this.sourceOf(file, declaration.specifier);
        return source && isKept(declaration) ? [{ start: declaration.start, source }] : [];
      })
      .sort((a, b) => a.start - b.start);
    const format = this.formatOf(file, compiler);
    const emitsVars = format === 'bundled' || compiler.emitsVars === true;
    return { format, emitsVars, recordsTypes: compiler.metadata === true, inlinesEnums, steps };
  }

  private formatOf(file: FileFacts, { id, entries }: Compiler): Emitted['format'] {
    const { config } = this.model.project;
    const isBundled = id === 'swc' && config.packages.declaredRange(path.dirname(file.path), 'tsup') !== undefined;
    // With entries, esbuild is tsx, which runs the files as they are.
    if (isBundled || !(id === 'tsc' || id === 'swc' || (id === 'esbuild' && entries))) return 'bundled';
    if (config.isEsModule(file.path)) return 'modules';
    if (config.tsconfigs.forFile(file.path).emitsImports) return 'bundled';
    return id === 'tsc' ? 'assigns' : 'getters';
  }
}
