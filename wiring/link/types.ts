// The little that is needed of a type checker, read from annotations.
import type {
  Binding,
  CallExpr,
  ClassFacts,
  Expr,
  FunctionFacts,
  MemberFacts,
  ParameterFacts,
  TypeFacts,
} from '../syntax/facts';
import type { Evaluator } from './evaluator';
import { type External, type Target, bindingOf } from './symbols';
import { type Token, classToken, tokenOf } from './tokens';

/** What `emitDecoratorMetadata` records for a type. */
export type RuntimeType =
  | { kind: 'class'; token: Token }
  | {
      kind: 'erased';
      what:
        'interface' | 'type alias' | 'type parameter' | 'primitive' | 'array' | 'union' | 'type-only import' | 'type';
    }
  /** `token` is what it would be, were it a class. */
  | { kind: 'unknown'; token?: Token };

/** What an object is declared to be an instance of. */
export type Instance = { kind: 'class'; facts: ClassFacts } | External | { kind: 'shape'; type: TypeFacts };

const ERASED_GLOBALS = new Set(
  'Readonly Partial Required Pick Omit Record NonNullable ReturnType InstanceType Awaited Object Function'.split(' '),
);
const TRANSPARENT_GLOBALS = new Set(['Readonly', 'NonNullable', 'Required', 'Partial']);
const MAX_DEPTH = 12;

export function isNullish(type: TypeFacts): boolean {
  return type.kind === 'keyword' && (type.name === 'undefined' || type.name === 'null' || type.name === 'void');
}

/** `T` for `T | undefined`, and for `T` itself. */
export function soleType(type: TypeFacts | undefined): TypeFacts | undefined {
  const parts = type?.kind === 'union' ? type.parts.filter((part) => !isNullish(part)) : [type];
  return parts.length === 1 ? parts[0] : undefined;
}

export function rootBinding(expr: Expr): Binding | undefined {
  return expr.kind === 'member' ? rootBinding(expr.object) : expr.kind === 'name' ? expr.binding : undefined;
}

/** A class's own field, accessor, method or parameter property of this name. */
export function ownMember(facts: ClassFacts, name: string): MemberFacts | ParameterFacts | undefined {
  return (
    facts.members.find((member) => member.name === name && !member.isStatic && member.kind !== 'constructor') ??
    facts.ctor?.fn?.parameters.find((parameter) => parameter.isProperty && parameter.name === name)
  );
}

export class Types {
  constructor(private readonly values: Evaluator) {}

  runtimeType(type: TypeFacts | undefined, strictNullChecks: boolean): RuntimeType {
    switch (type?.kind) {
      case 'reference':
        return this.runtimeReference(type.name);
      case 'union': {
        const parts = type.parts.filter((part) => strictNullChecks || !isNullish(part));
        return parts.length === 1 ? this.runtimeType(parts[0], strictNullChecks) : { kind: 'erased', what: 'union' };
      }
      case 'array':
        return { kind: 'erased', what: 'array' };
      case 'keyword':
        return {
          kind: 'erased',
          what: /^(string|number|boolean|symbol|bigint)$/.test(type.name) ? 'primitive' : 'type',
        };
      default:
        return { kind: 'erased', what: 'type' };
    }
  }

  /** For a type that is written as this name. */
  runtimeReference(name: Expr): RuntimeType {
    const { symbols } = this.values;
    const named = symbols.of(name);
    if (named.kind === 'external' && !named.module) {
      if (/^(Readonly)?Array$/.test(named.path)) return { kind: 'erased', what: 'array' };
      return ERASED_GLOBALS.has(named.path) ? { kind: 'erased', what: 'type' } : { kind: 'unknown' };
    }
    const target = symbols.open(named);
    const token = named.kind === 'external' ? tokenOf(this.values, named) : undefined;
    const facts = classOf(target);
    if (facts) {
      if (rootBinding(name)?.imported?.typeOnly) return { kind: 'erased', what: 'type-only import' };
      return { kind: 'class', token: token ?? classToken(facts) };
    }
    if (target.kind !== 'binding') return { kind: 'unknown', token };
    const { kind, declaredType } = target.binding;
    if (kind === 'enum') return { kind: 'erased', what: 'primitive' };
    // A value of the same name is recorded only if it can be constructed.
    if (kind === 'variable' && !this.isPlainToken(target)) return { kind: 'unknown' };
    if (!declaredType) return { kind: 'unknown' };
    return {
      kind: 'erased',
      what: ({ interface: 'interface', alias: 'type alias', parameter: 'type parameter' } as const)[declaredType.kind],
    };
  }

  private isPlainToken(target: Target & { kind: 'binding' }): boolean {
    const kind = tokenOf(this.values, this.values.ofTarget(target))?.kind;
    return kind === 'symbol' || kind === 'string' || target.binding.annotation?.kind === 'other';
  }

  /** Follows aliases, and looks through `| undefined` and `Readonly`. */
  instance(type: TypeFacts | undefined, depth = 0): Instance | undefined {
    if (!type || depth > MAX_DEPTH) return undefined;
    if (type.kind === 'object') return { kind: 'shape', type };
    if (type.kind === 'union') return this.instance(soleType(type), depth + 1);
    if (type.kind !== 'reference') return undefined;
    const target = this.values.symbols.of(type.name);
    if (target.kind === 'external') {
      return !target.module && TRANSPARENT_GLOBALS.has(target.path) ? this.instance(type.args[0], depth + 1) : target;
    }
    const facts = classOf(target);
    if (facts) return { kind: 'class', facts };
    return target.kind === 'binding' ? this.instance(target.binding.declaredType?.type, depth + 1) : undefined;
  }

  /** The declared or evident type of an expression. */
  instanceOf(expr: Expr, depth = 0): Instance | undefined {
    if (depth > MAX_DEPTH) return undefined;
    if (expr.cast) return this.instance(expr.cast);
    switch (expr.kind) {
      case 'this':
        return expr.owner && !expr.isStatic ? { kind: 'class', facts: expr.owner } : undefined;
      case 'new': {
        const callee = this.values.value(expr.callee);
        return callee.kind === 'class'
          ? { kind: 'class', facts: callee.facts }
          : callee.kind === 'external'
            ? callee
            : undefined;
      }
      case 'call': {
        const callee =
          expr.callee.kind === 'member'
            ? this.memberOf(this.instanceOf(expr.callee.object, depth + 1), expr.name)
            : undefined;
        const value = callee ? undefined : this.values.value(expr.callee);
        const fn = callee && 'fn' in callee ? callee.fn : value?.kind === 'function' ? value.fn : undefined;
        return this.instance(fn?.returnType);
      }
      case 'name':
      case 'member': {
        const declared = this.declarationOf(expr, depth);
        if (declared?.type) return this.instance(declared.type);
        return declared?.value && this.instanceOf(declared.value, depth + 1);
      }
      default:
        return undefined;
    }
  }

  /** The annotation and first value of the variable or member that an expression names. */
  declarationOf(expr: Expr, depth = 0): { type: TypeFacts | undefined; value: Expr | undefined } | undefined {
    const target = this.values.symbols.of(expr);
    if (target.kind === 'binding') {
      return { type: target.binding.annotation, value: target.binding.init ?? target.binding.assigned?.[0] };
    }
    if (target.kind === 'expr' && target.expr !== expr) return { type: undefined, value: target.expr };
    if (expr.kind !== 'member') return undefined;
    const member = this.memberOf(this.instanceOf(expr.object, depth + 1), expr.name);
    if (member) return { type: member.type, value: 'initializer' in member ? member.initializer?.value : undefined };
    const holder = expr.object.kind === 'name' ? this.declarationOf(expr.object, depth + 1) : undefined;
    const entries = !holder?.type && holder?.value?.kind === 'object' ? holder.value.entries : [];
    const entry = entries.findLast(({ key }) => !key || (key.kind === 'literal' && key.value === expr.name));
    return entry?.key && { type: undefined, value: entry.value };
  }

  /** The function, method or constructor that a call runs. A library's has no body. */
  functionBehind({ callee, name }: CallExpr): FunctionFacts | undefined {
    const method = callee.kind === 'member' ? this.memberOf(this.instanceOf(callee.object), name) : undefined;
    if (method) return 'fn' in method ? method.fn : undefined;
    const value = this.values.value(callee);
    if (value.kind === 'declared') return value.binding.init?.kind === 'function' ? value.binding.init.fn : undefined;
    return value.kind === 'function' ? value.fn : value.kind === 'class' ? value.facts.ctor?.fn : undefined;
  }

  /** Finds a member by name, in base classes too. */
  memberOf(
    instance: Instance | undefined,
    name: string,
  ): MemberFacts | ParameterFacts | { type: TypeFacts } | undefined {
    if (instance?.kind === 'shape') {
      return instance.type.kind === 'object' ? instance.type.members.find((member) => member.name === name) : undefined;
    }
    const seen = new Set<ClassFacts>();
    for (let facts = instance?.kind === 'class' ? instance.facts : undefined; facts && !seen.has(facts);) {
      seen.add(facts);
      const member = ownMember(facts, name);
      if (member) return member;
      const base = facts.base && this.values.value(facts.base);
      facts = base?.kind === 'class' ? base.facts : undefined;
    }
    return undefined;
  }
}

export function classOf(target: Target): ClassFacts | undefined {
  const binding = bindingOf(target);
  const expr = target.kind === 'expr' ? target.expr : binding?.kind === 'class' ? binding.init : undefined;
  return expr?.kind === 'class' ? expr.facts : undefined;
}
