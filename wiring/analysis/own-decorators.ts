// The code behind the decorators that a project writes itself.
import { UNKNOWN, type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import { type Range, contains } from '../source/text';
import type { ClassFacts, DecoratorFacts, FileFacts, FunctionFacts, MemberFacts } from '../syntax/facts';
import { referencesIn } from '../syntax/ranges';
import { type Node, enclosing, isType, keyOf, treeOf, unwrapped, wrapped } from '../syntax/tree';
import { SETS_THIS } from './standard-library';

/** `all = applyDecorators(all, next)` would be followed for ever. */
const MAX_JOINS = 5;

/** What a decorator of the project's own comes down to. A library's function, such as `applyDecorators`, may join several. */
export function partsOfDecorator({ symbols, values }: Model, { value: expr }: DecoratorFacts): Value[] {
  const partsOf = (value: Value, depth: number): Value[] =>
    optionsOf(depth > MAX_JOINS ? UNKNOWN : value).flatMap((option) =>
      option.kind === 'result' ? values.args(option).flatMap((arg) => partsOf(arg, depth + 1)) : option,
    );
  return symbols.isForeignDecorator(expr) ? [] : partsOf(values.value(expr), 0);
}

/** The functions that are called with what is decorated. */
export function decoratingFunctions(model: Model, decorator: DecoratorFacts): FunctionFacts[] {
  return partsOfDecorator(model, decorator).flatMap((value) => (value.kind === 'function' ? value.fn : []));
}

/** The subclasses that a class's decorators may put in its place. */
export function wrappersOf(model: Model, { decorators }: ClassFacts): ClassFacts[] {
  return decorators
    .flatMap((decorator) => decoratingFunctions(model, decorator))
    .flatMap(({ file, parameters: [target] }) =>
      file.classes.filter(({ base }) => target && base?.kind === 'name' && base.binding === target.binding),
    );
}

/**
 * Each `this` in the functions that decorators may wrap a method in: its own decorators, and those of `classes` that
 * may replace it on the prototype.
 */
export function thisInWrappers(model: Model, method: MemberFacts, classes: ClassFacts[]): [FileFacts, Range][] {
  const own = method.decorators.flatMap((decorator) => codeOfDecorator(model, decorator));
  return [...own, ...functionsAround(model, method, classes)].flatMap((fn) =>
    treeOf(fn.file)
      .find(fn, 'ThisExpression')
      .filter((node) => !isInNestedClass(fn, node) && !callsWrappedMethod(node))
      .map((node): [FileFacts, Range] => [fn.file, node]),
  );
}

/** Whether a decorator of its class may put another setter in this one's place. */
export function mayWrapSetter(model: Model, setter: MemberFacts): boolean {
  return functionsAround(model, setter, [setter.owner]).some((fn) => keysIn(fn).includes('set'));
}

/** The code of each decorator of these classes that may replace the member on the prototype. */
function functionsAround(model: Model, { name }: MemberFacts, classes: ClassFacts[]): FunctionFacts[] {
  const writesAnyKey = (fn: FunctionFacts): boolean =>
    fn.file.writes.some(({ key, start }) => key && contains(fn, start));
  return classes
    .flatMap(({ decorators }) => decorators.map((decorator) => codeOfDecorator(model, decorator)))
    .filter((functions) => {
      const keys = functions.flatMap(keysIn);
      const mayWrite = [name, 'defineProperty', 'defineProperties'].some((key) => keys.includes(key));
      return keys.includes('prototype') && (mayWrite || functions.some(writesAnyKey));
    })
    .flat();
}

/** A decorator's functions, and the project's functions that they name. */
export function codeOfDecorator(model: Model, decorator: DecoratorFacts): FunctionFacts[] {
  const functions = new Set(decoratingFunctions(model, decorator));
  for (const fn of functions) {
    for (const reference of referencesIn(fn.file, fn)) {
      const named = { ...reference, kind: 'name' } as const;
      if (named.inType || !named.binding?.topLevel || model.symbols.isForeign(named)) continue;
      const value = model.values.value(named);
      if (value.kind === 'function') functions.add(value.fn);
    }
  }
  return [...functions];
}

/** The names of the members that a function reads, writes or destructures. */
function keysIn(fn: FunctionFacts): (string | undefined)[] {
  const nodes = treeOf(fn.file).find(fn, 'MemberExpression', 'Property');
  return nodes.filter((node) => !isInNestedClass(fn, node)).map(keyOf);
}

function isInNestedClass(fn: FunctionFacts, node: Node): boolean {
  return (enclosing(node, 'ClassBody')?.start ?? -1) > fn.start;
}

/** `method.apply(this, args)` runs the method itself, which is traced anyway. */
function callsWrappedMethod(node: Node): boolean {
  const call = wrapped(node).parent;
  const callee = isType(call, 'CallExpression') ? unwrapped(call.callee) : undefined;
  return isType(callee, 'MemberExpression') && SETS_THIS.has(keyOf(callee) ?? '');
}
