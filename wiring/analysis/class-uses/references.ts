// Every place in the project that refers to a top-level name, through imports, barrels and whole modules.
import type { Target } from '../../link/symbols';
import { classOf } from '../../link/types';
import type { Model } from '../../model/model';
import type { Binding, CallExpr, Expr, FileFacts, Reference } from '../../syntax/facts';
import { WHOLE_MODULE } from '../../syntax/read-modules';
import { groupBy } from '../../util/collections';
import { SETS_THIS } from '../standard-library';
import { type Path, type Step, gives } from './steps';

type Origin = Binding | Expr;

/** An import, or a load of a whole module, that leads to an origin by this path. */
interface Link {
  name: string;
  origin: Origin;
  path: Path;
  file: FileFacts;
  from: Origin;
}

const isBinding = (origin: Origin): origin is Binding => 'topLevel' in origin;
const nameOf = (origin: Origin): string => (isBinding(origin) ? origin.name : 'default');

export class References {
  private readonly links: (name: string) => Link[];
  private readonly exportsOf: (module: FileFacts) => { origin: Origin; path: Path }[];
  private readonly readsIn: (file: FileFacts) => Map<Binding | undefined, Reference[]>;
  private readonly callsTaking: (file: FileFacts) => Map<object, CallExpr>;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.readsIn = memo.perObject(({ references }: FileFacts) =>
      groupBy(
        references.filter(({ inType, isQuery }) => !inType || isQuery),
        ({ binding }) => binding,
      ),
    );
    this.callsTaking = memo.perObject(({ calls }: FileFacts) => {
      const taking = new Map<object, CallExpr>();
      for (const call of calls) for (const arg of call.args) if (arg.kind === 'name') taking.set(arg, call);
      return taking;
    });
    this.exportsOf = memo.perObject((module: FileFacts) => this.readExports(module), []);
    this.links = model.project.indexByName(memo.perObject((file: FileFacts) => this.readLinks(file)));
  }

  to(origin: Origin, path: Path): Step[] {
    const imported = this.links(nameOf(origin))
      .filter((link) => link.origin === origin)
      .flatMap(({ file, from, path: outer }) =>
        isBinding(from) ? this.inFile(from, [...outer, ...path]) : gives(file, from, [...outer, ...path]),
      );
    return isBinding(origin) ? [...this.inFile(origin, path), ...imported] : imported;
  }

  /** The commonest uses are told from the facts, so that most files need not be parsed again. */
  private inFile(binding: Binding, path: Path): Step[] {
    const { file } = binding;
    return (this.readsIn(file).get(binding) ?? []).flatMap((reference): Step[] => {
      // `Job.name` and `Job.create()` hand nothing on. What a static method does with `this` is a source of its own.
      if (reference.member && path.length === 0 && reference.member !== 'prototype' && !SETS_THIS.has(reference.member))
        return [];
      if (reference.isTested) return [];
      if (reference.inType) return [{ kind: 'type', file, at: reference, path }];
      const call = this.callsTaking(file).get(reference);
      const index = call?.args.findIndex((arg: object) => arg === reference) ?? -1;
      if (call && !call.args[index].cast) return [{ kind: 'argument', call, index, path }];
      // The planner deals with `class Special extends Job` itself.
      const isBase = path.length === 0 && file.classes.some(({ base }) => base === (reference as object));
      return isBase && classOf(this.model.symbols.ofBinding(binding)) ? [] : gives(file, reference, path);
    });
  }

  private readLinks(file: FileFacts): Link[] {
    const { symbols, project } = this.model;
    const isOwn = (specifier: string): boolean =>
      project.isSource(project.resolver.resolveOwn(file.path, specifier) ?? '');
    const linked = (from: Origin, target: Target): Link[] =>
      this.originsOf(target).map(({ origin, path }) => ({ name: nameOf(origin), origin, path, file, from }));
    const imports = [...this.readsIn(file).keys()].filter((binding) => binding?.imported !== undefined) as Binding[];
    return [
      ...imports.flatMap((each) => (isOwn(each.imported!.from.specifier) ? linked(each, symbols.ofBinding(each)) : [])),
      ...file.loads.flatMap((each) =>
        each.kind === 'module' && isOwn(each.specifier) ? linked(each, symbols.of(each)) : [],
      ),
    ];
  }

  private originsOf(target: Target): { origin: Origin; path: Path }[] {
    if (target.kind === 'module') return this.exportsOf(target.file);
    if (target.kind === 'binding') return [{ origin: target.binding, path: [] }];
    return target.kind === 'expr' ? [{ origin: target.expr, path: [] }] : [];
  }

  private readExports(module: FileFacts): { origin: Origin; path: Path }[] {
    const { symbols, project } = this.model;
    const files = new Set(project.isSource(module.path) ? [module] : []);
    for (const file of files) {
      for (const specifier of file.starExports) {
        const next = symbols.moduleOf(file, specifier);
        if (next.kind === 'module' && project.isSource(next.file.path)) files.add(next.file);
      }
    }
    return [...files].flatMap(({ exports }) =>
      [...exports].flatMap(([name, expr]) =>
        this.originsOf(symbols.of(expr)).flatMap(({ origin, path }) =>
          // `export = Job` is the module itself, and its default for an `import()`.
          (name === WHOLE_MODULE ? [[], ['default']] : [[name]]).map((outer) => ({
            origin,
            path: [...outer, ...path],
          })),
        ),
      ),
    );
  }
}
