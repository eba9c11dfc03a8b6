// `forwardRef(() => Name)`, or another container's wrapper, for a name that is not defined yet where it is written.
import type { Container } from '../../wiring/containers/description';
import type { InjectionPoint } from '../../wiring/model/classes';
import type { Range } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { containerDecorator } from './decorators';
import type { Draft } from './draft';
import { type Code, codeOf } from './portable';
import { spellIn } from './foreign-names';

/** Undefined where the container has no such wrapper. */
export function deferred({ spelling }: Container, file: FileFacts, code: Code): Code | undefined {
  const { module, lazy } = spelling;
  if (!lazy) return undefined;
  const { name } = lazy;
  const [opening, closing] = lazy.wrap('\0').split('\0');
  if (!name) return [opening, ...code, closing];
  const [keyword, bracket] = opening.split(name);
  return [keyword, { kind: 'export', file, specifier: module, name, isValue: true }, bracket, ...code, closing];
}

export function deferInPlace(draft: Draft, container: Container, file: FileFacts, name: Range): boolean {
  return write(draft, file, name, deferred(container, file, codeOf(file, name)));
}

/** For a point that asks for a class, by a token or by its type. */
export function deferPoint(draft: Draft, container: Container, point: InjectionPoint): boolean {
  const { tokenExpr, type, annotations, owner, start } = point;
  const { file } = owner;
  if (tokenExpr) return tokenExpr.kind === 'name' && deferInPlace(draft, container, file, tokenExpr);
  if (type?.kind !== 'reference' || type.name.kind !== 'name') return false;
  const { name, binding } = type.name;
  const token = deferred(container, file, [{ kind: 'name', file, name, binding, isValue: true }]);
  const { inject } = container.spelling;
  if (!token) return false;
  if (!point.injected)
    return write(draft, file, { start, end: start }, [...containerDecorator(container, file, inject, token), ' ']);
  // `@Inject() orders: Orders`
  const call = annotations.find((each) => each.name === inject && each.isDirect)?.written.value;
  return (
    call?.kind === 'call' &&
    call.args.length === 0 &&
    write(draft, file, { start: call.end - 1, end: call.end - 1 }, token)
  );
}

function write(draft: Draft, file: FileFacts, range: Range, code: Code | undefined): boolean {
  const text = spellIn(draft, file, code);
  if (text !== undefined) draft.editorOf(file).replace(range, text);
  return text !== undefined;
}
