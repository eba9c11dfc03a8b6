// Takes the dependencies out, with their arguments and the variables that only fed those.
import type { FileRange } from '../../../wiring/graph/sites';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { CallExpr, Expr, FileFacts } from '../../../wiring/syntax/facts';
import { type Node, isType, treeOf } from '../../../wiring/syntax/tree';
import { groupBy } from '../../../wiring/util/collections';
import { isInert } from '../../constructor/effects';
import type { Draft } from '../../print/draft';
import type { FileEditor } from '../../print/file-editor';
import { argumentList, parameterList, reviseList } from '../../print/list-removal';
import { editMembers } from '../../print/members';
import { removeStatement } from '../../print/statements';
import { Constructors } from './constructors';
import type { Removal } from './removal';

const inFile = (file: FileFacts, { start, end }: Range): FileRange => ({ file, start, end });

const isWithin = (ranges: FileRange[], file: FileFacts, { start }: Range): boolean =>
  ranges.some((range) => range.file === file && contains(range, start));

function argumentsIn(removals: Removal[]): FileRange[] {
  return removals.flatMap(({ args }) => args.map(({ call, index }) => inFile(call.file, call.argRanges[index])));
}

/** All the code that goes. */
export function removedCode(model: Model, removals: Removal[]): FileRange[] {
  const declared = removals
    .flatMap(({ declarations }) => declarations)
    .flatMap(({ point, field }) => [point, field ?? point].map((range) => inFile(point.owner.file, range)));
  return [...declared, ...argumentsIn(removals), ...leftovers(model, removals)];
}

/** The statements that declare and fill a variable which only the removed arguments read: `const audit = { ... };`. */
function leftovers(model: Model, removals: Removal[]): FileRange[] {
  const removed = argumentsIn(removals);
  const statements = new Map<Node, FileFacts>();
  for (const { call, index } of removals.flatMap(({ args }) => args)) {
    const { file } = call;
    const arg = call.args[index];
    if (arg.kind !== 'name' || arg.binding?.kind !== 'variable') continue;
    const values: Expr[] = [arg.binding.init ?? [], arg.binding.assigned ?? []].flat();
    const tree = treeOf(file);
    const variable = tree.variableOf(tree.at(arg));
    if (!variable || !values.every((value) => isInert(model, value))) continue;
    if (!tree.readsOf(variable).every((read) => isWithin(removed, file, read))) continue;
    const written = variable.references.filter((each) => each.isWrite()).map(({ identifier }) => identifier);
    const own = ([...variable.identifiers, ...written] as unknown as Node[]).map(statementThatSets);
    // `const clock = new Clock(zone)` may itself lose an argument, or be the last to read `zone`.
    const isPlain = (node: Node | undefined): boolean => node !== undefined && !readsLocals(file, node, own);
    if (own.every(isPlain)) for (const node of own) statements.set(node!, file);
  }
  return [...statements].map(([node, file]) => inFile(file, node));
}

function statementThatSets({ parent }: Node): Node | undefined {
  const statement = parent?.parent ?? undefined;
  const isAlone = isType(parent, 'VariableDeclarator')
    ? isType(statement, 'VariableDeclaration') && statement.declarations.length === 1
    : isType(parent, 'AssignmentExpression') && isType(statement, 'ExpressionStatement');
  return isAlone && isType(statement!.parent, 'BlockStatement', 'Program') ? statement : undefined;
}

function readsLocals(file: FileFacts, statement: Node, own: (Node | undefined)[]): boolean {
  const tree = treeOf(file);
  return tree.find(statement, 'Identifier').some((node) => {
    const [definition] = tree.variableOf(node)?.defs ?? [];
    const { start } = (definition?.name ?? node) as unknown as Range;
    return definition?.type === 'Variable' && !own.some((each) => each && contains(each, start));
  });
}

export function writeRemovals(draft: Draft, removals: Removal[]): void {
  const { model } = draft;
  const constructors = new Constructors(model, removals);
  const statements = leftovers(model, removals);
  const gone = [...argumentsIn(removals), ...statements];
  for (const statement of statements) draft.editorOf(statement.file).add(removeStatement(statement.file, statement));

  for (const wired of new Set(removals.flatMap(({ declarations }) => declarations.map(({ point }) => point.owner)))) {
    const { file, facts, parameters = [] } = wired;
    const editor = draft.editorOf(file);
    const declarations = constructors.goneFrom(wired);
    const members = new Set(declarations.flatMap(({ field }) => field ?? []));
    const lost = constructors.lostBy(wired);
    if (constructors.isEmptied(wired)) {
      members.add(facts.ctor!);
      gone.push(inFile(file, facts.ctor!));
    } else if (lost.size > 0) {
      const kept = parameters.filter((_, index) => !lost.has(index));
      const mustBreak =
        editor.style.isFormatted && kept.length > 1 && kept.some(({ parameter }) => parameter!.isProperty);
      reviseList(editor, { ...parameterList(facts.ctor!), mustBreak }, lost);
      for (const { assignment } of declarations) if (assignment) editor.add(removeStatement(file, assignment));
    }
    editMembers(editor, facts, members, undefined);
  }

  const calls = groupBy(
    removals.flatMap(({ args }) => args).filter(({ call }) => !isWithin(gone, call.file, call)),
    ({ call }) => call,
  );
  for (const [call, args] of calls) {
    const lost = new Set(args.map(({ index }) => index));
    const holdsOther = [...calls.keys()].some(
      (each) => each !== call && each.file === call.file && contains(call, each.start),
    );
    if (holdsOther) cutArguments(draft.editorOf(call.file), call, lost);
    else reviseList(draft.editorOf(call.file), argumentList(call)!, lost);
  }
}

/** Leaves the text of the other arguments where it is, for the edits inside them. One of them stays. */
function cutArguments(editor: FileEditor, { argRanges }: CallExpr, lost: Set<number>): void {
  const last = argRanges.findLastIndex((_, index) => !lost.has(index));
  for (const index of lost) {
    const [before, own, after] = [argRanges[index - 1], argRanges[index], argRanges[index + 1]];
    editor.replace(index < last ? { start: own.start, end: after.start } : { start: before.end, end: own.end }, '');
  }
}
