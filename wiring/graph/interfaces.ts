// Interfaces, and the classes that say they implement them.
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import type { Binding, TypeFacts } from '../syntax/facts';

/** What a class, or an ancestor, says that it implements. */
export function interfacesOf(model: Model, wired: WiredClass): Binding[] {
  const types = model.hierarchy.lineage(wired).flatMap(({ facts }) => facts.implemented);
  return types.flatMap((type) => model.symbols.ofType(type) ?? []);
}

/** The classes that name the interface in their own `implements` clause. */
export function implementationsOf(model: Model, declared: Binding): WiredClass[] {
  const isIt = (type: TypeFacts): boolean =>
    type.kind === 'reference' &&
    'name' in type.name &&
    type.name.name === declared.name &&
    model.symbols.ofType(type) === declared;
  return model.classes().filter(({ facts }) => facts.implemented.some(isIt));
}
