// A service of the root injector cannot see what only a component or a route provides.
import type { LocalInjectors } from '../containers/description';
import { Graph } from '../graph/graph';
import { type Token, classToken } from '../link/tokens';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { type Range, contains } from '../source/text';
import type { Binding, FileFacts, ObjectExpr } from '../syntax/facts';
import { namesMember } from '../syntax/occurrences';
import { mayMention } from '../syntax/source-text';

/** A list of providers that makes an injector below the root. */
interface LocalList extends Range {
  file: FileFacts;
  /** As words for a message. */
  owner: string;
}

/** Where `consumer` is built by the root injector, and only injectors below it provide the token: one of those. */
export function onlyBelowRoot(model: Model, consumer: WiredClass, token: Token): string | undefined {
  const graph = model.get(Graph);
  const container = graph.containerOf(consumer);
  const locals = container?.localInjectors;
  if (!locals || !token.file || !model.project.isSource(token.file.path)) return undefined;
  const offered = graph.resolver.offered({ container, file: consumer.file }, token);
  if (offered.length === 0 || offered.some(({ isLoose }) => !isLoose)) return undefined;
  if (!locals.isInRoot(model, consumer) || !graph.isBuilt(consumer)) return undefined;
  // A library's users may provide it in the root.
  if (model.project.config.packageOf(token.file.path)?.isPublished) return undefined;
  if (listsWith(model, locals, classToken(consumer.facts))?.length !== 0) return undefined;
  return listsWith(model, locals, token)?.[0]?.owner;
}

/** The local lists that name a token. Undefined where it is also used in a way that may provide it elsewhere. */
function listsWith(model: Model, locals: LocalInjectors, token: Token): LocalList[] | undefined {
  const holder = token.site?.holder;
  const declared = token.class?.binding ?? (holder?.kind === 'name' ? holder.binding : undefined);
  if (!declared?.topLevel || (token.class && model.classOf(token.class).hasForeignDecorator)) return undefined;
  const found: LocalList[] = [];
  for (const file of model.project.allFacts()) {
    if (model.isTest(file) || !mayMention(file, declared.name)) continue;
    if (hasOtherName(file, declared)) return undefined;
    for (const { binding, inType, start } of file.references) {
      if (inType || (binding?.imported?.name ?? binding?.name) !== declared.name || isLookup(model, file, start))
        continue;
      const list = localLists(model, locals, file).find((each) => contains(each, start));
      if (!list) return undefined;
      found.push(list);
    }
  }
  return found;
}

/** `export { Draft as Text }`, `export default Draft`, or `module.Draft`. */
function hasOtherName(file: FileFacts, declared: Binding): boolean {
  const { name } = declared;
  const isRenamed = [...file.exports].some(
    ([exported, expr]) =>
      exported !== name && (expr.kind === 'class' ? expr.facts.name : 'name' in expr && expr.name) === name,
  );
  return isRenamed || namesMember(file, name);
}

/** Whether the name at this offset is what `inject(A)`, `@Inject(A)` or `injector.get(A)` asks for. */
function isLookup(model: Model, file: FileFacts, offset: number): boolean {
  return file.calls.some(
    (call) =>
      call.args[0]?.start === offset &&
      (model.decorators.injectFunctionOf(call) !== undefined ||
        model
          .containersInUse()
          .some(({ spelling, lookups }) => spelling.inject === call.name || lookups.methods.test(call.name))),
  );
}

function localLists(model: Model, locals: LocalInjectors, file: FileFacts): LocalList[] {
  const entry = ({ entries }: ObjectExpr, names: string[]): ObjectExpr['entries'] =>
    entries.filter(({ key }) => key?.kind === 'literal' && names.includes(String(key.value)));
  return file.objects.flatMap((object) => {
    const isDescribed = ({ marks }: WiredClass): boolean =>
      marks.some(
        ({ name, args: [options] }) =>
          locals.decorators.includes(name) && options?.kind === 'object' && options.expr === object,
      );
    const isRoute = entry(object, locals.routeKeys).length > 0;
    const owner = file.classes.map(model.classOf).find(isDescribed)?.name ?? (isRoute ? 'a route' : undefined);
    return owner ? entry(object, locals.lists).map(({ range }) => ({ ...range, file, owner })) : [];
  });
}
