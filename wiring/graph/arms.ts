// What a module lists under each outcome of a condition, as in `imports: [useSql ? SqlModule : MemoryModule]`.
import type { Container } from '../containers/description';
import { itemsOf } from '../link/lists';
import { classKey } from '../link/tokens';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import { type Range, anyContains } from '../source/text';
import type { Expr, FileFacts } from '../syntax/facts';
import { finalValueUnder } from '../syntax/objects';
import { referencesIn } from '../syntax/ranges';
import { treeOf } from '../syntax/tree';
import { tokenIn } from './needs';
import type { ModulePart } from './read-modules';
import type { FileRange } from './sites';

export interface Arm {
  test: FileRange;
  outcome: boolean;
  whole: ModulePart;
  /** The same description, without what only the other arm lists. */
  part: ModulePart;
}

export function armsOf(model: Model, container: Container, whole: ModulePart): Arm[] {
  const { object, module } = whole;
  // In a function, the caller's arguments may settle the condition.
  if (!object || object.file !== module.file || !anyContains(module.decorators, object.start)) return [];
  const { lists, dynamicKey } = container.registering.modules!;
  const moduleKey = (value: Value): string | undefined => {
    const named = value.kind === 'object' ? model.values.member(value, dynamicKey) : value;
    return named.kind === 'class' ? classKey(named.facts) : undefined;
  };
  const tokenKey = (value: Value): string | undefined =>
    tokenIn(model, container, container.registering.provider!(model, value).token)?.key;
  const armsIn = (list: string, keyOf: typeof tokenKey, drop: (keys: string[]) => Partial<ModulePart>): Arm[] =>
    choicesIn(model, object.file, finalValueUnder(object, list)).flatMap(({ test, whenTrue, whenFalse }) => {
      const keys = [whenTrue, whenFalse].map((expr) =>
        itemsOf(model.values, model.values.value(expr)).flatMap((value) => keyOf(value) ?? []),
      );
      return keys.flatMap((own, index) => {
        const absent = keys[1 - index].filter((key) => !own.includes(key));
        return absent.length > 0 ? [{ test, outcome: index === 0, whole, part: { ...whole, ...drop(absent) } }] : [];
      });
    });
  return [
    ...armsIn(lists.imports, moduleKey, (keys) => ({
      imports: without(whole.imports, keys, (each) => each.isConditional && each.module && classKey(each.module)),
    })),
    ...armsIn(lists.providers, tokenKey, (keys) => ({
      registrations: without(whole.registrations, keys, (each) => each.conditions === 'unknown' && each.token?.key),
    })),
  ];
}

/** Takes out one item for each key, since another entry may list the same. */
function without<T>(items: T[], keys: string[], keyOf: (item: T) => unknown): T[] {
  const left = [...items];
  for (const key of keys) {
    const index = left.findIndex((item) => keyOf(item) === key);
    if (index >= 0) left.splice(index, 1);
  }
  return left;
}

interface Choice {
  test: Arm['test'];
  whenTrue: Expr;
  whenFalse: Expr;
}

function choicesIn(model: Model, file: FileFacts, expr: Expr | undefined, seen = new Set<Expr>()): Choice[] {
  if (!expr || seen.has(expr)) return [];
  seen.add(expr);
  if (expr.kind === 'array') return expr.items.flatMap((item) => choicesIn(model, file, item, seen));
  if (expr.kind === 'spread') return choicesIn(model, file, expr.value, seen);
  if (expr.kind === 'name') {
    const target = model.symbols.of(expr);
    const isConstant = target.kind === 'binding' && !target.binding.assigned && target.binding.topLevel;
    return isConstant ? choicesIn(model, target.binding.file, target.binding.init, seen) : [];
  }
  const node = expr.kind === 'choice' && treeOf(file).at(expr);
  if (!node || node.type !== 'ConditionalExpression' || !mayVary(model, file, node.test)) return [];
  const [whenTrue, whenFalse] = expr.options;
  return [{ test: { file, start: node.test.start, end: node.test.end }, whenTrue, whenFalse }];
}

/** Whether the code reads the environment, itself or through the project's constants and functions. */
function mayVary(model: Model, file: FileFacts, code: Range, seen = new Set<Range>()): boolean {
  if (seen.has(code)) return false;
  seen.add(code);
  return referencesIn(file, code).some(({ name, binding, member, inType }) => {
    if (!binding || inType) return name === 'process';
    const target = model.symbols.ofBinding(binding);
    const value = model.values.ofTarget(target);
    if ((member ? model.values.member(value, member) : value).kind === 'literal') return false;
    // `export default registerAs('db', () => ({ ... }))`
    if (target.kind === 'expr') return 'file' in target.expr && mayVary(model, target.expr.file, target.expr, seen);
    return (
      target.kind === 'binding' &&
      target.binding.statements?.some((each) => mayVary(model, target.binding.file, each, seen))
    );
  });
}
