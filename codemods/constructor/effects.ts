// Whether building a class, or evaluating an expression, can be noticed.
import { Construction } from '../../wiring/analysis/construction';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type { Expr, MemberFacts } from '../../wiring/syntax/facts';
import { usesThis } from '../../wiring/syntax/occurrences';
import { mockInputs } from './mock-makers';

export function hasEffects(model: Model, wired: WiredClass): boolean {
  return model.get(Construction).traceOf(wired).effects.length > 0;
}

/** A method that the container calls once it has built one of these classes. `hooks` are its names and decorators. */
export function hookAmong(model: Model, built: WiredClass[], hooks: string[]): MemberFacts | undefined {
  const isHook = ({ name, decorators }: MemberFacts): boolean =>
    hooks.includes(name) ||
    decorators.some(({ value }) => {
      const target = model.symbols.of(value.kind === 'call' ? value.callee : value);
      return target.kind === 'external' && hooks.includes(target.path);
    });
  return built
    .flatMap((each) => model.hierarchy.lineage(each))
    .flatMap(({ facts }) => facts.members)
    .find(isHook);
}

/** Whether it makes no difference if, and when, the expression is evaluated. */
export function isInert(model: Model, expr: Expr): boolean {
  switch (expr.kind) {
    case 'literal':
    case 'name':
      return true;
    case 'function':
      return !usesThis(expr.fn.file, expr);
    case 'member':
      return isInert(model, expr.object);
    case 'array':
      return expr.items.every((item) => isInert(model, item));
    case 'object':
      return expr.entries.every(({ key, value }) => (!key || isInert(model, key)) && isInert(model, value));
    case 'concat':
      return expr.parts.every((part) => isInert(model, part));
    case 'call':
      return mockInputs(model, expr)?.every((input) => isInert(model, input)) ?? false;
    case 'new': {
      const callee = model.values.value(expr.callee);
      const isQuiet =
        callee.kind === 'class'
          ? model.get(Construction).traceOf(model.classOf(callee.facts)).effects.length === 0 && !callee.facts.isAmbient
          : callee.kind === 'external' && !callee.module;
      return isQuiet && expr.args.every((arg) => isInert(model, arg));
    }
    default:
      return false;
  }
}
