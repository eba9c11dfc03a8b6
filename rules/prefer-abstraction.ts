import type { InjectionPoint, WiredClass } from '../wiring/model/classes';
import { Graph } from '../wiring/graph/graph';
import { interfacesOf } from '../wiring/graph/interfaces';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import type { Token } from '../wiring/link/tokens';
import type { Model } from '../wiring/model/model';
import type { Binding, FileFacts } from '../wiring/syntax/facts';
import { hasWord } from '../wiring/syntax/source-text';
import { type Node, accessOn, isType, keyOf, treeOf, wrapped } from '../wiring/syntax/tree';
import { at, defineRule } from './rule';
import { offeredTo, otherTokensFor } from './shared/abstractions';
import { type Dependency, nameOf, pointsIn } from './shared/consumers';

export const preferAbstraction = defineRule({
  name: 'prefer-abstraction',
  description: "Require the interface's token where a concrete class is also provided under one",
  type: 'suggestion',
  recommended: 'off',
  messages: {
    concrete:
      '`{{name}}` asks for the concrete {{concrete}}, so it is left out when {{token}} is given another implementation. Inject {{token}}, typed as {{abstraction}}.',
  },
  *check(model, file) {
    if (model.isTest(file)) return;
    for (const [point, [dependency]] of pointsIn(model, file)) {
      const facts = dependency.request.token?.class;
      if (!facts || facts.isAbstract || !model.project.isSource(facts.file.path)) continue;
      const concrete = model.classOf(facts);
      for (const registration of otherTokensFor(model, concrete)) {
        const abstraction = abstractionsOf(model, concrete, registration).find(
          (each) => isInReach(model, file, concrete, each) && suffices(model, point, each),
        );
        if (!abstraction || !standsIn(model, dependency, registration)) continue;
        const data = {
          name: point.name,
          concrete: concrete.name,
          token: nameOf(registration.token!),
          abstraction: abstraction.name,
        };
        yield { ...at(point.nameRange), messageId: 'concrete', data };
        break;
      }
    }
  },
});

/** The types that a token may stand for. */
function abstractionsOf(model: Model, concrete: WiredClass, { token }: Registration): Binding[] {
  if (token!.class) return token!.class.isAbstract && token!.class.binding ? [token!.class.binding] : [];
  const holder = token!.site?.holder;
  const namesake = holder?.kind === 'name' && holder.binding?.declaredType ? holder.binding : undefined;
  return namesake ? [namesake] : interfacesOf(model, concrete).filter(({ file }) => model.project.isSource(file.path));
}

/** Whether asking for the token gives this consumer the same thing. One of a list of plug-ins does not. */
function standsIn(model: Model, { consumer, request }: Dependency, registration: Registration): boolean {
  const graph = model.get(Graph);
  const token = registration.token!;
  if (registration.many || registration.when || graph.isCollected(token)) return false;
  const registrations = offeredTo(model, consumer, token);
  const isAlternative = (each: Registration): boolean =>
    each === registration || (each.conditions.length > 0 && !each.replaces);
  if (!registrations.includes(registration) || !registrations.every(isAlternative)) return false;
  const isImplementation = (wired: WiredClass): boolean =>
    otherTokensFor(model, wired).some((each) => each.token!.key === token.key);
  const isRival = (other: Token | undefined): boolean =>
    other !== undefined &&
    other.key !== request.token!.key &&
    (other.key === token.key || (other.class !== undefined && isImplementation(model.classOf(other.class))));
  // A class that wraps an implementation of its own interface, or takes a second one, has to name which it means.
  if (isImplementation(consumer) || graph.injectionsOf(consumer).some((each) => isRival(each.request.token)))
    return false;
  return model
    .get(Registrations)
    .ofToken(token)
    .every(({ replaces, origin }) => !replaces || model.isTest(origin));
}

/** A token from a third package may be one that the consumer cannot import. */
function isInReach(model: Model, file: FileFacts, concrete: WiredClass, abstraction: Binding): boolean {
  const packageOf = (each: FileFacts): unknown => model.project.config.packageOf(each.path);
  const [own, theirs] = [packageOf(file), packageOf(abstraction.file)];
  return theirs === own || theirs === packageOf(concrete.file);
}

/** Whether the class and its subclasses use only the abstraction's members, and never hand the object on. */
function suffices(model: Model, { owner, name, member, parameter }: InjectionPoint, abstraction: Binding): boolean {
  const members = membersOf(model, abstraction);
  if (members.size === 0 || (parameter ?? member).isOverride) return false;
  const fields = new Set([name]);
  const taken: (string | undefined)[] = [];
  if (parameter && hasWord(owner.file, name, { start: parameter.end, end: member.end })) {
    const tree = treeOf(owner.file);
    const variable = tree.variableOf(tree.at(parameter.nameRange));
    if (!variable) return false;
    for (const read of tree.readsOf(variable)) {
      const field = fieldGiven(read);
      if (field) fields.add(field);
      else taken.push(accessOn(read)?.name);
    }
  }
  for (const { facts } of model.hierarchy.withDescendants(owner))
    for (const use of facts.members.flatMap(({ uses }) => uses))
      if (fields.has(use.name) && (use.kind === 'read' || use.kind === 'call')) taken.push(use.member);
  return taken.every((each) => each !== undefined && members.has(each));
}

/** `store` for the `value` of `this.store = value`. */
function fieldGiven(value: Node): string | undefined {
  const { parent } = wrapped(value);
  const target = isType(parent, 'AssignmentExpression') ? parent.left : undefined;
  return isType(target, 'MemberExpression') && target.object.type === 'ThisExpression' ? keyOf(target) : undefined;
}

function membersOf(model: Model, abstraction: Binding): Set<string> {
  const names = new Set<string>();
  const declarations = new Set([abstraction]);
  for (const { init, declaredType } of declarations) {
    const wired = init?.kind === 'class' ? model.classOf(init.facts) : undefined;
    for (const { facts } of wired ? model.hierarchy.lineage(wired) : [])
      for (const { name } of facts.members) names.add(name);
    for (const { name, type } of declaredType?.type?.kind === 'object' ? declaredType.type.members : []) {
      const base = name ? undefined : model.symbols.ofType(type);
      if (base) declarations.add(base);
      else if (name) names.add(name);
    }
  }
  return names;
}
