import { append } from '../util/collections';
import { packageNameOf } from '../config/packages';
import type { Project } from './project';
import type { Binding, Expr, FileFacts, ImportedName, TypeFacts } from '../syntax/facts';
import { WHOLE_MODULE } from '../syntax/read-modules';

/** A name from a module that is not opened: a container's package, a package that is not installed, or a global. */
export interface External {
  kind: 'external';
  /** The specifier; empty for a global. */
  module: string;
  /** The dotted name within the module, such as `inject.getter`. */
  path: string;
  /** The file that imports it, which decides the package's version. */
  from: FileFacts | undefined;
}

/** What a name stands for, once imports and re-exports are followed. */
export type Target =
  | External
  | { kind: 'binding'; binding: Binding }
  | { kind: 'module'; file: FileFacts }
  | { kind: 'expr'; expr: Expr }
  | { kind: 'unknown' };

const UNKNOWN: Target = { kind: 'unknown' };

export function bindingOf(target: Target | undefined): Binding | undefined {
  return target?.kind === 'binding' ? target.binding : undefined;
}

/** The dotted name of a global, such as `Object.keys`, from a target, a value or an instance. */
export function globalName(named: { kind: string } | undefined): string | undefined {
  const external = named?.kind === 'external' ? (named as External) : undefined;
  return external?.module === '' ? external.path : undefined;
}

export function extend(external: External, name: string): External {
  // A package's default export is, for these libraries, the package itself.
  if (name === 'default' && !external.path) return external;
  return { ...external, path: external.path ? `${external.path}.${name}` : name };
}

/** The export that an import gives, or `*` for the module. `import x = require()` gives what `export =` names. */
export function exportBehind({ name, from }: ImportedName, module: Target): string {
  return from.form === 'require' && module.kind === 'module' && module.file.exports.has(WHOLE_MODULE)
    ? WHOLE_MODULE
    : name;
}

export class Symbols {
  /** Follows an import to its origin. Any other binding stands for itself. */
  readonly ofBinding: (binding: Binding) => Target;
  private readonly starsOf: (file: FileFacts) => (name: string) => (string | Target)[];
  private readonly exportsOf: (file: FileFacts) => (name: string) => Target | undefined;

  /** Names from a package that `staysClosed` are known by module and path, whether or not it is installed. */
  constructor(
    private readonly project: Project,
    private readonly staysClosed: (packageName: string) => boolean,
  ) {
    const { memo } = project;
    const ofImport = memo.perObject((binding: Binding): Target => {
      if (!binding.imported) return binding.init ? this.of(binding.init) : UNKNOWN;
      const module = this.moduleOf(binding.file, binding.imported.from.specifier);
      const name = exportBehind(binding.imported, module);
      return name === '*' ? module : (this.member(module, name) ?? UNKNOWN);
    }, UNKNOWN);
    this.ofBinding = (binding) => (binding.kind === 'import' ? ofImport(binding) : { kind: 'binding', binding });
    this.starsOf = memo.perObject((file: FileFacts) => this.indexStars(file));
    this.exportsOf = memo.perObject((file: FileFacts) => memo.perName((name) => this.findExport(file, name)));
  }

  /** Resolves a name or a dotted name, as far as modules and namespaces go. */
  of(expr: Expr): Target {
    switch (expr.kind) {
      case 'name':
        return expr.binding
          ? this.ofBinding(expr.binding)
          : { kind: 'external', module: '', path: expr.name, from: undefined };
      case 'module': {
        const module = this.moduleOf(expr.file, expr.specifier);
        const isWhole = expr.isRequire && module.kind === 'module' && module.file.exports.has(WHOLE_MODULE);
        return isWhole ? this.member(module, WHOLE_MODULE)! : module;
      }
      case 'member':
        return this.member(this.of(expr.object), expr.name) ?? { kind: 'expr', expr };
      default:
        return { kind: 'expr', expr };
    }
  }

  member(target: Target, name: string): Target | undefined {
    if (target.kind === 'external') return extend(target, name);
    if (target.kind === 'module') return this.exported(target.file, name) ?? UNKNOWN;
    const member = bindingOf(target)?.members?.get(name);
    return member && this.ofBinding(member);
  }

  /** The interface, alias, class or type parameter that a type names. */
  ofType(type: TypeFacts | undefined): Binding | undefined {
    return type?.kind === 'reference' ? bindingOf(this.of(type.name)) : undefined;
  }

  /** A global, or a name from a package. It is told without opening the package. */
  isForeign(expr: Expr): boolean {
    if (expr.kind === 'member') return this.isForeign(expr.object);
    if (expr.kind !== 'name') return false;
    const { binding } = expr;
    if (!binding?.imported) return !binding;
    const { project } = this;
    return !project.isSource(project.resolver.resolve(binding.file.path, binding.imported.from.specifier) ?? '');
  }

  /** Whether a decorator, or the factory that it calls, is foreign. */
  isForeignDecorator(expr: Expr): boolean {
    return this.isForeign(expr.kind === 'call' ? expr.callee : expr);
  }

  exported(file: FileFacts, name: string): Target | undefined {
    return this.exportsOf(file)(name);
  }

  /** Every name that a module exports, or undefined where some cannot be seen. */
  exportedNames(file: FileFacts): string[] | undefined {
    const files = new Set([file]);
    const names = new Set<string>();
    for (const each of files) {
      for (const name of each.exports.keys()) if (name !== 'default' || each === file) names.add(name);
      for (const specifier of each.starExports) {
        const module = this.moduleOf(each, specifier);
        if (module.kind !== 'module') return undefined;
        files.add(module.file);
      }
    }
    return [...names];
  }

  /** Looks into a container's own declarations, where they are installed. Any other target is open already. */
  open(named: Target): Target {
    if (named.kind !== 'external') return named;
    const { module, path, from } = named;
    const file = from && module ? this.project.resolver.resolve(from.path, module) : undefined;
    const facts = file && this.project.facts(file);
    if (!facts) return UNKNOWN;
    const start: Target = { kind: 'module', file: facts };
    return path.split('.').reduce<Target>((target, name) => this.member(target, name) ?? UNKNOWN, start);
  }

  moduleOf(from: FileFacts, specifier: string): Target {
    const located = this.locate(from, specifier);
    if (typeof located !== 'string') return located;
    const file = this.project.facts(located);
    return file ? { kind: 'module', file } : UNKNOWN;
  }

  private locate(from: FileFacts, specifier: string): string | Target {
    const external = (module: string): External => ({ kind: 'external', module, path: '', from });
    const { modules } = this.project.config.settingsFor(from.path);
    if (Object.hasOwn(modules, specifier)) return external(modules[specifier]);
    const isRelative = specifier.startsWith('.');
    if (!isRelative && this.staysClosed(packageNameOf(specifier))) return external(specifier);
    const file = this.project.resolver.resolve(from.path, specifier);
    if (file || isRelative) return file ?? UNKNOWN;
    // Frameworks share their container under a subpath that bears its name.
    const last = specifier.slice(specifier.lastIndexOf('/') + 1);
    return external(specifier !== packageNameOf(specifier) && this.staysClosed(last) ? last : specifier);
  }

  private findExport(file: FileFacts, name: string): Target | undefined {
    const unopened: Target[] = [];
    const files = new Set([file]);
    for (const each of files) {
      const own = each.exports.get(name);
      if (own) return this.of(own);
      const whole = each.exports.get(WHOLE_MODULE);
      if (whole) return name === 'default' ? this.of(whole) : this.member(this.of(whole), name);
      if (name === 'default') return undefined;
      for (const located of each.starExports.length > 0 ? this.starsOf(each)(name) : []) {
        if (typeof located !== 'string') unopened.push(located);
        else if (this.mayExport(located, name)) {
          const facts = this.project.facts(located);
          if (facts) files.add(facts);
          else unopened.push(UNKNOWN);
        }
      }
    }
    if (unopened.length === 0) return undefined;
    const candidates = unopened.flatMap((target) => (target.kind === 'external' ? [extend(target, name)] : []));
    if (unopened.length === 1) return candidates[0] ?? UNKNOWN;
    const opened = candidates.find((each) => this.open(each).kind !== 'unknown');
    return opened ?? candidates.find((each) => this.staysClosed(packageNameOf(each.module))) ?? UNKNOWN;
  }

  /** Where a barrel's `export *` may lead for a name, in their order. One look at its sources serves every name. */
  private indexStars(file: FileFacts): (name: string) => (string | Target)[] {
    const stars = file.starExports.map((specifier) => this.locate(file, specifier));
    const forAnyName: number[] = [];
    const byName = new Map<string, number[]>();
    stars.forEach((star, index) => {
      const names = typeof star === 'string' && this.project.isSource(star) && this.project.ownExports(star);
      if (names) for (const name of names) append(byName, name, index);
      else forAnyName.push(index);
    });
    return (name) => [...forAnyName, ...(byName.get(name) ?? [])].sort((a, b) => a - b).map((index) => stars[index]);
  }

  /** A library's barrel can lead to hundreds of files, and most need not be parsed. */
  private mayExport(file: string, name: string): boolean {
    const words = [name, 'export *', 'export*', 'export type *'];
    return this.project.isSource(file) || words.some((word) => this.project.mayMention(file, word));
  }
}
