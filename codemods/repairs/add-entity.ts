// A repository or model is injected for an entity that the module's `forFeature([...])` leaves out.
import type { Supplier } from '../../wiring/containers/companions';
import type { Module } from '../../wiring/graph/visibility';
import type { Model } from '../../wiring/model/model';
import type { CallExpr, ObjectExpr } from '../../wiring/syntax/facts';
import type { Draft } from '../print/draft';
import { appendItem } from '../print/literals';
import type { Code } from '../print/portable';
import { classCode, classNamed, mayBeLate, spellIn } from '../print/foreign-names';
import { importsHolderOf, itemsUnder } from './modules';
import { homeOf } from './package-home';
import { addImport, argumentsIn, callOf } from './package-module';
import type { Unresolved } from './problem';

/** Into the module's list for the same connection, or else a new one. */
export function addEntity(draft: Draft, problem: Unresolved, consumer: Module, supplier: Supplier): string | undefined {
  const { model } = draft;
  const { container, token } = problem;
  const module = homeOf(model, consumer, supplier);
  const { entry, args = '' } = supplier;
  const object = importsHolderOf(module);
  const item = object && itemFor(model, entry!, object);
  if (!item) return undefined;
  const name = `${supplier.module}.${supplier.method}()`;
  // `, 'reports'` in `[Book], 'reports'`.
  const connection = args.slice(args.lastIndexOf(']') + 1);
  const written = itemsUnder(object, container.registering.modules!.lists.imports);
  const list = module.imports
    .flatMap((each) => (each.module?.name === name && callOf(each.module)) || [])
    .find((call) => written.includes(call) && connectionOf(model, call) === connection)?.args[0];
  const done = `Add ${entry!.name} to ${name} in ${module.facts.name}`;
  if (list?.kind !== 'array') {
    const given = ['[', ...item, ']', ...argumentsIn(draft, object.file, token, connection)];
    return addImport(draft, problem, module, supplier, given) && done;
  }
  const text = spellIn(draft, object.file, item);
  return text !== undefined && appendItem(draft.editorOf(object.file), list, text) ? done : undefined;
}

/** `Book`, or `{ name: Book.name, schema: BookSchema }` where the project makes one schema from such a class. */
function itemFor(model: Model, entry: NonNullable<Supplier['entry']>, place: ObjectExpr): Code | undefined {
  if (entry.class) return mayBeLate(model, entry.class, place) ? undefined : classCode(entry.class);
  const items = model.project.allFacts().flatMap((file) =>
    [...file.bindings.values()].flatMap((binding): Code[] => {
      const { init, name } = binding;
      const given = init?.kind === 'call' && init.name === entry.schemaMaker ? init.args[0] : undefined;
      const facts = given && !model.isTest(file) ? classNamed(model, given) : undefined;
      const entity = facts?.name === entry.name && !mayBeLate(model, facts, place) && classCode(facts);
      return entity
        ? [['{ name: ', ...entity, '.name, schema: ', { kind: 'name', file, name, binding, isValue: true }, ' }']]
        : [];
    }),
  );
  return items.length === 1 ? items[0] : undefined;
}

/** The arguments after the list, as a supplier spells them. */
function connectionOf({ values }: Model, { args }: CallExpr): string {
  const given = args.slice(1).map((each) => values.value(each));
  return given.map((value) => (value.kind === 'literal' ? `, '${value.value}'` : ', ...')).join('');
}
