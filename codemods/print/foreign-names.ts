// Names that are written into another file, where it can get at them.
import { LoadOrder } from '../../wiring/analysis/load-order';
import type { Model } from '../../wiring/model/model';
import type { ClassFacts, Expr, FileFacts } from '../../wiring/syntax/facts';
import { Accesses } from './access';
import type { Draft } from './draft';
import { type Code, isName } from './portable';
import { isBlocker } from '../verdicts/blocker';

/** Undefined for a class that is declared inside a function. */
export function classCode({ file, name, fn }: ClassFacts): Code | undefined {
  const binding = fn ? undefined : file.bindings.get(name);
  return binding && [{ kind: 'name', file, name, binding, isValue: true }];
}

/** The text for `file`, which gains the imports. Undefined, with nothing edited, where it cannot get at a name. */
export function spellIn(draft: Draft, file: FileFacts, code: Code | undefined): string | undefined {
  const accesses = draft.model.get(Accesses);
  const isReachable = code?.every(
    (part) =>
      typeof part === 'string' ||
      (!(isName(part) && part.binding?.topLevel === false) && !isBlocker(accesses.to(part, file, false))),
  );
  return isReachable ? draft.editorOf(file).imports.spell(code!) : undefined;
}

/** Whether a class may not be defined yet when the code at this place is loaded. */
export function mayBeLate(model: Model, facts: ClassFacts, place: { file: FileFacts; start: number }): boolean {
  return facts.file === place.file ? facts.start >= place.start : model.get(LoadOrder).loads(facts.file, place.file);
}

export function classNamed(model: Model, expr: Expr): ClassFacts | undefined {
  const value = model.values.value(expr);
  return value.kind === 'class' ? value.facts : undefined;
}

export function inOwnQuotes(draft: Draft, file: FileFacts, code: string): string {
  return code.replaceAll("'", draft.editorOf(file).style.quote);
}
