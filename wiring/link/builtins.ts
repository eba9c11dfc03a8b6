import type { CallExpr, Expr } from '../syntax/facts';
import { type Symbols, type Target, globalName } from './symbols';
import { type Frame, UNKNOWN, type Value, optionsOf } from './values';

/** What the built-ins need of the evaluator that calls them. */
interface Evaluating {
  symbols: Symbols;
  value(expr: Expr, frame?: Frame): Value;
  ofTarget(target: Target): Value;
  items(list: Value): Value[];
  args(use: { call: CallExpr; frame?: Frame }): Value[];
  apply(fn: Value, args: Value[]): Value;
}

const SAME_ITEMS = new Set(['filter', 'slice', 'sort', 'toSorted', 'reverse']);
const ARRAY_METHODS = new Set([...SAME_ITEMS, 'concat', 'flat', 'map', 'flatMap']);

const arrayOf = (items: () => Value[]): Value => ({ kind: 'array', items });

/** The standard library's functions that provider lists and token tables are built with. */
export function callBuiltin(values: Evaluating, call: CallExpr, frame: Frame | undefined): Value | undefined {
  const { callee, name } = call;
  if (callee.kind !== 'member') return undefined;
  if (
    callee.object.kind === 'name' &&
    callee.object.name === 'Object' &&
    globalName(values.value(callee.object)) === 'Object'
  ) {
    return callObjectFunction(values, call, frame);
  }
  if (!ARRAY_METHODS.has(name)) return undefined;
  const receiver = values.value(callee.object, frame);
  if (!optionsOf(receiver).some((option) => option.kind === 'array')) return undefined;
  if (SAME_ITEMS.has(name)) return receiver;
  const flatten = (list: Value[]): Value[] => list.flatMap((item) => values.items(item));
  if (name === 'flat') return arrayOf(() => flatten(values.items(receiver)));
  if (name === 'concat') return arrayOf(() => flatten([receiver, ...values.args({ call, frame })]));
  return arrayOf(() => {
    const [mapper = UNKNOWN] = values.args({ call, frame });
    const mapped = values.items(receiver).map((item) => values.apply(mapper, [item]));
    return name === 'map' ? mapped : flatten(mapped);
  });
}

function callObjectFunction(values: Evaluating, call: CallExpr, frame: Frame | undefined): Value | undefined {
  const [first] = call.args;
  if (!first) return undefined;
  if (call.name === 'freeze' || call.name === 'seal') return values.value(first, frame);
  if (call.name === 'assign') {
    const entries = call.args.map((value) => ({ key: undefined, value, range: value }));
    return first.kind === 'object'
      ? { kind: 'object', expr: { ...first, entries }, frame }
      : values.value(first, frame);
  }
  if (call.name !== 'values') return undefined;
  return arrayOf(() => valuesOf(values, values.value(first, frame)));
}

function valuesOf(values: Evaluating, object: Value): Value[] {
  if (object.kind === 'object') {
    return object.expr.entries.map(({ key, value }) => (key ? values.value(value, object.frame) : UNKNOWN));
  }
  const names = object.kind === 'module' ? values.symbols.exportedNames(object.file) : undefined;
  if (object.kind !== 'module' || !names) return [UNKNOWN];
  return names.flatMap((name) => {
    const target = values.symbols.exported(object.file, name);
    return !target || (target.kind === 'binding' && target.binding.kind === 'type') ? [] : [values.ofTarget(target)];
  });
}
