// The classes that an expression evidently names or holds.
import { classOf, rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { Binding, CallExpr, ClassFacts, Expr, MemberExpr } from '../../wiring/syntax/facts';

const ALIASES = new Set<Expr['kind'] | undefined>(['class', 'name', 'member', 'module']);
const VISITS_ITEMS = new Set(['forEach', 'map', 'flatMap', 'filter']);
const MAX_ALIASES = 6;
const NO_CLASSES: ClassFacts[] = [];

export class ClassNames {
  private readonly heldAtTopLevel: (binding: Binding) => readonly ClassFacts[];

  constructor(private readonly model: Model) {
    this.heldAtTopLevel = model.project.memo.perObject((binding: Binding) => this.heldBy(binding, 0), NO_CLASSES);
  }

  /** The project's class that an expression names outright. */
  named(expr: Expr): ClassFacts | undefined {
    if (expr.kind === 'class') return expr.facts;
    const root = rootBinding(expr);
    if (
      !root ||
      root.kind === 'parameter' ||
      (root.kind === 'variable' && !ALIASES.has(root.init?.kind)) ||
      this.model.symbols.isForeign(expr)
    )
      return undefined;
    const target = this.model.symbols.of(expr);
    const facts = classOf(target);
    if (facts) return facts;
    if (
      target.kind === 'binding' &&
      (target.binding.annotation ?? target.binding.assigned ?? !ALIASES.has(target.binding.init?.kind))
    )
      return undefined;
    const value = this.model.values.value(expr);
    return value.kind === 'class' && !value.frame ? value.facts : undefined;
  }

  /** The classes written in an expression, also inside array and object literals. */
  written(expr: Expr, found: ClassFacts[] = []): ClassFacts[] {
    if (expr.kind === 'name' || expr.kind === 'member') {
      const named = mayNameClass(expr) ? this.named(expr) : undefined;
      if (named) found.push(named);
    } else for (const part of partsOf(expr)) this.written(part, found);
    return found;
  }

  /** Those written in it, or in the variables that it names. A variable with a stated type hides what it holds. */
  held(expr: Expr, depth = 0): readonly ClassFacts[] {
    if (expr.cast) return NO_CLASSES;
    if (expr.kind === 'name' || expr.kind === 'member') {
      const named = mayNameClass(expr) ? this.named(expr) : undefined;
      if (named) return [named];
      if (expr.kind === 'member') return this.heldInMember(expr, depth);
      const { binding } = expr;
      if (!binding) return NO_CLASSES;
      return binding.topLevel ? this.heldAtTopLevel(binding) : this.heldBy(binding, depth + 1);
    }
    return expr.kind === 'index' ? this.held(expr.object, depth) : this.heldInAll(partsOf(expr), depth);
  }

  private heldInMember({ object, name }: MemberExpr, depth: number): readonly ClassFacts[] {
    const isClass = object.kind === 'this' || (mayNameClass(object) && this.named(object));
    return isClass || name === 'name' || name === 'length' ? NO_CLASSES : this.held(object, depth);
  }

  private heldInAll(exprs: Expr[], depth: number): readonly ClassFacts[] {
    let found: Set<ClassFacts> | undefined;
    for (const expr of exprs) for (const facts of this.held(expr, depth)) (found ??= new Set()).add(facts);
    return found ? [...found] : NO_CLASSES;
  }

  private heldBy(binding: Binding, depth: number): readonly ClassFacts[] {
    const { kind, annotation, init, mutations, fn, start, name } = binding;
    if (annotation || depth > MAX_ALIASES) return NO_CLASSES;
    if (kind === 'import') {
      const { symbols } = this.model;
      if (symbols.isForeign({ kind: 'name', start, end: start, name, binding })) return NO_CLASSES;
      const target = symbols.ofBinding(binding);
      if (target.kind === 'binding') return this.heldAtTopLevel(target.binding);
      return target.kind === 'expr' ? this.held(target.expr, depth) : NO_CLASSES;
    }
    if (kind === 'parameter') {
      const list = fn?.passedTo && fn.parameters[0].binding === binding && listOf(fn.passedTo);
      return list ? this.held(list, depth) : NO_CLASSES;
    }
    if (kind !== 'variable' || !init) return NO_CLASSES;
    return mutations ? this.heldInAll([init, ...mutations.flatMap(({ args }) => args)], depth) : this.held(init, depth);
  }
}

const NO_PARTS: Expr[] = [];

/** A quick test ahead of resolving anything: class names start with a capital. */
function mayNameClass(expr: Expr): boolean {
  if (expr.kind !== 'name' && expr.kind !== 'member') return false;
  const first = expr.name.charCodeAt(0);
  return ((first >= 65 && first <= 90) || first > 127) && !expr.cast;
}

export function partsOf(expr: Expr): Expr[] {
  if (expr.kind === 'array') return expr.items;
  if (expr.kind === 'object') return expr.entries.map(({ value }) => value);
  if (expr.kind === 'spread') return [expr.value];
  return expr.kind === 'choice' ? expr.options : NO_PARTS;
}

/** The list whose items a call hands to its callback. */
export function listOf({ callee, name, args }: CallExpr): Expr | undefined {
  return callee.kind === 'member' && args.length > 0 && VISITS_ITEMS.has(name) ? callee.object : undefined;
}
