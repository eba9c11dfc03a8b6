// The code behind the decorators that a project writes itself.
import { type Value, optionsOf } from './link/values';
import type { Model } from './model';
import type { ClassFacts, DecoratorFacts, FunctionFacts, MemberFacts, Use } from './syntax/facts';

const ON_THIS = /\bthis(?:\s+as\s+\w+\))?\s*[?!]?\.\s*([\w$]+)(\s*=(?!=))?/g;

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

/** What the functions that a method's decorators wrap it in may do with `this`. Each use stands at its decorator. */
export function usesByDecorators(model: Model, { decorators }: MemberFacts): Use[] {
  return decorators.flatMap((decorator) =>
    decoratingFunctions(model, decorator).flatMap(({ file, start, end }) =>
      Array.from(file.text.slice(start, end).matchAll(ON_THIS), ([, name, assigns]) => ({
        kind: assigns ? 'write' : 'read',
        name,
        start: decorator.start,
        end: decorator.end,
        timing: 'maybe',
        tolerant: true,
        viaSuper: false,
        conditional: true,
      })),
    ),
  );
}
