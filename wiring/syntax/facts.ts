// What one file says, before anything is known of other files. The syntax tree is dropped once these are read.
import type { Range } from '../source/text';

export interface FileFacts {
  path: string;
  text: string;
  comments: Range[];
  imports: ImportFacts[];
  /** The names declared or imported at the top level. */
  bindings: Map<string, Binding>;
  exports: Map<string, Expr>;
  /** The modules named by `export * from`. */
  starExports: string[];
  /** The names in `export type { A }` and `export { type A }`, with `*` for `export type *`. */
  typeExports: string[];
  classes: ClassFacts[];
  /** Every call and `new`, inner ones first. */
  calls: CallExpr[];
  writes: WriteFacts[];
  /** Each `import('x')` and `require('x')`. */
  loads: Expr[];
  /** It has `import(path)`, `require(path)`, `require.context()` or `import.meta.glob()`. */
  loadsByPath: boolean;
  /** The expressions that give a class without naming it: `x.constructor`, `new.target` and a static `this`. */
  unnamedClasses: Expr[];
  /** The object literals that may describe a provider or a module. */
  objects: ObjectExpr[];
  /** Values that stand where a type is stated: initializers, returns, assignments and casts. */
  typedValues: { type: TypeFacts; value: Expr }[];
  /** Each use of a top-level name or a global with state, such as `process`, and of any name in a class's signatures, in source order. */
  references: Reference[];
}

export interface ImportFacts extends Range {
  specifier: string;
  /** `bare` is `import 'x'`; `export` is `export ... from 'x'`. */
  form: 'import' | 'require' | 'bare' | 'export';
  typeOnly: boolean;
  bindings: Binding[];
}

export interface ImportedName extends Range {
  from: ImportFacts;
  /** The exported name, `default`, or `*` for the whole module. */
  name: string;
  typeOnly: boolean;
}

/** A declared name. A value and a type of the same name share one binding. */
export interface Binding {
  name: string;
  /** `type` is for a name that has no value. */
  kind: 'import' | 'variable' | 'parameter' | 'function' | 'class' | 'enum' | 'namespace' | 'type';
  file: FileFacts;
  start: number;
  topLevel: boolean;
  /** The function that it is local to. */
  fn: FunctionFacts | undefined;
  init?: Expr;
  /** Values assigned after the declaration. */
  assigned?: Expr[];
  /** Calls of its methods that may change an array or map, such as `push`. */
  mutations?: CallExpr[];
  annotation?: TypeFacts;
  imported?: ImportedName;
  isConstEnum?: boolean;
  /** What a namespace exports, also one that is merged with a class or function. */
  members?: Map<string, Binding>;
  declaredType?: {
    kind: 'interface' | 'alias' | 'parameter';
    type?: TypeFacts;
    parameters: Binding[];
    fallback?: TypeFacts;
  };
  /** The statements that declare it at the top level. */
  statements?: Range[];
  /** For a parameter: the members read from it, with `*` where it is handed on whole. */
  accessed?: string[];
}

export interface Reference extends Range {
  name: string;
  /** Absent for a global. */
  binding: Binding | undefined;
  inType: boolean;
  /** It stands in a type and names a value: `typeof name`. */
  isQuery?: boolean;
  /** It is only tested against, as in `value instanceof name`. */
  isTested?: boolean;
  /** The member that is taken from it, as in `name.member`. */
  member?: string;
}

/** Parentheses, `!`, `await` and casts are looked through; `cast` is the outermost cast's type. */
interface ExprBase extends Range {
  cast?: TypeFacts;
  /** Written with `as const`. */
  isConst?: boolean;
}

export interface NameExpr extends ExprBase, Pick<Reference, 'member' | 'isTested'> {
  kind: 'name';
  name: string;
  binding: Binding | undefined;
}

export interface MemberExpr extends ExprBase {
  kind: 'member';
  object: Expr;
  name: string;
  /** `object?.name` */
  isOptional?: boolean;
}

export interface CallExpr extends ExprBase {
  kind: 'call' | 'new';
  callee: Expr;
  /** The callee's last name: `get` for `a.b.get()`, `super` for `super()`. */
  name: string;
  args: Expr[];
  /** The arguments as written, with their casts and parentheses. */
  argRanges: Range[];
  typeArgs: TypeFacts[];
  fn: FunctionFacts | undefined;
  file: FileFacts;
  branch: Branch | undefined;
  /** The call made on this one's result: `to` in `bind(A).to(B)`. */
  next?: CallExpr;
  /** The variable or member that the result is stored in. */
  holder?: NameExpr | MemberExpr;
  /** The statement that consists of this call, or of storing it. */
  statement?: Range;
}

export interface ObjectExpr extends ExprBase {
  kind: 'object';
  file: FileFacts;
  /** A spread has no key. `range` is the value as written. */
  entries: { key: Expr | undefined; value: Expr; range: Range }[];
}

export type Expr =
  | NameExpr
  | MemberExpr
  | CallExpr
  | ObjectExpr
  | (ExprBase &
      (
        | { kind: 'literal'; value: string | number | boolean | null | undefined }
        | { kind: 'this'; owner: ClassFacts | undefined; isStatic: boolean; isSuper: boolean }
        /** `object[key]`; with no key, any element, as in `for (const x of object)`. */
        | { kind: 'index'; object: Expr; key: Expr | undefined }
        | { kind: 'array'; items: Expr[] }
        | { kind: 'spread'; value: Expr }
        /** One of several, by `?:`, `??`, `||` or `&&`. */
        | { kind: 'choice'; options: Expr[] }
        /** A template, or a sum that may be a string. */
        | { kind: 'concat'; parts: Expr[] }
        | { kind: 'function'; fn: FunctionFacts }
        | { kind: 'class'; facts: ClassFacts }
        /** `import('x')`, `require('x')`, or what a re-export names. */
        | { kind: 'module'; specifier: string; file: FileFacts; isRequire?: boolean }
        | { kind: 'opaque' }
      ));

/** One arm of an `if`, `switch`, ternary, `try` or loop. `at` is where that statement starts. */
export interface Branch {
  at: number;
  parent: Branch | undefined;
}

export interface FunctionFacts extends Range {
  file: FileFacts;
  parent: FunctionFacts | undefined;
  /** The class member that it is, or stands in. A field's initializer counts as a function. */
  member: MemberFacts | undefined;
  parameters: ParameterFacts[];
  returns: Expr[];
  returnType: TypeFacts | undefined;
  isGenerator: boolean;
  isArrow: boolean;
  hasBody: boolean;
  usesArguments: boolean;
  /** The call that it is written as an argument of. */
  passedTo?: CallExpr;
  /** The signatures of the same function that stand above it. */
  overloads?: FunctionFacts[];
}

export interface Modifiers {
  accessibility: 'public' | 'protected' | 'private' | undefined;
  isReadonly: boolean;
  isOverride: boolean;
}

/** The range includes the decorators. */
export interface ParameterFacts extends Range, Modifiers {
  /** Empty for a destructuring pattern. */
  name: string;
  nameRange: Range;
  binding: Binding;
  decorators: DecoratorFacts[];
  type: TypeFacts | undefined;
  initializer: Initializer | undefined;
  /** Written with `?`. */
  isOptional: boolean;
  isRest: boolean;
  isProperty: boolean;
}

export interface Initializer extends Range {
  value: Expr;
}

export interface DecoratorFacts extends Range {
  value: Expr;
}

export interface ClassFacts extends Range {
  file: FileFacts;
  name: string;
  nameRange: Range;
  /** The function that it is declared in. */
  fn: FunctionFacts | undefined;
  isExpression: boolean;
  isAbstract: boolean;
  isAmbient: boolean;
  decorators: DecoratorFacts[];
  typeParameters: { binding: Binding; fallback: TypeFacts | undefined }[];
  base: Expr | undefined;
  baseTypeArgs: TypeFacts[];
  implemented: TypeFacts[];
  body: Range;
  members: MemberFacts[];
  /** The constructor with a body, or else its first signature. */
  ctor: MemberFacts | undefined;
  /** Present where the class merges with a namespace. */
  binding: Binding | undefined;
}

/** The range includes the decorators. */
export interface MemberFacts extends Range, Modifiers {
  owner: ClassFacts;
  kind: 'field' | 'accessor' | 'getter' | 'setter' | 'method' | 'constructor' | 'static-block';
  /** Starts with `#` for a private name; empty where it is computed. */
  name: string;
  nameRange: Range;
  decorators: DecoratorFacts[];
  isStatic: boolean;
  isAbstract: boolean;
  isDeclared: boolean;
  isOptional: boolean;
  type: TypeFacts | undefined;
  initializer: Initializer | undefined;
  /** The method, or the function that a field is initialized with. */
  fn: FunctionFacts | undefined;
  body: (Range & { statements: Range[] }) | undefined;
  superCalls: CallExpr[];
  /** What its code does with `this` and to the world outside. */
  uses: Use[];
}

/**
 * When code runs, relative to the member that holds it: `now`, `maybe` now (a callback handed to other code), or
 * surely `later`.
 */
export type Timing = 'now' | 'maybe' | 'later';

export interface Use extends Range {
  /** `escape`: `this` itself is handed on. `effect`: a call or write for its effect, on `this.name` or outside. */
  kind: 'read' | 'call' | 'write' | 'escape' | 'effect';
  /** `*` where it is computed. */
  name: string;
  timing: Timing;
  /** False where an `undefined` value would throw on the spot. */
  tolerant: boolean;
  viaSuper: boolean;
  /** It stands in an arm of a conditional or a loop, or after an early return. */
  conditional: boolean;
  /** The member that is taken from it, as in `this.name.member`. */
  member?: string;
  /** For a read: if it is a method, it is being handed to something that calls it later. */
  isDeferredCallback?: boolean;
  /** For an effect outside the object: the name that it starts from, such as `console`. */
  root?: string;
}

/** An assignment to, update of or `delete` of a member of any object. */
export interface WriteFacts extends Range {
  object: Expr;
  /** `*` where it is computed. */
  name: string;
  /** What it is computed from. */
  key: Expr | undefined;
  /** Written as `object[...]`, which the compiler lets reach a private member. */
  hasBrackets: boolean;
  /** For a plain `=`. */
  value: Initializer | undefined;
  statement: Range | undefined;
  fn: FunctionFacts | undefined;
  file: FileFacts;
}

export type TypeFacts = Range &
  (
    | { kind: 'reference'; name: Expr; args: TypeFacts[] }
    /** `typeof name`. */
    | { kind: 'query'; file: FileFacts; name: Expr }
    /** `string`, `any`, `undefined` and the like. A literal type counts as its primitive. */
    | { kind: 'keyword'; name: string; isLiteral: boolean }
    | { kind: 'array'; element: TypeFacts }
    | { kind: 'function'; parameters: (TypeFacts | undefined)[]; returns: TypeFacts | undefined }
    /** `new (...) => T`, with how many parameters it has ahead of any rest parameter, and whether that takes anything. */
    | { kind: 'constructor'; file: FileFacts; fixed: number; variadic: boolean }
    /** An interface or type literal. Signatures have no name, and neither have the types that it extends. */
    | { kind: 'object'; members: { name: string; type: TypeFacts }[] }
    | { kind: 'union' | 'intersection' | 'predicate' | 'other'; parts: TypeFacts[] }
  );
