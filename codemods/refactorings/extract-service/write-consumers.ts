// A consumer that uses only moved methods takes the new service, and its tests hand it the same doubles as before.
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { type Range, contains, sameRange } from '../../../wiring/source/text';
import type { CallExpr, Expr } from '../../../wiring/syntax/facts';
import { usesName } from '../../../wiring/syntax/occurrences';
import { type Node, isType, treeOf } from '../../../wiring/syntax/tree';
import type { Draft } from '../../print/draft';
import type { FileEditor } from '../../print/file-editor';
import { deferred } from '../../print/forward-reference';
import { newCallsOf } from './callers';
import { type Consumption, variableReads } from './consumers';
import { Parts, accessesIn, isOnThis, namesInLineage } from './parts';
import type { Service } from './service';

export function switchConsumer(draft: Draft, service: Service, consumption: Consumption): void {
  const { point } = consumption;
  const { owner: consumer } = point;
  const editor = draft.editorOf(consumer.file);
  replaceTypeAndToken(editor, service, consumption);
  renameHolders(editor, service, consumption);
  if (point.parameter)
    for (const call of newCallsOf(draft.model, consumer))
      retypeArgument(draft.editorOf(call.file), service, call, consumer.parameters!.indexOf(point));
}

function replaceTypeAndToken(editor: FileEditor, service: Service, { point, holders }: Consumption): void {
  const { model, file } = editor;
  const { owner, container } = service.extraction;
  const declarations = [point, ...holders.flatMap(({ members }) => members)];
  const namings = model
    .get(ClassReferences)
    .ofClass(owner)
    .filter((each) => each.file === file && declarations.some((range) => contains(range, each.start)));
  // `@inject(TYPES.Orders) orders: Orders`
  const otherToken = point.request.token?.class === owner.facts ? undefined : point.tokenExpr;
  for (const naming of namings)
    if (!otherToken || !contains(otherToken, naming.start)) editor.replace(naming, service.nameIn(editor));
  if (!otherToken) return;
  const name = service.nameIn(editor);
  // The new service may be in the same cycle. Where it is not, the wrapper is dropped later.
  const lazy = point.request.forward && container.forwardCycles ? deferred(container, file, [name]) : undefined;
  editor.replace(otherToken, lazy ? editor.imports.spell(lazy) : container.spelling.classArgument(name));
}

/** `orders` becomes `totals`, unless a base has a member of that name too. */
function renameHolders(editor: FileEditor, service: Service, { point, holders }: Consumption): void {
  const { model, file, style } = editor;
  const { owner: consumer } = point;
  const { ctor, members } = consumer.facts;
  const inherited = model.hierarchy.ancestors(consumer).flatMap((base) => model.get(Parts).of(base));
  if (holders.some(({ name }) => inherited.some((part) => part.name === name))) return;
  const taken = namesInLineage(model, consumer, holders);
  const newName = service.holderName((name) => !taken.includes(name) && !(ctor && usesName(file, name, ctor)));
  for (const holder of holders) {
    // `_orders` and `#orders` keep their mark.
    const text = /^[_#]*/.exec(holder.name)![0] + newName;
    editor.replace((holder.point ?? holder.members[0]).nameRange, text);
    for (const read of holder.point ? variableReads(holder.point) : []) editor.replace(read, text);
    const uses = isOnThis(holder) ? accessesIn(members).filter(({ name }) => name === holder.name) : [];
    for (const node of new Set(uses.map((use) => treeOf(file).at(use))))
      if (isType(node, 'MemberExpression'))
        editor.replace(node.property, isType(node.property, 'Literal') ? style.quote + text + style.quote : text);
  }
}

/** The double has the moved methods, and only its type is in the way. */
function retypeArgument(editor: FileEditor, service: Service, call: CallExpr, index: number): void {
  const { model, file } = editor;
  const arg = call.args.at(index);
  if (!arg || fitsAnyType(arg)) return;
  const range = call.argRanges[index];
  const node = treeOf(file).at(range);
  const name = service.nameIn(editor, service.name, model.project.config.tsconfigs.forFile(file.path).marksTypeImports);
  const stated = statedTypeOf(arg, node);
  const namings = model.get(ClassReferences).ofClass(service.extraction.owner);
  if (stated && namings.some((each) => each.file === file && sameRange(each, stated)))
    return editor.replace(stated, name);
  const needsBrackets = isType(
    node,
    'ConditionalExpression',
    'LogicalExpression',
    'ArrowFunctionExpression',
    'AssignmentExpression',
  );
  if (needsBrackets) editor.insert(range.start, '(');
  editor.insert(range.end, `${needsBrackets ? ')' : ''} as unknown as ${name}`);
}

/** `null`, `fake as any`, or a variable of type `any`. */
function fitsAnyType(arg: Expr): boolean {
  const type = arg.cast ?? (arg.kind === 'name' ? (arg.binding?.annotation ?? arg.binding?.init?.cast) : undefined);
  return arg.kind === 'literal' || (type?.kind === 'keyword' && ['any', 'never'].includes(type.name));
}

/** `Orders` in `fake as unknown as Orders` and in `mock<Orders>()`, where any other type would do as well. */
function statedTypeOf(arg: Expr, node: Node): Range | undefined {
  if (isType(node, 'TSAsExpression') && isType(node.expression, 'TSAsExpression')) return node.typeAnnotation;
  return arg.kind === 'call' && !arg.cast && arg.args.length === 0 ? arg.typeArgs[0] : undefined;
}
