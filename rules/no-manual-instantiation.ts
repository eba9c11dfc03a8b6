import { partsOf } from '../wiring/syntax/ranges';
import type { WiredClass } from '../wiring/model/classes';
import { Graph } from '../wiring/graph/graph';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import type { Model } from '../wiring/model/model';
import type { CallExpr, Expr } from '../wiring/syntax/facts';
import { at, defineRule } from './rule';
import { inProviderCallback, isFactoryProduct, isKeptByFactory, isProvided, mayBe } from './shared/factories';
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
    unsetWithArguments:
      '`new` skips injection, so `{{field}}` stays undefined on this {{name}}, and the container does not know these arguments. Make `{{field}}` a constructor parameter, and pass it here.',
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
        const messageId = passesPlainArgument(model, made, call) ? 'unsetWithArguments' : 'unsetOutside';
        if (unset) yield { ...at(call), messageId, data: { name: made.name, field: unset.name } };
        continue;
      }
      const data = { owner: owner.name, name: made.name === owner.name ? call.name : made.name };
      const hasOwnArguments = passesPlainArgument(model, made, call);
      if (unset) {
        const messageId = hasOwnArguments ? 'unsetWithArguments' : 'unsetField';
        yield { ...at(call), messageId, data: { ...data, field: unset.name } };
      } else if (!hasOwnArguments && !call.args.some((arg) => isCallersData(arg, 0)) && canBeShared(model, made, call))
        yield { ...at(call), messageId: 'manual', data };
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

/** `new Cache(60)`: the constructor takes something that the container has no token for. */
function passesPlainArgument(model: Model, made: WiredClass, { args }: CallExpr): boolean {
  const parameters = model.hierarchy.lineage(made).find((each) => each.parameters)?.parameters ?? [];
  return parameters
    .slice(0, args.length)
    .some(
      ({ injected, request, otherDecorators, type }) =>
        request.unmanaged ||
        (injected
          ? request.optional
          : otherDecorators.length === 0 && model.types.runtimeType(type, false).kind === 'erased'),
    );
}

/** Whether the container's instance could take this one's place. Not so for a pipe, or for options that are filled in. */
function canBeShared(model: Model, made: WiredClass, call: CallExpr): boolean {
  const { holder, file, fn } = call;
  const chain = model.hierarchy.lineage(made);
  const isPipe = chain.some(
    ({ marks, facts }) =>
      marks.some(({ name }) => name === 'Pipe') ||
      facts.implemented.some(
        (type) => type.kind === 'reference' && 'name' in type.name && type.name.name === 'PipeTransform',
      ),
  );
  const members = chain.flatMap(({ facts }) => facts.members).filter(({ isStatic }) => !isStatic);
  const isData =
    members.some(({ kind, isReadonly, decorators }) => kind === 'field' && !isReadonly && decorators.length === 0) &&
    members.every((member) => !member.fn || member.kind === 'constructor') &&
    model.hierarchy.isFullyKnown(made);
  const member = fn!.member!;
  const field = holder?.kind === 'member' ? holder.name : !holder && member.kind === 'field' && member.name;
  const isIt = (object: Expr): boolean =>
    object.kind === 'name'
      ? holder?.kind === 'name' && object.binding === holder.binding
      : object.kind === 'member' && object.object.kind === 'this' && object.name === field;
  const isChanged =
    file.writes.some(({ object }) => isIt(object)) ||
    file.calls.some(({ name, args }) => name === 'assign' && args.length > 1 && isIt(args[0]));
  return !isPipe && !isData && !isChanged && !isKeptByFactory(call);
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
