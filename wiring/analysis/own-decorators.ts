// The code behind the decorators that a project writes itself.
import { type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import { type Range, contains } from '../source/text';
import type { ClassFacts, DecoratorFacts, Expr, FunctionFacts, MemberFacts, Use } from '../syntax/facts';

const ON_THIS = /\bthis(?:\s+as\s+\w+\))?\s*[?!]?\.\s*([\w$]+)(\s*=(?!=))?/g;
const SETS_ANY_KEY = /\]\s*=(?![=>])|\bdefinePropert/;

/** The functions that are called with what is decorated. */
export function decoratingFunctions({ symbols, values }: Model, { value: expr }: DecoratorFacts): FunctionFacts[] {
  if (symbols.isForeignDecorator(expr)) return [];
  // A library's function, such as `applyDecorators`, may join several.
  const joined = (value: Value): Value[] => (value.kind === 'result' ? values.args(value) : [value]);
  return optionsOf(values.value(expr))
    .flatMap(joined)
    .flatMap((value) => (value.kind === 'function' ? value.fn : []));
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
 * What the functions that decorators wrap a method in may do with `this`: its own decorators, and those of `classes`
 * that may replace it on the prototype. Each use stands at its decorator, or else at the method's name.
 */
export function usesByDecorators(model: Model, method: MemberFacts, classes: ClassFacts[]): Use[] {
  const own = method.decorators.flatMap((decorator) => usesIn(codeBehind(model, decorator), decorator));
  return [...own, ...codeAround(model, method, classes).flatMap((code) => usesIn(code, method.nameRange))];
}

/** The text of each decorator of these classes that may replace the member on the prototype. */
export function codeAround(model: Model, { name }: MemberFacts, classes: ClassFacts[]): string[] {
  return classes
    .flatMap(({ decorators }) => decorators.map((decorator) => codeBehind(model, decorator)))
    .filter((code) => code.includes('prototype') && (SETS_ANY_KEY.test(code) || code.includes(`.${name}`)));
}

/** The text of a decorator and of the project's functions that it names, without the classes in them. */
function codeBehind(model: Model, decorator: DecoratorFacts): string {
  const functions = new Set(decoratingFunctions(model, decorator));
  const texts: string[] = [];
  for (const fn of functions) {
    const { file } = fn;
    const classes = file.classes.filter(({ start }) => contains(fn, start));
    const code = file.text.slice(fn.start, fn.end);
    texts.push(classes.reduce((rest, { start, end }) => rest.replace(file.text.slice(start, end), ''), code));
    for (const { start, end, name, binding, inType } of file.references) {
      if (inType || !binding?.topLevel || !contains(fn, start)) continue;
      const named: Expr = { kind: 'name', start, end, name, binding };
      const value = model.symbols.isForeign(named) ? undefined : model.values.value(named);
      if (value?.kind === 'function') functions.add(value.fn);
    }
  }
  return texts.join('\n');
}

function usesIn(code: string, { start, end }: Range): Use[] {
  return Array.from(code.matchAll(ON_THIS), ([, name, assigns]) => ({
    kind: assigns ? 'write' : 'read',
    name,
    start,
    end,
    timing: 'maybe',
    tolerant: true,
    viaSuper: false,
    conditional: true,
  }));
}
