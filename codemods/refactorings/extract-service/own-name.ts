// Moved code that names its class, as `new Logger(Orders.name)` does. It gets the name as text, so logs stay the same.
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, sameRange } from '../../../wiring/source/text';
import type { CallExpr, Expr, ParameterFacts, Reference } from '../../../wiring/syntax/facts';
import { type Node, accessOn, isType, treeOf } from '../../../wiring/syntax/tree';

/** `new Logger('Orders')`, where nothing that the logger does changes it. */
export function isLogger(model: Model, wired: WiredClass, { callee, name, args }: CallExpr): boolean {
  const isFixed = (arg: Expr): boolean =>
    arg.kind === 'literal' ||
    (arg.kind === 'member' ? isFixed(arg.object) : arg.kind === 'name' && arg.binding === wired.facts.binding);
  if (!name.endsWith('Logger') || !args.every(isFixed)) return false;
  const logger = model.symbols.isForeign(callee) ? undefined : model.values.value(callee);
  if (logger?.kind !== 'class') return logger === undefined;
  const { members } = logger.facts;
  // `this.lines.push(line)` changes it. `this.inner.log(line)`, on another logger, does not.
  const collects = (field: string): boolean => {
    const value = members.find((each) => each.name === field)?.initializer?.value;
    return value !== undefined && !('name' in value && value.name.endsWith('Logger'));
  };
  return members
    .flatMap(({ kind, uses }) => (kind === 'constructor' ? [] : uses))
    .every(({ kind, name }) => kind !== 'write' && !(kind === 'effect' && collects(name)));
}

/** What stands in for a reference to the class that wants only its name. Undefined for any other. */
export function nameInPlaceOf(
  model: Model,
  { file, name }: WiredClass,
  reference: Reference,
  quote: string,
): { range: Range; text: string } | undefined {
  const literal = quote + name + quote;
  if (reference.member === 'name') return { range: accessOn(treeOf(file).at(reference))!.node, text: literal };
  const isIt = (arg: Expr): boolean => sameRange(arg, reference);
  const call = file.calls.find(({ args }) => args.some(isIt));
  const fn = call && model.types.functionBehind(call);
  const parameter = fn?.hasBody ? fn.parameters[call!.args.findIndex(isIt)] : undefined;
  const form = parameter && formOfName(parameter);
  return form && { range: reference, text: form === 'string' ? literal : `{ name: ${literal} }` };
}

/**
 * How to pass the name, where a function wants nothing else of a class. A string does for
 * `(context: { name: string } | string) => (typeof context === 'string' ? context : context.name)`.
 */
function formOfName({ type, binding, nameRange, isProperty }: ParameterFacts): 'string' | 'object' | undefined {
  const options = type?.kind === 'union' ? type.parts : [type];
  const fits = options.some((each) => each?.kind === 'object' && each.members.every(({ name }) => name === 'name'));
  if (!fits || isProperty) return undefined;
  const tree = treeOf(binding.file);
  const variable = tree.variableOf(tree.at(nameRange))!;
  const reads = tree.readsOf(variable);
  const isStringTest = (test: Node | null): boolean =>
    isType(test, 'BinaryExpression') &&
    test.operator === '===' &&
    isType(test.left, 'UnaryExpression') &&
    test.left.operator === 'typeof' &&
    reads.includes(test.left.argument) &&
    isType(test.right, 'Literal') &&
    test.right.value === 'string';
  const choices = reads.flatMap((read) => {
    const { parent } = read;
    return isType(parent, 'ConditionalExpression') && parent.consequent === read && isStringTest(parent.test)
      ? [parent]
      : [];
  });
  const named = reads.filter((read) => accessOn(read)?.name === 'name');
  // Each choice reads the parameter twice: in its test, and as its result.
  if (reads.length !== named.length + choices.length * 2) return undefined;
  const isAlike = named.every((read) => choices.some(({ alternate }) => sameRange(alternate, accessOn(read)!.node)));
  const takesString = options.some((each) => each?.kind === 'keyword' && each.name === 'string' && !each.isLiteral);
  return takesString && isAlike && named.length === choices.length ? 'string' : 'object';
}
