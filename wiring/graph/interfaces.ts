// Interfaces, and the classes that say they implement them.
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import type { Binding, TypeFacts } from '../syntax/facts';

/** The interface, alias or class that a type names. */
export function declarationOf(model: Model, type: TypeFacts | undefined): Binding | undefined {
  const target = type?.kind === 'reference' ? model.symbols.of(type.name) : undefined;
  return target?.kind === 'binding' ? target.binding : undefined;
}

/** What a class, or an ancestor, says that it implements. */
export function interfacesOf(model: Model, wired: WiredClass): Binding[] {
  const types = [wired, ...model.hierarchy.ancestors(wired)].flatMap(({ facts }) => facts.implemented);
  return types.flatMap((type) => declarationOf(model, type) ?? []);
}

/** The classes that name the interface in their own `implements` clause. */
export function implementationsOf(model: Model, declared: Binding): WiredClass[] {
  const isIt = (type: TypeFacts): boolean =>
    type.kind === 'reference' &&
    'name' in type.name &&
    type.name.name === declared.name &&
    declarationOf(model, type) === declared;
  return model.classes().filter(({ facts }) => facts.implemented.some(isIt));
}
