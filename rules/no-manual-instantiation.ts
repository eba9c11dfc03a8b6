import { partsOf } from '../wiring/syntax/ranges';
import type { WiredClass } from '../wiring/model/classes';
import { Graph } from '../wiring/graph/graph';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import type { Model } from '../wiring/model/model';
import type { CallExpr, Expr } from '../wiring/syntax/facts';
import { at, defineRule } from './rule';
import { inProviderCallback, isFactoryProduct, isProvided, mayBe } from './shared/factories';
import { Services, classMadeBy } from './shared/services';
import { unsetFields } from './shared/unset-fields';

const MAX_DEPTH = 6;

export const noManualInstantiation = defineRule({
  name: 'no-manual-instantiation',
  description: 'Disallow `new` of a managed class inside a service',
  type: 'suggestion',
  recommended: 'warn',
  messages: {
    manual:
      '{{owner}} builds its own {{name}}, a class that is written for the container. This instance has no scope or lifecycle hooks, and a test cannot replace it. Let the container provide {{name}}, or a factory for it.',
    unsetField:
      '`new` skips injection, so `{{field}}` stays undefined on this {{name}}. Inject {{name}} into {{owner}}, or a factory for it.',
    unsetOutside: '`new` skips injection, so `{{field}}` stays undefined on this {{name}}. Get it from the container.',
  },
  *check(model, file) {
    const services = model.get(Services);
    for (const call of file.calls) {
      const owner = call.kind === 'new' ? services.running(call.fn) : undefined;
      const made = model.isTest(file) ? undefined : classMadeBy(model, call);
      if (!made || made === owner || !isManaged(model, made)) continue;
      if (inProviderCallback(call.fn) || isProvided(file, call) || isFactoryProduct(call)) continue;
      if (call.fn?.member && isFallback(call)) continue;
      const [unset] = unsetFields(model, made);
      if (!owner) {
        if (unset) yield { ...at(call), messageId: 'unsetOutside', data: { name: made.name, field: unset.name } };
        continue;
      }
      const data = { owner: owner.name, name: made.name };
      if (unset) yield { ...at(call), messageId: 'unsetField', data: { ...data, field: unset.name } };
      else if (!call.args.some((arg) => isCallersData(arg, 0))) yield { ...at(call), messageId: 'manual', data };
    }
  },
});

function isManaged(model: Model, wired: WiredClass): boolean {
  const services = model.get(Services);
  const container = services.containerOf(wired);
  if (!container || wired.marking.role === 'self-injecting') return false;
  // A marker alone says little. With dependencies of its own, the class is meant for the container.
  const graph = model.get(Graph);
  const isFactory = ({ kind, origin, token }: Registration): boolean =>
    kind === 'factory' && token?.class === wired.facts && !model.isTest(origin);
  return (
    services.isRegistered(wired) ||
    (wired.marking.managed === true && model.get(Registrations).ofClass(wired).some(isFactory)) ||
    (graph.isBuilt(wired) && graph.dependenciesOf(wired).some((point) => point.injected || point.request.token))
  );
}

/** The default of a dependency: `store = new MemoryStore()` on an injection point, or `store ?? new MemoryStore()`. */
function isFallback(call: CallExpr): boolean {
  const { member, parameters } = call.fn!;
  const holdsIt = (value: Expr | undefined): boolean =>
    value === call || (value !== undefined && partsOf(value).some(holdsIt));
  if (parameters.some(({ initializer }) => holdsIt(initializer?.value))) return true;
  if (member!.decorators.length > 0 && holdsIt(member!.initializer?.value)) return true;
  const values = [member!.initializer, ...call.file.writes.map((write) => write.value)];
  return values.some(
    (each) =>
      each?.value.kind === 'choice' &&
      each.value.options[0].kind !== 'new' &&
      mayBe(each.value, call) &&
      member!.kind !== 'method',
  );
}

/** Whether an argument differs from call to call, so that no injected instance could stand in. */
function isCallersData(expr: Expr, depth: number): boolean {
  const any = (exprs: (Expr | undefined)[]): boolean => exprs.some((each) => each && isCallersData(each, depth + 1));
  if (depth > MAX_DEPTH) return true;
  switch (expr.kind) {
    case 'name': {
      const { binding } = expr;
      if (!binding?.fn) return false;
      if (binding.kind === 'parameter') return binding.fn !== binding.fn.member?.owner.ctor?.fn;
      return !binding.init || binding.assigned !== undefined || any([binding.init]);
    }
    case 'member':
      return expr.object.kind !== 'this' && any([expr.object]);
    case 'call':
    case 'new':
      return any([expr.callee, ...expr.args]);
    case 'object':
    case 'array':
    case 'choice':
    case 'spread':
      return any(partsOf(expr));
    case 'concat':
      return any(expr.parts);
    default:
      return expr.kind !== 'literal';
  }
}
