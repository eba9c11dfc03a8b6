// Whether one object, built ahead of a service, could take the place of the one that the service makes.
import { instanceBehind } from '../../wiring/analysis/receivers';
import type { Model } from '../../wiring/model/model';
import { contains } from '../../wiring/source/text';
import type { CallExpr, Expr, MemberFacts } from '../../wiring/syntax/facts';
import { partsOf } from '../../wiring/syntax/ranges';
import { inProviderCallback, isFactoryProduct } from '../shared/factories';
import { Services } from '../shared/services';
import type { Kept } from './kept';

const MAX_DEPTH = 8;

export function couldBeInjected(model: Model, { value, field, member }: Kept, kept: Kept[]): boolean {
  if (value.kind !== 'call' && value.kind !== 'new') return false;
  if (inProviderCallback(value.fn) || isFactoryProduct(value) || needsItsMaker(model, value)) return false;
  if (member.kind !== 'method') return true;
  // A connection that is opened and dropped as the service runs is its state.
  const isReplaced = kept.some(
    (other) => other.field === field && other.member !== member && other.member.kind === 'method',
  );
  return !isReplaced && !isRunOnRequest(model, member, field);
}

/** A `reconnect()` that other services call. One that first reads the field makes its client only once. */
function isRunOnRequest(model: Model, { name, owner, accessibility, uses }: MemberFacts, field: string): boolean {
  if (accessibility === 'private' || uses.find((use) => use.name === field)?.kind === 'read') return false;
  const services = model.get(Services);
  return services.callsNamed(name).some(({ callee, fn }) => {
    const instance =
      callee.kind === 'member' && services.running(fn) ? instanceBehind(model, callee.object) : undefined;
    return instance?.kind === 'class' && instance.facts === owner;
  });
}

/** Whether it is given the service itself, the service's own objects or callbacks, or what a caller passed. */
function needsItsMaker(model: Model, call: CallExpr): boolean {
  const { owner, uses } = call.fn!.member!;
  const injected = model.get(Services).injectedParameters(model.classOf(owner));
  const any = (exprs: (Expr | undefined)[], depth: number): boolean =>
    depth < MAX_DEPTH && exprs.some((each) => each && isLocal(each, depth + 1));
  const isLocal = (expr: Expr, depth: number): boolean => {
    switch (expr.kind) {
      case 'this':
        return true;
      case 'function':
        return uses.some((use) => (use.kind === 'write' || use.kind === 'call') && contains(expr, use.start));
      case 'name': {
        const { binding } = expr;
        if (binding?.kind === 'parameter') return !injected.some(({ parameter }) => parameter!.binding === binding);
        return binding?.fn !== undefined && any([binding.init], depth);
      }
      case 'member':
        return expr.object.kind === 'this'
          ? owner.members.some(({ name, initializer }) => name === expr.name && initializer?.value.kind === 'new')
          : any([expr.object], depth);
      case 'index':
        return any([expr.object, expr.key], depth);
      case 'call':
      case 'new':
        return any([expr.callee, ...expr.args], depth);
      default:
        return any(expr.kind === 'concat' ? expr.parts : partsOf(expr), depth);
    }
  };
  return any(call.args, 0);
}
