import type { Memo } from '../util/memo';
import type { Binding, CallExpr, ClassFacts, Expr, ObjectExpr } from '../syntax/facts';
import { callBuiltin } from './builtins';
import { type Symbols, type Target, extend } from './symbols';
import {
  type Frame,
  type FunctionValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  choiceOf,
  literalOf,
  optionsOf,
} from './values';

// Evaluation follows arbitrary user code, recursion included, so it gives up at these bounds.
const MAX_DEPTH = 60;
const MAX_STEPS = 5000;

/** Evaluates expressions across files: constants, object and array literals, and calls of the project's functions. */
export class Evaluator {
  private readonly ofTopLevel: (binding: Binding) => Value;
  private readonly open = new Set<Binding>();
  private depth = 0;
  private steps = 0;

  constructor(
    readonly symbols: Symbols,
    memo: Memo,
  ) {
    this.ofTopLevel = memo.perObject((binding: Binding) => this.ofDeclaration(binding, undefined), UNKNOWN);
  }

  value(expr: Expr, frame?: Frame): Value {
    return this.bounded(() => this.evaluate(expr, frame));
  }

  ofTarget(target: Target): Value {
    if (target.kind === 'binding') return this.ofBinding(target.binding, undefined);
    return target.kind === 'expr' ? this.value(target.expr) : target;
  }

  /** An absent member of an object literal is `undefined`; of anything else, unknown. */
  member(value: Value | undefined, name: string): Value {
    switch (value?.kind) {
      case undefined:
      case 'literal':
        return literalOf(value) == null ? UNDEFINED : UNKNOWN;
      case 'external':
        return extend(value, name);
      case 'module':
        return this.ofTarget(this.symbols.member(value, name)!);
      case 'namespace':
        return this.inNamespace(value.binding, name) ?? UNKNOWN;
      case 'declared':
        return this.inNamespace(value.binding, name) ?? { ...value, path: `${value.path}.${name}` };
      case 'object':
        return (value.holder && this.inNamespace(value.holder, name)) ?? this.entry(value.expr, value.frame, name);
      case 'class':
        return this.staticMember(value.facts, value.frame, name, value);
      case 'array':
        return (/^\d+$/.test(name) && value.items()[Number(name)]) || UNKNOWN;
      case 'choice':
        return choiceOf(value.options.map((option) => this.member(option, name)));
      default:
        return UNKNOWN;
    }
  }

  /** The items of an array. Whatever cannot be listed appears as one item that is not an array's. */
  items(value: Value): Value[] {
    return optionsOf(value).flatMap((option) => {
      if (option.kind === 'array') return option.items();
      return option.kind === 'literal' && !option.value ? [] : [option];
    });
  }

  /** The arguments of a call, as they are in `frame`. */
  args({ call, frame }: { call: CallExpr; frame?: Frame }): Value[] {
    return this.listed(call.args, frame);
  }

  /** The frame in which a function's body runs for this call. */
  enter(callee: FunctionValue, call: CallExpr, caller: Frame | undefined): Frame {
    const spread = call.args.findIndex((arg) => arg.kind === 'spread');
    const args = call.args
      .slice(0, spread < 0 ? undefined : spread)
      .map((arg) => lazily(() => this.value(arg, caller)));
    return { fn: callee.fn, args, openEnded: spread >= 0, closure: callee.frame, caller, call, self: callee.self };
  }

  /** What a function returns for these arguments. */
  apply(callee: Value, args: Value[] = []): Value {
    return callee.kind === 'function' ? this.returned(this.frameFor(callee, args)) : UNKNOWN;
  }

  /** The frame in which a function's body runs when other code calls it with these arguments. */
  frameFor({ fn, frame: closure, self }: FunctionValue, args: Value[]): Frame {
    const given = args.map((arg) => () => arg);
    return { fn, args: given, openEnded: false, closure, caller: closure, call: undefined, self };
  }

  private returned(frame: Frame): Value {
    return this.either(frame.fn.returns, frame);
  }

  /** Conditions are not evaluated, so in `(full) => (full ? [A, B] : [A])` there is no telling which calls list `B`. */
  private either(exprs: Expr[], frame: Frame | undefined): Value {
    const options = exprs.map((expr) => this.value(expr, frame));
    if (options.length < 2 || !frame?.fn.parameters.length) return choiceOf(options);
    const marked = (list: Value): Value[] => {
      const others = options.filter((other) => other !== list).map((other) => new Set(this.items(other).map(sourceOf)));
      return this.items(list).map((item) =>
        (item.kind === 'class' || item.kind === 'object') && others.some((other) => !other.has(sourceOf(item)))
          ? { ...item, isForSomeCalls: true }
          : item,
      );
    };
    return choiceOf(
      options.map((option, index) =>
        exprs[index].kind === 'array' ? { kind: 'array', items: () => marked(option) } : option,
      ),
    );
  }

  private bounded(compute: () => Value): Value {
    if (this.depth === 0) this.steps = 0;
    if (this.depth > MAX_DEPTH || ++this.steps > MAX_STEPS) return UNKNOWN;
    this.depth += 1;
    try {
      return compute();
    } finally {
      this.depth -= 1;
    }
  }

  private evaluate(expr: Expr, frame: Frame | undefined): Value {
    switch (expr.kind) {
      case 'literal':
        return expr;
      case 'name':
        return expr.binding ? this.ofBinding(expr.binding, frame) : this.ofTarget(this.symbols.of(expr));
      case 'module':
        return this.ofTarget(this.symbols.of(expr));
      case 'member': {
        // A namespace may be merged with a function, whose value no longer leads to it.
        const target =
          expr.object.kind === 'name' ? this.symbols.member(this.symbols.of(expr.object), expr.name) : undefined;
        if (target) return this.ofTarget(target);
        const object = this.value(expr.object, frame);
        return object.kind === 'result' ? { kind: 'unknown', from: expr } : this.member(object, expr.name);
      }
      case 'index':
        return this.indexed(this.value(expr.object, frame), expr.key && this.value(expr.key, frame));
      case 'this':
        return expr.isStatic && expr.owner
          ? this.staticThis(expr.owner, expr.isSuper, frame)
          : { kind: 'unknown', from: expr };
      case 'call':
      case 'new':
        return this.call(expr, frame);
      case 'array':
        return { kind: 'array', items: () => this.listed(expr.items, frame) };
      case 'object':
        return { kind: 'object', expr, frame };
      case 'choice':
        return this.either(expr.options, frame);
      case 'concat':
        return this.concat(
          expr,
          expr.parts.map((part) => this.value(part, frame)),
        );
      case 'function':
        return { kind: 'function', fn: expr.fn, frame };
      case 'class':
        return { kind: 'class', facts: expr.facts, frame };
      default:
        return { kind: 'unknown', from: expr };
    }
  }

  private listed(exprs: Expr[], frame: Frame | undefined): Value[] {
    return exprs.flatMap((expr) => {
      if (expr.kind !== 'spread') return [this.value(expr, frame)];
      // The items are listed within the bounds too, since an array may spread itself.
      let items = [UNKNOWN];
      this.bounded(() => ((items = this.items(this.value(expr.value, frame))), UNKNOWN));
      return items;
    });
  }

  private ofBinding(binding: Binding, frame: Frame | undefined): Value {
    if (binding.kind === 'import') return this.ofTarget(this.symbols.ofBinding(binding));
    if (!binding.fn) return this.ofTopLevel(binding);
    let own = frame;
    while (own && own.fn !== binding.fn) own = own.closure;
    if (binding.kind === 'parameter') return own ? this.argument(binding, own) : { kind: 'parameter', binding };
    if (this.open.has(binding)) return UNKNOWN;
    this.open.add(binding);
    try {
      return this.ofDeclaration(binding, own ?? frame);
    } finally {
      this.open.delete(binding);
    }
  }

  private argument(binding: Binding, frame: Frame): Value {
    const parameters = frame.fn.parameters.filter(({ name }) => name !== 'this');
    const index = parameters.findIndex((parameter) => parameter.binding === binding);
    if (index < 0 || binding.assigned) return UNKNOWN;
    if (parameters[index].isRest) {
      return {
        kind: 'array',
        items: () => [...frame.args.slice(index).map((arg) => arg()), ...(frame.openEnded ? [UNKNOWN] : [])],
      };
    }
    const given = frame.args[index]?.() ?? (frame.openEnded ? UNKNOWN : UNDEFINED);
    return given.kind === 'literal' && given.value === undefined && binding.init
      ? this.value(binding.init, frame)
      : given;
  }

  private ofDeclaration(binding: Binding, frame: Frame | undefined): Value {
    const { init, assigned = [], mutations } = binding;
    if (binding.kind === 'namespace') return { kind: 'namespace', binding };
    if (binding.kind === 'type') return UNKNOWN;
    if ((!init && assigned.length === 0) || (init?.kind === 'function' && !init.fn.hasBody)) {
      return { kind: 'declared', binding, path: binding.name };
    }
    const value = choiceOf([...(init ? [init] : []), ...assigned].map((expr) => this.value(expr, frame)));
    if (value.kind === 'object' && binding.members) return { ...value, holder: binding };
    if (!mutations || !optionsOf(value).some((option) => option.kind === 'array')) return value;
    const added = mutations.flatMap((call) => call.args.slice(call.name === 'splice' ? 2 : 0));
    return { kind: 'array', items: () => [...this.items(value), ...this.listed(added, frame)] };
  }

  private inNamespace(binding: Binding, name: string): Value | undefined {
    const member = binding.members?.get(name);
    return member && this.ofBinding(member, undefined);
  }

  private entry(expr: ObjectExpr, frame: Frame | undefined, name: string): Value {
    const found: Value[] = [];
    for (const { key, value } of expr.entries.toReversed()) {
      if (key) {
        const keyValue = this.value(key, frame);
        if (keyValue.kind !== 'literal' || String(keyValue.value) !== name) continue;
        return choiceOf([...found, this.value(value, frame)]);
      }
      const spread = optionsOf(this.bounded(() => this.member(this.value(value, frame), name)));
      const present = spread.filter((option) => option.kind !== 'literal' || option.value !== undefined);
      found.push(...present);
      if (present.length === spread.length && !present.some((option) => option.kind === 'unknown')) break;
    }
    return choiceOf(found);
  }

  private staticMember(facts: ClassFacts, frame: Frame | undefined, name: string, self: Value): Value {
    const member = facts.members.findLast((each) => each.isStatic && each.name === name);
    if (member?.kind === 'method' && member.fn?.hasBody) return { kind: 'function', fn: member.fn, frame, self };
    if (member?.initializer) return this.value(member.initializer.value, frame);
    if (member)
      return facts.binding ? { kind: 'declared', binding: facts.binding, path: `${facts.name}.${name}` } : UNKNOWN;
    if (name === 'name') return { kind: 'literal', value: facts.name };
    const merged = facts.binding && this.inNamespace(facts.binding, name);
    if (merged || !facts.base) return merged ?? UNKNOWN;
    const base = this.value(facts.base, frame);
    return base.kind === 'class'
      ? this.bounded(() => this.staticMember(base.facts, base.frame, name, self))
      : this.member(base, name);
  }

  private staticThis(owner: ClassFacts, isSuper: boolean, frame: Frame | undefined): Value {
    if (isSuper) return owner.base ? this.value(owner.base, frame) : UNKNOWN;
    for (let each = frame; each; each = each.closure) if (each.self) return each.self;
    return { kind: 'class', facts: owner, frame: undefined };
  }

  private indexed(object: Value, key: Value | undefined): Value {
    if (key?.kind === 'literal') return this.member(object, String(key.value));
    if (object.kind === 'object') {
      return choiceOf(
        object.expr.entries.map((entry) => (entry.key ? this.value(entry.value, object.frame) : UNKNOWN)),
      );
    }
    return optionsOf(object).every((option) => option.kind === 'array') ? choiceOf(this.items(object)) : UNKNOWN;
  }

  private concat(from: Expr, parts: Value[]): Value {
    const texts = parts.map((part) => literalOf(part));
    return texts.includes(undefined) || !texts.some((text) => typeof text === 'string')
      ? { kind: 'unknown', from }
      : { kind: 'literal', value: texts.join('') };
  }

  private call(call: CallExpr, frame: Frame | undefined): Value {
    const builtin = call.kind === 'call' ? callBuiltin(this, call, frame) : undefined;
    if (builtin) return builtin;
    return choiceOf(
      optionsOf(this.value(call.callee, frame)).map((callee) =>
        callee.kind === 'function' && call.kind === 'call'
          ? this.returned(this.enter(callee, call, frame))
          : { kind: 'result', callee, call, frame },
      ),
    );
  }
}

function sourceOf(value: Value): object {
  return value.kind === 'class' ? value.facts : value.kind === 'object' ? value.expr : value;
}

function lazily(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
