// Whether a value that a test computes after `new` may be computed before it.
import type { WiredClass } from '../../wiring/model/classes';
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { CallExpr, Expr, FileFacts } from '../../wiring/syntax/facts';
import { Footprints, readsChangeable } from '../../wiring/analysis/footprints';
import { isInert } from './effects';
import { mentions } from '../print/names';
import { textOf } from '../print/trivia';

type Piece = [range: Range, file: FileFacts];

/** What tests fake without naming it. */
const CLOCK_OR_DICE = /\b(Date|performance|Math\.random)\b/;

/** `built` is the `new`, whose result is stored in a holder that the value's code must not look at. */
export function mayRunAhead(model: Model, wired: WiredClass, built: CallExpr, value: Expr, range: Range): boolean {
  const holder = built.holder!;
  const pieces = codeBehind(model, [range, built.file]);
  const isPrivate = holder.kind === 'name' && holder.binding?.fn !== undefined;
  const seesHolder = ([piece, file]: Piece): boolean =>
    (file === built.file || !isPrivate) && mentions(textOf(file, piece), holder.name);
  if (pieces.some(seesHolder)) return false;
  if (isInert(model, value)) return true;

  const footprints = model.get(Footprints);
  const { touches } = footprints.ofClass(wired);
  const shared = pieces
    .flatMap(([piece, file]) => [...footprints.stateIn(file, piece)])
    .filter((each) => touches.has(each));
  return (
    !readsChangeable({ touches: new Set(shared) }) &&
    !footprints
      .codeOf(wired)
      .some(({ owner, body, initializer, nameRange }) =>
        CLOCK_OR_DICE.test(textOf(owner.file, body ?? initializer ?? nameRange)),
      )
  );
}

/** A piece of code, and the project's functions and classes that it may run, however far off. */
function codeBehind(model: Model, first: Piece): Piece[] {
  const pieces = new Map([first]);
  for (const [piece, file] of pieces) {
    for (const call of file.calls) {
      if (!contains(piece, call.start)) continue;
      const fn = model.symbols.isForeign(call.callee) ? undefined : model.types.functionBehind(call);
      if (fn && model.project.isSource(fn.file.path)) pieces.set(fn, fn.file);
      for (const each of [call.callee, ...call.args])
        for (const next of definitionsOf(model, each)) pieces.set(...next);
    }
  }
  return [...pieces];
}

/** Where the name that an expression starts from gets its value. */
function definitionsOf(model: Model, expr: Expr): Piece[] {
  const root = rootBinding(expr);
  const target = root && !model.symbols.isForeign(expr) ? model.symbols.ofBinding(root) : undefined;
  if (target?.kind !== 'binding') return [];
  const { init, assigned = [], file } = target.binding;
  const wired = init?.kind === 'class' ? model.classOf(init.facts) : undefined;
  const pieces = wired
    ? [wired, ...model.hierarchy.ancestors(wired)].map((each): Piece => [each.facts, each.file])
    : [...(init ? [init] : []), ...assigned].map((each): Piece => [each, file]);
  return pieces.filter(([, declaringFile]) => model.project.isSource(declaringFile.path));
}
