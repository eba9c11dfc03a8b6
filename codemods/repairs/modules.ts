// Reads and extends the lists of a module.
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import { isPackageModule } from '../../wiring/graph/read-packages';
import type { Module } from '../../wiring/graph/visibility';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { Expr, ObjectExpr } from '../../wiring/syntax/facts';
import { valueUnder } from '../../wiring/syntax/objects';
import type { Draft } from '../print/draft';
import { appendUnderKey } from '../print/literals';
import type { Code } from '../print/portable';
import { classNamed, spellIn } from '../print/foreign-names';
import type { ModuleEntry } from './problem';

type ListName = 'imports' | 'providers' | 'hidden' | 'exports';

/** Where an item goes: into a list of this object, in place of `entry` or else at the end. */
export interface Destination {
  object: ObjectExpr | undefined;
  entry?: Range;
}

export function moduleAt(model: Model, key: string): Module | undefined {
  return model.get(Graph).resolver.visibility.modules.get(key);
}

/** The object in the module's own decorator. Its lists hold for every variant of the module. */
export function metadataOf({ facts, parts }: Module): ObjectExpr | undefined {
  const isInDecorator = ({ file, start }: ObjectExpr): boolean =>
    file === facts.file && facts.decorators.some((decorator) => contains(decorator, start));
  return parts.find(({ object }) => object && isInDecorator(object))?.object;
}

/** The object that lists what the module imports. For a package's module, that is its async options. */
export function importsHolderOf(module: Module): ObjectExpr | undefined {
  if (!isPackageModule(module.facts)) return metadataOf(module);
  const given = module.facts.packaged.call?.args.flatMap((each) => (each.kind === 'array' ? each.items : each)) ?? [];
  return given.length === 1 && given[0].kind === 'object' ? given[0] : undefined;
}

/** The items that are written in one of an object's lists. */
export function itemsUnder(object: ObjectExpr | undefined, name: string): Expr[] {
  const list = valueUnder(object, name);
  return list?.kind === 'array' ? list.items : [];
}

/** Not where it stands for several items, as in `...SHARED`, or hangs on a condition. */
export function isPlainEntry(model: Model, { container, object, entry }: ModuleEntry): boolean {
  const lists = Object.values(container.registering.modules!.lists);
  return (
    lists.some((name) => itemsUnder(object, name).includes(entry)) &&
    !['array', 'choice'].includes(model.values.value(entry).kind)
  );
}

/** Adds an item to a list, or puts it in the place of `replaced`. False where the list or the item cannot be written. */
export function addToList(
  draft: Draft,
  container: Container,
  object: ObjectExpr | undefined,
  name: ListName,
  item: Code | undefined,
  replaced?: Range,
): boolean {
  if (!object) return false;
  const { lists } = container.registering.modules!;
  const present = valueUnder(object, lists[name]);
  if (present && draft.model.values.value(present).kind !== 'array') return false;
  // A new list would hide the one that the class inherits.
  const inherits = object.file.classes.some(
    ({ base, decorators }) =>
      base?.kind === 'name' && isModule(draft.model, base) && decorators.some((each) => contains(each, object.start)),
  );
  if (!present && inherits) return false;
  const text = spellIn(draft, object.file, item);
  if (text === undefined) return false;
  const editor = draft.editorOf(object.file);
  // A new `imports` opens the object, and any other new list goes ahead of `exports`.
  const isLater = (key: string): boolean => name === 'imports' || key === lists.exports;
  if (!replaced) return appendUnderKey(editor, object, lists[name], text, isLater);
  editor.replace(replaced, text);
  return true;
}

function isModule(model: Model, expr: Expr): boolean {
  const facts = classNamed(model, expr);
  return facts !== undefined && model.containerOf(model.classOf(facts)) !== undefined;
}
