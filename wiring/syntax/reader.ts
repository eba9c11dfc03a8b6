import type * as Ast from 'oxc-parser';
import type { Range } from '../source/text';
import type {
  Binding,
  Branch,
  Expr,
  FileFacts,
  FunctionFacts,
  Initializer,
  MemberFacts,
  NameExpr,
  Reference,
  Timing,
  Use,
} from './facts';

/** What the surrounding code does with a value. `deref` and `call` throw on `undefined`; `probe` is `value?.x`. */
export type Role = 'value' | 'deref' | 'probe' | 'call' | 'probe-call';

interface Scope {
  parent: Scope | undefined;
  /** The nearest scope around it that declares anything. */
  outer: Scope | undefined;
  /** Most blocks declare nothing. */
  names: Map<string, Binding> | undefined;
}

const HAS_TYPE = new Set<Binding['kind']>(['import', 'class', 'enum', 'namespace']);
export const STATEFUL_GLOBALS = new Set('console process globalThis global window document localStorage'.split(' '));

export function rangeOf({ start, end }: Range): Range {
  return { start, end };
}

/**
 * Where the walk over one file stands: its scopes, and the function and member that it is in. Code nests, so the
 * readers of single constructs come back here for the expressions and statements inside them.
 */
export abstract class Reader {
  scope: Scope;
  fn: FunctionFacts | undefined;
  /** The member whose object `this` means here. */
  self: MemberFacts | undefined;
  branch: Branch | undefined;
  timing: Timing = 'now';
  inTry = false;
  /** In a decorator, or the type or initializer of a member or parameter: text that a codemod may copy. */
  inSignature = false;
  /** The variables of each `var` in a nested block, by where their names stand. */
  readonly hoisted = new Map<number, Binding>();

  constructor(readonly file: FileFacts) {
    this.scope = { parent: undefined, outer: undefined, names: file.bindings };
  }

  abstract readExpr(node: Ast.Node, role?: Role): Expr;
  /** Reads the statements of a file, function, namespace or static block, to all of which a `var` is visible. */
  abstract readBody(nodes: readonly (Ast.Statement | Ast.Directive)[]): void;

  readInitializer(node: Ast.Expression): Initializer {
    return { start: node.start, end: node.end, value: this.readExpr(node) };
  }

  readThis({ start, end, type }: Ast.Node): Expr {
    const { self } = this;
    const isStatic = self?.isStatic ?? false;
    const expr: Expr = { kind: 'this', start, end, owner: self?.owner, isStatic, isSuper: type === 'Super' };
    if (type === 'MetaProperty' || (isStatic && !expr.isSuper)) this.file.unnamedClasses.push(expr);
    return expr;
  }

  enterScope(): void {
    const parent = this.scope;
    this.scope = { parent, outer: parent.names ? parent : parent.outer, names: undefined };
  }

  leaveScope(): void {
    this.scope = this.scope.parent!;
  }

  /** Starts on one arm of a conditional. */
  enterBranch(at: number): void {
    this.branch = { at, parent: this.branch };
  }

  leaveBranch(): void {
    this.branch = this.branch!.parent;
  }

  /** A binding that no name refers to. */
  createBinding(name: string, kind: Binding['kind'], start: number): Binding {
    // Every key is set here, so that all bindings share one shape and reading them stays fast.
    return {
      name,
      kind,
      file: this.file,
      start,
      topLevel: this.scope.parent === undefined,
      fn: this.fn,
      init: undefined,
      assigned: undefined,
      mutations: undefined,
      annotation: undefined,
      imported: undefined,
      members: undefined,
      declaredType: undefined,
      statements: undefined,
      accessed: undefined,
    };
  }

  /** Declares a name in the current scope, merging with what is there. */
  declare(name: string, kind: Binding['kind'], start: number): Binding {
    const hoisted = kind === 'variable' && this.hoisted.get(start);
    if (hoisted) return hoisted;
    const names = (this.scope.names ??= new Map());
    let binding = names.get(name);
    if (!binding) names.set(name, (binding = this.createBinding(name, kind, start)));
    else if (kind !== 'type' && (binding.kind === 'type' || binding.kind === 'namespace')) binding.kind = kind;
    return binding;
  }

  /** Resolves a use of a name, and records it. */
  refer(node: Range & { name: string }, meaning: 'value' | 'type' | 'typeof'): NameExpr {
    const { start } = node;
    let { name } = node;
    let binding: Binding | undefined;
    for (let scope: Scope | undefined = this.scope; scope && !binding; scope = scope.outer) {
      const found = scope.names?.get(name);
      if (!found) continue;
      const fits =
        meaning === 'type' ? found.declaredType || HAS_TYPE.has(found.kind) || found.members : found.kind !== 'type';
      if (fits) binding = found;
    }
    // The declaration's string serves every use.
    if (binding) name = binding.name;
    const end = start + name.length;
    const reference: NameExpr & Reference = {
      kind: 'name',
      start,
      end,
      name,
      binding,
      inType: meaning !== 'value',
      isQuery: meaning === 'typeof',
      member: undefined,
    };
    if (this.inSignature || (binding ? binding.topLevel : STATEFUL_GLOBALS.has(name)))
      this.file.references.push(reference);
    return reference;
  }

  use(kind: Use['kind'], name: string, { start, end }: Range, tolerant = true, viaSuper = false): Use | undefined {
    // In a nested `function`, the object is still reached through an alias of `this`.
    const self = this.self ?? this.fn?.member;
    if (!self || self.isStatic) return undefined;
    const { timing, inTry, branch } = this;
    const conditional = branch !== undefined && branch.at >= self.start;
    tolerant ||= inTry;
    const use: Use = { kind, name, start, end, timing, tolerant, viaSuper, conditional, member: undefined };
    if (self.uses.length > 0) self.uses.push(use);
    else self.uses = [use];
    return use;
  }
}
