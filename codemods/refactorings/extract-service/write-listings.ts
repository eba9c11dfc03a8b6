// Registers the new service beside the class.
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { type Node, isType, keyOf, treeOf } from '../../../wiring/syntax/tree';
import type { Draft } from '../../print/draft';
import type { FileEditor } from '../../print/file-editor';
import { appendUnderKey, insertBeside } from '../../print/literals';
import { statementAfter } from '../../print/statements';
import { editedTextOf, textOf } from '../../print/trivia';
import type { Extraction } from './extraction';
import type { Listing } from './lists';
import type { Service } from './service';

export function writeListings(draft: Draft, service: Service): void {
  const { extraction } = service;
  const { modules, objectKeys } = extraction.container.registering;
  // A list that has the class twice gets the service once.
  const extended = new Set<Node | null | undefined>();
  for (const listing of extraction.listings) {
    const editor = draft.editorOf(listing.file);
    if (listing.kind === 'call') {
      editor.add(
        statementAfter(listing.file, editor.style, listing.statement, registeringCall(editor, service, listing)),
      );
    } else if (listing.kind === 'holder') {
      const key = modules?.lists.providers ?? objectKeys!.lists[0];
      appendUnderKey(editor, listing.object, key, service.nameIn(editor), (other) => other === modules?.lists.exports);
    } else if (!extended.has(listing.item.parent) && isNeeded(draft.model, extraction, listing)) {
      insertBeside(editor, listing.item, itemText(editor, service, listing));
      extended.add(listing.item.parent);
    }
  }
}

type ListItem = Extract<Listing, { item: Node }>;

function isNeeded(model: Model, extraction: Extraction, { kind, file }: ListItem): boolean {
  if (kind === 'provider') return true;
  return extraction.switched.some(({ point: { owner: consumer } }) =>
    kind === 'export'
      ? mayBeInOtherModule(model, extraction, consumer)
      : mayBeTestedIn(model, extraction, consumer, file),
  );
}

/** Another module builds the consumer, or a test that does not list the class and so may import its module. */
function mayBeInOtherModule(model: Model, { owner, listings }: Extraction, consumer: WiredClass): boolean {
  const graph = model.get(Graph);
  const injectors = graph.buildersOf(owner).map(({ injector }) => injector.key);
  if (graph.asConsumers(consumer).some(({ injector }) => !injectors.includes(injector.key))) return true;
  return model
    .get(ClassReferences)
    .ofClass(consumer)
    .some(({ file, inType }) => !inType && model.isTest(file) && listings.every((listing) => listing.file !== file));
}

/** The file serves other tests, or names the consumer other than in `{ provide: Quotes, useValue: fake }`. */
function mayBeTestedIn(
  model: Model,
  { listings, container }: Extraction,
  consumer: WiredClass,
  test: FileFacts,
): boolean {
  if (test.exports.size > 0) return true;
  const parents = model
    .get(ClassReferences)
    .valuesIn(test, consumer)
    .filter(({ start }) => !listings.some((each) => 'item' in each && each.file === test && contains(each.item, start)))
    .map(({ start }) => treeOf(test).at({ start, end: start + 1 }).parent);
  const isToken = (parent: Node | null | undefined): boolean =>
    isType(parent, 'Property') && keyOf(parent) === container.registering.objectKeys!.provider;
  // `module.get(Quotes)` then gives that double.
  const isFetch = (parent: Node | null | undefined): boolean =>
    isType(parent, 'CallExpression') && keyOf(parent.callee) === 'get';
  return parents.some((parent) => !isToken(parent) && !(isFetch(parent) && parents.some(isToken)));
}

function itemText(editor: FileEditor, service: Service, listing: ListItem): string {
  const { model, file } = editor;
  const { owner, container } = service.extraction;
  const name = service.nameIn(editor);
  const provider = (rest: string): string => `{ ${container.registering.objectKeys!.provider}: ${name}, ${rest} }`;
  if (listing.kind === 'provider' && listing.scope)
    return provider(`useClass: ${name}, scope: ${textOf(file, listing.scope)}`);
  if (listing.kind !== 'double') return name;
  const token = model
    .get(ClassReferences)
    .valuesIn(file, owner)
    .find(({ start }) => contains(listing.item, start))!;
  return provider(`useExisting: ${textOf(file, token)}`);
}

function registeringCall(editor: FileEditor, service: Service, { call, binder }: Listing & { kind: 'call' }): string {
  const { model, file } = editor;
  const { owner, container } = service.extraction;
  const { binding } = container.spelling;
  const name = service.nameIn(editor);
  // `rebind(Orders).toSelf()` has nothing to replace for the new service.
  const callee = binder
    ? textOf(file, binder)
    : textOf(file, call.callee).slice(0, -call.name.length) + call.name.replace(/^re/, '');
  const chained = call.next && binding?.toClass(callee, name, name, call, {});
  if (chained) return chained;
  // `container.register('orders', { useClass: Orders }, options)` or `Container.set({ id: 'orders', type: Orders })`
  const [first] = call.args;
  const tokens =
    first.kind === 'object'
      ? first.entries.flatMap(({ key, range }) =>
          key?.kind === 'literal' && key.value === container.extraction!.tokenKey ? range : [],
        )
      : [call.argRanges[0]];
  const namings = model
    .get(ClassReferences)
    .ofClass(owner)
    .filter((each) => each.file === file && !tokens.some((token) => contains(token, each.start)));
  return editedTextOf(
    file,
    call,
    [...tokens, ...namings].map((range) => ({ ...range, text: name })),
  );
}
