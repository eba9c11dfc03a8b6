import type { InjectionPoint, WiredClass } from '../wiring/classes';
import { Graph } from '../wiring/graph/graph';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import type { Model } from '../wiring/model';
import type { Binding } from '../wiring/syntax/facts';
import { at, defineRule } from './rule';
import { declarationOf, interfacesOf, otherTokensFor } from './shared/abstractions';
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
        const abstraction = abstractionsOf(model, concrete, registration).find((each) => suffices(model, point, each));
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
function standsIn(model: Model, { consumer }: Dependency, registration: Registration): boolean {
  const token = registration.token!;
  const { status, registrations } = model.get(Graph).resolve(consumer, token);
  if (status !== 'found' || !registrations.includes(registration) || registration.many || registration.when)
    return false;
  const others = model
    .get(Registrations)
    .ofToken(token)
    .filter((each) => each !== registration && !model.isTest(each.origin));
  // A class that wraps another implementation of its own interface has to name that one.
  const isOwn = otherTokensFor(model, consumer).some((each) => each.token!.key === token.key);
  const isAlternative = ({ conditions, replaces }: Registration): boolean => replaces || conditions.length > 0;
  return (
    !isOwn &&
    others.every((each) => isAlternative(each) || !registrations.includes(each)) &&
    !model.get(Graph).isCollected(token)
  );
}

/** Whether the abstraction has every member that the class is seen to use. */
function suffices(model: Model, { owner, name }: InjectionPoint, abstraction: Binding): boolean {
  const body = owner.file.text.slice(owner.facts.body.start, owner.facts.body.end);
  const uses = body.matchAll(new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}\\s*[?!]?\\.\\s*([\\w$]+)`, 'g'));
  const members = membersOf(model, abstraction);
  return members.size > 0 && [...uses].every(([, member]) => members.has(member));
}

function membersOf(model: Model, abstraction: Binding): Set<string> {
  const names = new Set<string>();
  const declarations = new Set([abstraction]);
  for (const { init, declaredType } of declarations) {
    const wired = init?.kind === 'class' ? model.classOf(init.facts) : undefined;
    for (const { facts } of wired ? [wired, ...model.hierarchy.ancestors(wired)] : [])
      for (const { name } of facts.members) names.add(name);
    for (const { name, type } of declaredType?.type?.kind === 'object' ? declaredType.type.members : []) {
      const base = name ? undefined : declarationOf(model, type);
      if (base) declarations.add(base);
      else if (name) names.add(name);
    }
  }
  return names;
}
