// Registers the new service beside the class.
import { Graph } from '../../../wiring/graph/graph';
import { applyEdits, contains } from '../../../wiring/source/text';
import { type Node, treeOf } from '../../../wiring/syntax/tree';
import type { Draft } from '../../print/draft';
import type { FileEditor } from '../../print/file-editor';
import { appendUnderKey, insertBeside } from '../../print/literals';
import { statementAfter } from '../../print/statements';
import { textOf } from '../../print/trivia';
import { ClassReferences } from '../../../wiring/analysis/class-references';
import type { Listing } from './lists';
import type { Service } from './service';

export function writeListings(draft: Draft, service: Service): void {
  const { model } = draft;
  const { owner, listings, switched, container } = service.extraction;
  const { modules, objectKeys } = container.registering;
  const graph = model.get(Graph);
  const homes = graph.buildersOf(owner).map(({ injector }) => injector.key);
  const consumers = switched.map(({ point }) => point.owner);
  const isWantedOutside =
    consumers.some((each) => graph.asConsumers(each).some(({ injector }) => !homes.includes(injector.key))) ||
    consumers.some((each) =>
      model
        .get(ClassReferences)
        .to(each.facts.binding!)
        .some(
          ({ file, inType }) => !inType && model.isTest(file) && listings.every((listing) => listing.file !== file),
        ),
    );
  const done = new Set<Node | null | undefined>();
  for (const listing of listings) {
    const { file } = listing;
    const editor = draft.editorOf(file);
    const name = (): string => service.nameIn(editor);
    const add = (item: Node, text: () => string): void => {
      if (!done.has(item.parent)) insertBeside(editor, item, text());
      done.add(item.parent);
    };
    switch (listing.kind) {
      case 'provider':
        add(listing.item, () =>
          listing.scope
            ? `{ ${objectKeys!.provider}: ${name()}, useClass: ${name()}, scope: ${textOf(file, listing.scope)} }`
            : name(),
        );
        break;
      case 'export':
        if (isWantedOutside) add(listing.item, name);
        break;
      case 'double': {
        const isUsed = consumers.some(
          (each) =>
            file.exports.size > 0 ||
            model
              .get(ClassReferences)
              .valuesIn(file, each)
              .some(
                ({ start }) =>
                  !listings.some((other) => 'item' in other && other.file === file && contains(other.item, start)) &&
                  !isOnlyToken(treeOf(file).at({ start, end: start + 1 })),
              ),
        );
        const token = model
          .get(ClassReferences)
          .valuesIn(file, owner)
          .find(({ start }) => contains(listing.item, start))!;
        if (isUsed)
          add(listing.item, () => `{ ${objectKeys!.provider}: ${name()}, useExisting: ${textOf(file, token)} }`);
        break;
      }
      case 'holder':
        appendUnderKey(
          editor,
          listing.object,
          modules?.lists.providers ?? objectKeys!.lists[0],
          name(),
          (key) => key === modules?.lists.exports,
        );
        break;
      case 'call':
        editor.add(statementAfter(file, editor.style, listing.statement, registeringCall(editor, service, listing)));
    }
  }
}

/** `Quotes` in `{ provide: Quotes, useValue: fake }`. */
function isOnlyToken({ parent }: Node): boolean {
  return parent?.type === 'Property' && parent.key.type === 'Identifier' && parent.key.name === 'provide';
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
  // `container.register('orders', { useClass: Orders }, options)`
  const [token] = call.argRanges;
  const isToken = call.args[0].kind !== 'object';
  const namings = model
    .get(ClassReferences)
    .to(owner.facts.binding!)
    .filter((each) => each.file === file && contains(call, each.start) && !(isToken && contains(token, each.start)));
  const ids =
    call.args[0].kind === 'object'
      ? call.args[0].entries
          .filter(
            ({ key, range }) =>
              key?.kind === 'literal' && key.value === 'id' && !namings.some(({ start }) => start === range.start),
          )
          .map(({ range }) => range)
      : [token];
  return applyEdits(
    textOf(file, call),
    [...ids, ...namings].map(({ start, end }) => ({ start: start - call.start, end: end - call.start, text: name })),
  );
}
