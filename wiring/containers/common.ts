// Pieces that several container descriptions share.
import { tokenOf } from '../link/tokens';
import { type Value, enumNameOf } from '../link/values';
import type { ClassDecorator, Container, DecoratorUse, PointDecorator, Situation } from './description';
import type { Reading } from './registering';
import type { Marking, Request } from './requests';

const PLACEMENTS = ['parameter', 'field', 'setter', 'accessor', 'method', 'static', 'method-parameter'] as const;
type Placement = (typeof PLACEMENTS)[number];

export const managed: ClassDecorator = () => ({ managed: true });
export const bootstrap: ClassDecorator = () => ({ managed: true, role: 'bootstrap' });
export const selfInjecting: ClassDecorator = () => ({ managed: true, role: 'self-injecting' });
export const opaque: PointDecorator = () => ({ by: 'opaque' });
export const memberOnly: PointDecorator = () => ({ by: 'opaque', memberOnly: true });
export const optional: PointDecorator = () => ({ optional: true });

/** Where injection works, and where it breaks the class. Everywhere else it does nothing. */
export function formsOf(working: Placement[], breaking: Placement[] = []): Container['forms'] {
  const effectOf = (form: Placement): string =>
    working.includes(form) ? 'works' : breaking.includes(form) ? 'breaks' : 'inert';
  return Object.fromEntries(PLACEMENTS.map((form) => [form, effectOf(form)])) as Container['forms'];
}

/** Those of every version, and those that hold of this one. */
export function situations(always: Situation[], byVersion: Partial<Record<Situation, boolean>>): Situation[] {
  return [...always, ...(Object.keys(byVersion) as Situation[]).filter((situation) => byVersion[situation])];
}

export function sameFor<T>(names: string, entry: T): Record<string, T> {
  return Object.fromEntries(names.split(' ').map((name) => [name, entry]));
}

export function isAbsent(value: Value | undefined): boolean {
  return value === undefined || (value.kind === 'literal' && value.value === undefined);
}

/** What `wrapper(() => Token)` or `new Wrapper(() => Token)` stands for, where `value` is one. */
export function unwrapLazy({ values }: Reading, value: Value | undefined, wrapper: RegExp): Value | undefined {
  if (value?.kind !== 'result' || value.callee.kind !== 'external' || !wrapper.test(value.callee.path))
    return undefined;
  const [thunk] = values.args(value);
  return thunk && values.apply(thunk);
}

/** The request of a decorator whose first argument is its token, perhaps inside a lazy wrapper. */
export function firstArgument(use: DecoratorUse, lazyWrapper?: RegExp): Partial<Request> {
  const lazy = lazyWrapper && unwrapLazy(use, use.args[0], lazyWrapper);
  return { by: 'token', token: tokenOf(use.values, lazy ?? use.args[0]), ...(lazy && { forward: true }) };
}

/** A boolean option: undefined where it is computed. */
export function flag(
  { values }: Reading,
  options: Value | undefined,
  name: string,
  absent = false,
): boolean | undefined {
  const value = values.member(options, name);
  if (isAbsent(value)) return absent;
  return value.kind === 'literal' ? Boolean(value.value) : undefined;
}

/** `{ optional: true }`, where a computed value counts as optional. */
export function optionalBy(use: DecoratorUse, options: Value | undefined, name = 'optional'): Partial<Request> {
  return flag(use, options, name) === false ? {} : { optional: true };
}

/** Reads `Scope.REQUEST`, `'Singleton'` and their kin. */
export function scopeOf(value: Value | undefined): Marking['scope'] {
  if (isAbsent(value)) return undefined;
  const name = enumNameOf(value)?.toLowerCase();
  if (name === 'singleton' || name === 'default') return 'singleton';
  if (name === 'request' || name === 'resolutionscoped') return 'request';
  return name === 'transient' || name === 'prototype' || name === 'instance' ? 'transient' : 'unknown';
}
