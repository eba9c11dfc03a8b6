// What an expression is known to evaluate to, without running it.
import { installedPackageOf, packageNameOf } from '../config/packages';
import type { Binding, CallExpr, ClassFacts, Expr, FileFacts, FunctionFacts, ObjectExpr } from '../syntax/facts';
import type { External } from './symbols';

/** One call of one of the project's functions. */
export interface Frame {
  fn: FunctionFacts;
  args: (() => Value)[];
  /** Whether a spread hides the arguments past `args`. */
  openEnded: boolean;
  /** The frame in which the function was written. */
  closure: Frame | undefined;
  caller: Frame | undefined;
  call: CallExpr | undefined;
  /** The class whose static method this is. */
  self: Value | undefined;
}

export interface FunctionValue {
  kind: 'function';
  fn: FunctionFacts;
  frame: Frame | undefined;
  self?: Value;
}

/** What `new`, or a call that cannot be followed, gives. */
export interface ResultValue {
  kind: 'result';
  callee: Value;
  call: CallExpr;
  frame: Frame | undefined;
}

export type Value =
  | External
  | FunctionValue
  | ResultValue
  | { kind: 'literal'; value: string | number | boolean | null | undefined }
  /** `isForSomeCalls`: it is an item of a list that a function's arguments may choose, or pass over. */
  | { kind: 'class'; facts: ClassFacts; frame: Frame | undefined; isForSomeCalls?: true }
  | { kind: 'object'; expr: ObjectExpr; frame: Frame | undefined; holder?: Binding; isForSomeCalls?: true }
  /** Its items are evaluated on demand, with spreads flattened. */
  | { kind: 'array'; items: () => Value[] }
  | { kind: 'module'; file: FileFacts }
  | { kind: 'namespace'; binding: Binding }
  /** A `declare`d variable or function, or a member of one. */
  | { kind: 'declared'; binding: Binding; path: string }
  /** A parameter of a function whose caller is not known. */
  | { kind: 'parameter'; binding: Binding }
  | { kind: 'choice'; options: Value[] }
  /** `from` is the expression that could not be followed. */
  | { kind: 'unknown'; from?: Expr };

export const UNKNOWN: Value = { kind: 'unknown' };
export const UNDEFINED: Value = { kind: 'literal', value: undefined };

export function optionsOf(value: Value): Value[] {
  return value.kind === 'choice' ? value.options : [value];
}

const MAX_OPTIONS = 500;

export function choiceOf(values: Value[]): Value {
  const options = [...new Set(values.flatMap(optionsOf))];
  if (options.length > MAX_OPTIONS) return UNKNOWN;
  return options.length === 1 ? options[0] : options.length === 0 ? UNDEFINED : { kind: 'choice', options };
}

export function literalOf(value: Value | undefined): string | number | boolean | null | undefined {
  return value?.kind === 'literal' ? value.value : undefined;
}

/** The last part of an external name: `REQUEST` for `Scope.REQUEST`. A string stands for itself. */
export function enumNameOf(value: Value | undefined): string | undefined {
  if (value?.kind === 'external') return value.path.slice(value.path.lastIndexOf('.') + 1);
  const literal = literalOf(value);
  return typeof literal === 'string' ? literal : undefined;
}

/** The package that a value comes from. */
export function packageOfValue(value: Value): string | undefined {
  if (value.kind === 'result') return packageOfValue(value.callee);
  if (value.kind === 'external') return packageNameOf(value.module) || undefined;
  const file = value.kind === 'class' ? value.facts.file : value.kind === 'declared' ? value.binding.file : undefined;
  return file && installedPackageOf(file.path);
}

/** A package knows nothing of the project but what it is handed. */
export function isFromPackage(value: Value): boolean {
  return packageOfValue(value) !== undefined;
}
