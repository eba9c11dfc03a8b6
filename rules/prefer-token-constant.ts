import type { Annotation, InjectionPoint } from '../wiring/model/classes';
import { Registrations } from '../wiring/graph/registrations';
import { literalOf } from '../wiring/link/values';
import type { Model } from '../wiring/model/model';
import type { Binding, Expr } from '../wiring/syntax/facts';
import { quote } from '../wiring/syntax/source-text';
import { at, defineRule } from './rule';
import { isReady } from './shared/abstractions';
import { Services } from './shared/services';

export const preferTokenConstant = defineRule({
  name: 'prefer-token-constant',
  description: 'Require a constant for a string token or qualifier',
  type: 'suggestion',
  recommended: 'off',
  hasSuggestions: true,
  messages: {
    inline:
      'The {{what}} {{text}} is written inline, so a typing error or a rename shows only at run time. Export it as a constant, and use that here and where it is provided.',
    useConstant: 'Use `{{name}}`, which holds the same string.',
  },
  *check(model, file) {
    for (const wired of model.get(Services).classesIn(file)) {
      for (const point of [...(wired.parameters ?? []), ...wired.members]) {
        for (const [literal, what] of inlineStrings(point)) {
          if (what === 'qualifier' && isFreeForm(model, point, literal)) continue;
          const constants = constantsFor(model, point, literal.value);
          yield {
            ...at(literal),
            messageId: 'inline',
            data: { what, text: quote(file, literal) },
            suggestions: constants.map(({ name }) => ({
              messageId: 'useConstant',
              data: { name },
              edits: [{ ...at(literal), text: name }],
            })),
          };
        }
      }
    }
  },
});

type Literal = Expr & { kind: 'literal' };

/** The strings, written at this point, that reach the container as its token or qualifier. */
function inlineStrings(point: InjectionPoint): Map<Literal, 'token' | 'qualifier'> {
  const found = new Map<Literal, 'token' | 'qualifier'>();
  const qualifiers: unknown[] = [point.request.name, ...(point.request.tags ?? []).flat()];
  for (const annotation of point.annotations) {
    const call = annotation.written.value;
    for (const arg of call.kind === 'call' ? call.args : []) {
      if (arg.kind !== 'literal' || typeof arg.value !== 'string') continue;
      if (qualifiers.includes(arg)) found.set(arg, 'qualifier');
      else if (annotation.args[0] === arg && namesToken(point, annotation, arg.value)) found.set(arg, 'token');
    }
  }
  return found;
}

function namesToken({ request }: InjectionPoint, { container, name }: Annotation, text: string): boolean {
  if (request.by === 'token')
    return request.token?.kind === 'string' && text.split('#')[0] === request.token.label.split('#')[0];
  // A companion package's decorator makes a token of its argument. The container's own take a path or a setting.
  return !Object.hasOwn(container.pointDecorators, name) && container.otherPointDecorator?.('', name) !== undefined;
}

/** A binding that takes any name, as a logger's often does, leaves the string nothing to agree with. */
function isFreeForm(model: Model, { request: { token } }: InjectionPoint, { value }: Literal): boolean {
  const registrations = token ? model.get(Registrations).ofToken(token) : [];
  const constraints = registrations.filter(({ origin }) => !model.isTest(origin)).map(({ when }) => when);
  const isMatched = constraints.some((when) => when?.kind === 'named' && literalOf(when.name) === value);
  return !isMatched && constraints.some((when) => when?.kind === 'unknown');
}

/** The names at hand for the same string. */
function constantsFor(model: Model, { owner }: InjectionPoint, text: Literal['value']): Binding[] {
  return [...owner.file.bindings.values()].filter(
    (binding) =>
      literalOf(model.values.ofTarget(model.symbols.ofBinding(binding))) === text &&
      isReady(model, binding, owner.facts.start),
  );
}
