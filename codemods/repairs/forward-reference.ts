// `forwardRef(() => Name)`, for a name that is not defined yet where it is written.
import type { Container } from '../../wiring/containers/description';
import type { Range } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import type { Draft } from '../print/draft';
import { type Code, codeOf } from '../print/portable';
import { spellIn } from './code';

/** Undefined where the container has no such wrapper. */
export function deferred({ spelling }: Container, file: FileFacts, code: Code): Code | undefined {
  const { module, forwardReference } = spelling;
  if (!forwardReference) return undefined;
  const { name, isClass } = forwardReference;
  return [
    isClass ? 'new ' : '',
    { kind: 'export', file, specifier: module, name, isValue: true },
    '(() => ',
    ...code,
    ')',
  ];
}

export function deferInPlace(draft: Draft, container: Container, file: FileFacts, name: Range): boolean {
  const text = spellIn(draft, file, deferred(container, file, codeOf(file, name)));
  if (text !== undefined) draft.editorOf(file).replace(name, text);
  return text !== undefined;
}
