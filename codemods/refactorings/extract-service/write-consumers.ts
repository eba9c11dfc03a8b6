// A consumer that uses only moved methods takes the new service, and its tests hand it the same doubles as before.
import { contains } from '../../../wiring/source/text';
import type { CallExpr } from '../../../wiring/syntax/facts';
import { usesName } from '../../../wiring/syntax/occurrences';
import { type Node, isType, treeOf, unwrapped } from '../../../wiring/syntax/tree';
import type { Draft } from '../../print/draft';
import type { FileEditor } from '../../print/file-editor';
import { deferred } from '../../print/forward-reference';
import { camelCase, freeName } from '../../print/names';
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { newCallsOf } from './callers';
import { type Consumption, variableReads } from './consumers';
import { Parts } from './parts';
import type { Service } from './service';

export function switchConsumer(draft: Draft, service: Service, { point, holders }: Consumption): void {
  const { model } = draft;
  const { owner, tokenExpr, parameter, request } = point;
  const { file, facts } = owner;
  const editor = draft.editorOf(file);
  const declarations = [point, ...holders.flatMap(({ members }) => members)];
  const namings = model
    .get(ClassReferences)
    .to(service.extraction.owner.facts.binding!)
    .filter((each) => each.file === file && declarations.some((range) => contains(range, each.start)));
  // `@inject(TYPES.Orders) orders: Orders`
  const hasOtherToken = tokenExpr && request.token?.class !== service.extraction.owner.facts;
  for (const range of namings)
    if (!hasOtherToken || !contains(tokenExpr, range.start)) editor.replace(range, service.nameIn(editor));
  if (hasOtherToken) {
    const { container } = service.extraction;
    const name = service.nameIn(editor);
    // The new service may be in the same cycle. Where it is not, the wrapper is dropped later.
    const lazy = request.forward && container.forwardCycles ? deferred(container, file, [name]) : undefined;
    editor.replace(tokenExpr, lazy ? editor.imports.spell(lazy) : container.spelling.classArgument(name));
  }

  const taken = model.hierarchy
    .lineage(owner)
    .flatMap((each) => model.get(Parts).of(each))
    .filter((part) => !holders.includes(part))
    .map(({ name }) => name);
  const newName = freeName(
    camelCase(service.name),
    'own',
    (name) => !taken.includes(name) && !(facts.ctor && usesName(file, name, facts.ctor)),
  );
  const tree = treeOf(file);
  const isRenamed = holders.every(
    ({ name }) =>
      !model.hierarchy.ancestors(owner).some((base) =>
        model
          .get(Parts)
          .of(base)
          .some((part) => part.name === name),
      ),
  );
  for (const { name, members, point: own } of isRenamed ? holders : []) {
    // `_orders` and `#orders` keep their mark.
    const text = /^[_#]*/.exec(name)![0] + newName;
    const uses =
      own && parameter && !parameter.isProperty
        ? []
        : facts.members.flatMap((member) => member.uses).filter((use) => use.name === name && use.kind !== 'effect');
    const properties = uses
      .map((use) => tree.at(use))
      .flatMap((node) => (isType(node, 'MemberExpression') ? node.property : []));
    const places = [own?.nameRange ?? members[0].nameRange, ...new Set(properties), ...(own ? variableReads(own) : [])];
    for (const place of places)
      editor.replace(
        place,
        isType(place as Node, 'Literal') ? `${editor.style.quote}${text}${editor.style.quote}` : text,
      );
  }
  if (parameter)
    for (const call of newCallsOf(model, owner))
      retypeArgument(draft.editorOf(call.file), service, call, owner.parameters!.indexOf(point));
}

/** The double has the moved methods, and only its type is in the way. */
function retypeArgument(editor: FileEditor, service: Service, call: CallExpr, index: number): void {
  const { model, file } = editor;
  const arg = call.args.at(index);
  if (!arg) return;
  const type = arg.cast ?? (arg.kind === 'name' ? (arg.binding?.annotation ?? arg.binding?.init?.cast) : undefined);
  if (arg.kind === 'literal' || (type?.kind === 'keyword' && ['any', 'never'].includes(type.name))) return;
  const range = call.argRanges[index];
  const node = treeOf(file).at(range);
  const stated =
    isType(node, 'TSAsExpression') && isType(node.expression, 'TSAsExpression')
      ? node.typeAnnotation
      : arg.kind === 'call' && !arg.cast
        ? arg.typeArgs[0]
        : undefined;
  const naming =
    stated &&
    model
      .get(ClassReferences)
      .to(service.extraction.owner.facts.binding!)
      .find((each) => each.file === file && each.start === stated.start && each.end === stated.end);
  const name = service.nameIn(editor, service.name, model.project.config.tsconfigs.forFile(file.path).marksTypeImports);
  if (naming && (arg.kind !== 'call' || arg.args.length === 0 || arg.cast)) return editor.replace(naming, name);
  const isLoose =
    isType(
      unwrapped(node),
      'ConditionalExpression',
      'LogicalExpression',
      'ArrowFunctionExpression',
      'AssignmentExpression',
    ) && unwrapped(node) === node;
  if (isLoose) editor.insert(range.start, '(');
  editor.insert(range.end, `${isLoose ? ')' : ''} as unknown as ${name}`);
}
