// Follows a decorator that wraps others, such as `const InjectDb = () => Inject(DB)`, to the packages' calls inside it.
import type { Written } from '../link/library';
import type { Container } from '../containers/description';
import type { Project } from '../link/project';
import { contains } from '../source/text';
import type { Expr, FileFacts, FunctionFacts, ParameterFacts, TypeFacts } from '../syntax/facts';
import type { Evaluator } from '../link/evaluator';
import { implementationOf } from '../link/library';
import type { External } from '../link/symbols';
import { type Frame, type FunctionValue, type ResultValue, UNKNOWN, type Value, choiceOf } from '../link/values';
import { treeOf } from '../syntax/tree';

/** A call of some package's function that a written decorator comes down to. */
export interface Leaf {
  callee: Value;
  args: () => Value[];
  fitsParameter: boolean;
  isForOtherMember?: boolean;
}

const MAX_WRAPPERS = 8;
const UNREADABLE: Leaf = { callee: UNKNOWN, args: () => [], fitsParameter: false };

export class Wrappers {
  constructor(
    private readonly project: Project,
    private readonly values: Evaluator,
    private readonly containerOf: (callee: External) => Container | undefined,
  ) {}

  leaves(value: Value, depth = 0): Leaf[] {
    const leaf = (callee: Value, args: () => Value[] = () => []): Leaf[] => [{ callee, args, fitsParameter: true }];
    if (depth > MAX_WRAPPERS) return leaf(UNKNOWN);
    if (value.kind === 'function') return this.forwarded(value, depth);
    if (value.kind === 'choice') return merged(value.options.map((option) => this.leaves(option, depth + 1)));
    if (value.kind !== 'result') return leaf(value);

    const fluent = this.fluent(value);
    if (fluent) return [fluent];

    const { callee } = value;
    const composer = callee.kind === 'external' ? this.containerOf(callee)?.composer : undefined;
    let leaves = leaf(callee, () => this.values.args(value));
    if (callee.kind === 'declared') leaves = this.inLibrary(value, depth) ?? leaves;
    else if (callee.kind === 'external' && composer?.name === callee.path) {
      leaves = restricted(
        this.values.args(value).flatMap((part) => this.leaves(part, depth + 1)),
        composer.onParameters,
      );
    }
    return restricted(leaves, !isForMembers(value.call.cast, value.call.file) && !passesMemberType(value.frame));
  }

  /** `fluentProvide(A).inSingletonScope().done()` */
  private fluent({ call, frame }: ResultValue): Leaf | undefined {
    const steps: Value[] = [];
    let first = call;
    for (; first.callee.kind === 'member' && first.callee.object.kind === 'call'; first = first.callee.object)
      steps.unshift({ kind: 'result', callee: UNKNOWN, call: first, frame });
    const callee = steps.length > 0 ? this.values.value(first.callee, frame) : UNKNOWN;
    if (callee.kind !== 'external' || this.containerOf(callee)?.fluent !== callee.path) return undefined;
    const args = (): Value[] => [this.values.args({ call: first, frame }).at(0) ?? UNKNOWN, ...steps];
    return { callee, args, fitsParameter: false };
  }

  /** A wrapper from an installed package is followed in its compiled code. */
  private inLibrary({ callee, call, frame }: ResultValue, depth: number): Leaf[] | undefined {
    if (callee.kind !== 'declared') return undefined;
    const { file, init, annotation } = callee.binding;
    const code = implementationOf(this.project, file, callee.path);
    const fn = code && this.values.value(code);
    if (fn?.kind !== 'function') return undefined;
    const inner = this.values.enter(fn, call, frame);
    const returned = choiceOf(fn.fn.returns.map((expr) => this.values.value(expr, inner)));
    return restricted(
      this.leaves(returned, depth + 1),
      !isForMembers(init?.kind === 'function' ? init.fn.returnType : annotation, file),
    );
  }

  /** A decorator written as a function: `(target, key, index) => Inject(TOKEN)(target, key, index)`. */
  private forwarded({ fn, frame }: FunctionValue, depth: number): Leaf[] {
    const calls = fn.file.calls.filter((call) => call.fn === fn);
    const [target, key] = fn.parameters;
    const applied = calls.filter(({ args }) => hands(args[0], target));
    const leaves = applied.flatMap((call) => {
      const passesIndex = call.args.length >= 3 || call.args[0].kind === 'spread';
      const decorator = this.values.value(call.callee, frame);
      const inner = this.leaves(decorator, depth + 1);
      if (namesOtherMember(call.args[1], key)) return inner.map((leaf) => ({ ...leaf, isForOtherMember: true }));
      return restricted(inner, passesIndex && !call.branch && !passesMemberType(frame));
    });
    const doesMore =
      leaves.length === 0 || usesPlace(fn, applied.length) || fn.file.writes.some((write) => contains(fn, write.start));
    return doesMore ? [...leaves, UNREADABLE] : leaves;
  }

  /** `const InjectDb: PropertyDecorator = ...` */
  isTypedForMembers({ value }: Written): boolean {
    const target = this.values.symbols.of(value.kind === 'call' ? value.callee : value);
    return target.kind === 'binding' && isForMembers(target.binding.annotation, target.binding.file);
  }
}

function hands(argument: Expr | undefined, parameter: ParameterFacts | undefined): boolean {
  const value = argument?.kind === 'spread' ? argument.value : argument;
  return value?.kind === 'name' && value.binding === parameter?.binding;
}

function namesOtherMember(argument: Expr | undefined, key: ParameterFacts | undefined): boolean {
  if (!argument || hands(argument, key)) return false;
  if (argument.kind === 'literal') return argument.value !== undefined && argument.value !== null;
  if (argument.kind === 'call' && argument.name === 'String') return namesOtherMember(argument.args[0], key);
  if (argument.kind === 'call' && argument.name === 'toString' && argument.callee.kind === 'member')
    return namesOtherMember(argument.callee.object, key);
  const alias = argument.kind === 'name' && !argument.binding?.assigned ? argument.binding?.init : undefined;
  return !alias || alias.end > argument.start || namesOtherMember(alias, key);
}

/** Whether a wrapper does more with its target or key than hand them on. For a parameter they are other values. */
function usesPlace({ file, parameters }: FunctionFacts, handedOn: number): boolean {
  const tree = treeOf(file);
  return parameters.slice(0, 2).some(({ nameRange }) => {
    const variable = tree.variableOf(tree.at(nameRange));
    return !variable || variable.references.filter(({ init }) => !init).length > handedOn;
  });
}

function restricted(leaves: Leaf[], fitsParameter: boolean): Leaf[] {
  return fitsParameter ? leaves : leaves.map((leaf) => ({ ...leaf, fitsParameter }));
}

/** A wrapper that chooses between decorators is known only as far as the choices agree. */
function merged([first, ...others]: Leaf[][]): Leaf[] {
  const names = (leaves: Leaf[]): string =>
    leaves.map(({ callee }) => (callee.kind === 'external' ? callee.path : '?')).join();
  const fitsParameter = [first, ...others].flat().every((leaf) => leaf.fitsParameter);
  if (others.some((leaves) => names(leaves) !== names(first))) return [UNREADABLE];
  return first.map((leaf) => ({ ...leaf, args: () => [UNKNOWN], fitsParameter }));
}

const FOR_PARAMETERS = /ParameterDecorator|^index|Index$/;

/** Whether a wrapper's declared type admits members only. */
function isForMembers(type: TypeFacts | undefined, file: FileFacts): boolean {
  if (!type) return false;
  const isFactory = type.kind === 'function' && type.returns && !isKeyword(type.returns, 'void');
  const decorator = isFactory ? type.returns! : type;
  if (isKeyword(decorator, 'any')) return false;
  // `ParameterDecorator`, `Function`, `typeof inject`, `(target, key, index) => void` or `(...args) => void`.
  return !treeOf(file)
    .find(decorator, 'Identifier', 'TSTypeQuery', 'RestElement', 'TSRestType')
    .some(
      (node) =>
        node.type !== 'Identifier' ||
        FOR_PARAMETERS.test(node.name) ||
        (node.name === 'Function' && node.start === decorator.start),
    );
}

function isKeyword(type: TypeFacts, name: string): boolean {
  return type.kind === 'keyword' && type.name === name;
}

function passesMemberType(frame: Frame | undefined): boolean {
  for (let each = frame; each; each = each.caller) {
    if (isForMembers(each.fn.returnType, each.fn.file) || (each.call && isForMembers(each.call.cast, each.call.file)))
      return true;
  }
  return false;
}
