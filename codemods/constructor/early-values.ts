// Whether a value that a test computes after `new` may be computed before it.
import type { WiredClass } from '../../wiring/model/classes';
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { CallExpr, Expr, FileFacts, MemberFacts } from '../../wiring/syntax/facts';
import { Footprints, readsChangeable } from '../../wiring/analysis/footprints';
import { usesMember, usesName } from '../../wiring/syntax/occurrences';
import { isInert } from './effects';

type Piece = [range: Range, file: FileFacts];

/** Where the result of `new` is stored: `orders` or `context.orders`. */
export type Holder = NonNullable<CallExpr['holder']>;

export function refersTo(file: FileFacts, { kind, name }: Holder, range: Range): boolean {
  return kind === 'name' ? usesName(file, name, range) : usesMember(file, name, range);
}

/** A test may fake the clock or `Math.random` between the `new` and the value. */
function readsTimeOrChance(member: MemberFacts): boolean {
  const { file } = member.owner;
  const code = member.body ?? member.initializer ?? member.nameRange;
  return usesName(file, 'Date', code) || usesName(file, 'performance', code) || usesMember(file, 'random', code);
}

/** Whether this code, or what it calls, may look at the holder in which the result of `built` is stored. */
export function seesHolder(model: Model, built: CallExpr, range: Range): boolean {
  const holder = built.holder!;
  const isPrivate = holder.kind === 'name' && holder.binding?.fn !== undefined;
  return codeBehind(model, [range, built.file]).some(
    ([piece, file]) => (file === built.file || !isPrivate) && refersTo(file, holder, piece),
  );
}

/** `built` is the `new`. */
export function mayRunAhead(model: Model, wired: WiredClass, built: CallExpr, value: Expr, range: Range): boolean {
  if (seesHolder(model, built, range)) return false;
  if (isInert(model, value)) return true;

  const footprints = model.get(Footprints);
  const { touches } = footprints.ofClass(wired);
  const shared = codeBehind(model, [range, built.file])
    .flatMap(([piece, file]) => [...footprints.stateIn(file, piece)])
    .filter((each) => touches.has(each));
  return !readsChangeable({ touches: new Set(shared) }) && !footprints.codeOf(wired).some(readsTimeOrChance);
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
    ? model.hierarchy.lineage(wired).map((each): Piece => [each.facts, each.file])
    : [...(init ? [init] : []), ...assigned].map((each): Piece => [each, file]);
  return pieces.filter(([, declaringFile]) => model.project.isSource(declaringFile.path));
}
