import type { InjectionPoint } from '../wiring/model/classes';
import { classOf, isNullish } from '../wiring/link/types';
import type { Model } from '../wiring/model/model';
import type { Range, TextEdit } from '../wiring/source/text';
import type { TypeFacts } from '../wiring/syntax/facts';
import { quote } from '../wiring/syntax/source-text';
import { at, defineRule } from './rule';
import { Services, containerOfPoint, injectedMembers } from './shared/services';
import { insertAt, tokenIn } from './shared/source';

const MAX_ALIASES = 12;
/** Global types that say nothing of their argument's absence. */
const WRAPPERS = new Set(['Readonly', 'Partial', 'Required']);
/** Global types whose result cannot be told without a type checker. */
const COMPUTED = new Set(['ReturnType', 'Awaited', 'Exclude', 'Extract']);

export const requireOptionalFallback = defineRule({
  name: 'require-optional-fallback',
  description: 'Require an optional dependency to have a default, or a type that admits its absence',
  type: 'problem',
  recommended: 'warn',
  hasSuggestions: true,
  messages: {
    noFallback:
      '`{{name}}` is optional, so it is {{absent}} when nothing provides it, but its type `{{type}}` says that it is always there. Let the type admit that{{orDefault}}.',
    defaultIgnored:
      '`{{name}}` is optional, and when nothing provides it {{container}} sets it to {{absent}} in spite of its default. Let the type admit that, and fall back with `??`.',
    admitAbsence: 'Let the type of `{{name}}` admit its absence.',
  },
  *check(model, file) {
    for (const wired of model.get(Services).classesIn(file)) {
      if (!wired.container) continue;
      const methodParameters = wired.members.filter(
        (point) => point.parameter && wired.container!.forms['method-parameter'] === 'works',
      );
      for (const point of [...(wired.parameters ?? []), ...injectedMembers(wired), ...methodParameters]) {
        const { request, type, name, form } = point;
        // A missing list is empty, a getter is always there, a setter is not called, and `inject()` is typed truly.
        if (!request.optional || request.many || request.deferred || form === 'setter' || form === 'function') continue;
        const { isOptional, initializer } = point.parameter ?? point.member;
        const { label, parameterDiffers, registering } = containerOfPoint(point);
        const keepsDefault =
          registering.whenMissing !== 'optional-is-null' && !(parameterDiffers.includes('missing') && !point.parameter);
        if (
          !type ||
          isOptional ||
          (initializer && keepsDefault) ||
          mayAdmitAbsence(model, type, 0) ||
          fallsBackInConstructor(point)
        )
          continue;
        const absent = registering.whenMissing === 'optional-is-null' ? 'null' : 'undefined';
        const edits = initializer ? undefined : admitAbsence(point, type, absent);
        yield {
          ...at(point.nameRange),
          messageId: initializer ? 'defaultIgnored' : 'noFallback',
          data: {
            name,
            absent,
            container: label,
            type: quote(file, type),
            orDefault: keepsDefault ? ', or give it a default' : '',
          },
          suggestions: edits && [{ messageId: 'admitAbsence', data: { name }, edits }],
        };
      }
    }
  },
});

/** Also true for a type that cannot be read. */
function mayAdmitAbsence(model: Model, type: TypeFacts, depth: number): boolean {
  if (type.kind === 'keyword') return isNullish(type) || type.name === 'any' || type.name === 'unknown';
  if (type.kind === 'union') return type.parts.some((part) => mayAdmitAbsence(model, part, depth));
  if (type.kind !== 'reference') return type.kind === 'query' || type.kind === 'other';
  const named = model.symbols.of(type.name);
  if (named.kind === 'external' && !named.module) {
    return (
      COMPUTED.has(named.path) ||
      (WRAPPERS.has(named.path) && type.args.some((arg) => mayAdmitAbsence(model, arg, depth)))
    );
  }
  const target = model.symbols.open(named);
  if (classOf(target)) return false;
  if (target.kind !== 'binding' || depth > MAX_ALIASES) return true;
  const { declaredType, kind } = target.binding;
  if (kind === 'enum' || declaredType?.kind === 'interface') return false;
  return !declaredType?.type || mayAdmitAbsence(model, declaredType.type, depth + 1);
}

/** `store ?? fallback` or `{ ...defaults, ...options }` stored in a member, or any assignment to an injected field. */
function fallsBackInConstructor({ owner, parameter, name }: InjectionPoint): boolean {
  if (parameter?.binding.assigned) return true;
  return owner.file.writes.some((write) => {
    if (!write.fn || write.fn !== owner.facts.ctor?.fn || write.object.kind !== 'this') return false;
    if (write.name === name && (!parameter || parameter.isProperty)) return true;
    const value = write.value?.value;
    const guarded =
      value?.kind === 'object'
        ? value.entries.flatMap((entry) => (entry.key ? [] : [entry.value]))
        : value?.kind === 'choice'
          ? value.options.slice(0, 1)
          : [];
    return (
      !parameter?.isProperty && guarded.some((each) => each.kind === 'name' && each.binding === parameter?.binding)
    );
  });
}

/** Prefers `?`, since a union is recorded as `Object` and so loses a token that the type stood for. */
function admitAbsence(point: InjectionPoint, type: TypeFacts, absent: string): TextEdit[] | undefined {
  const { owner, parameter, member, nameRange, request } = point;
  const siblings = member.fn?.parameters ?? [];
  const later = parameter ? siblings.slice(siblings.indexOf(parameter) + 1) : [];
  const between = (token: string): Range | undefined => tokenIn(owner.file, token, nameRange.end, type.start);
  const takesMark =
    point.name !== '' &&
    // It is optional already, computed, or a setter.
    !['?', ']', '('].some(between) &&
    point.form !== 'accessor' &&
    later.every((each) => each.isOptional || each.initializer || each.isRest);
  const byToken = request.by === 'token';
  if (takesMark && !(absent === 'null' && byToken)) return [{ ...insertAt(nameRange.end, '?'), ...between('!') }];
  if (!byToken) return undefined;
  const needsBrackets = type.kind === 'function' || type.kind === 'constructor';
  return needsBrackets
    ? [insertAt(type.start, '('), insertAt(type.end, `) | ${absent}`)]
    : [insertAt(type.end, ` | ${absent}`)];
}
