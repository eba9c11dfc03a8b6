// Tests often build a class with `new` and then plant mocks on it. Where it is the same, those become arguments.
import type { WiredClass } from '../../wiring/model/classes';
import { Construction } from '../../wiring/analysis/construction';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { CallExpr, Expr, FileFacts, TypeFacts, WriteFacts } from '../../wiring/syntax/facts';
import { type Holder, mayRunAhead, refersTo, seesHolder } from './early-values';
import { hasEffects, isInert } from './effects';
import type { Move } from './move';
import { Stubs } from '../../wiring/analysis/stubs';
import { mockSetUpBy } from './mock-makers';
import { type Plant, plantingAfter, plantsAt } from './plants';
import { rootBinding } from '../../wiring/link/types';
import { accessAt, occurrencesOf, usesName } from '../../wiring/syntax/occurrences';
import { FUNCTIONS, type Node, isType, treeOf } from '../../wiring/syntax/tree';
import { commentsIn, textOf } from '../print/trivia';

export interface Folding {
  values: Map<Move, string>;
  statements: Range[];
  /** The statements that make the mocks, which move above the call. */
  lifted: Range[];
  writes: WriteFacts[];
}

const LOOSER_THAN_CAST = [
  'ArrowFunctionExpression',
  'AssignmentExpression',
  'BinaryExpression',
  'ConditionalExpression',
  'LogicalExpression',
  'YieldExpression',
] as const;

function isConstant(value: Expr): boolean {
  return value.kind === 'literal' || value.kind === 'function' || (value.kind === 'name' && !value.binding?.assigned);
}

/** Whether the value is sure to compile as an argument, without a cast that the test did not have. */
function fits(model: Model, value: Expr, type: TypeFacts | undefined): boolean {
  const { types, hierarchy } = model;
  const isAny = (each: TypeFacts | undefined): boolean =>
    each?.kind === 'keyword' && (each.name === 'any' || each.name === 'never');
  const declared = value.cast ? undefined : value.kind === 'name' ? types.declarationOf(value) : undefined;
  const stated = value.cast ?? declared?.type;
  if (!type || isAny(type) || isAny(stated) || (type.kind === 'keyword' && type.name === 'unknown')) return true;
  if (!stated && declared?.value && value.kind === 'name' && !value.binding?.assigned)
    return declared.value.kind !== 'name' && fits(model, declared.value, type);
  if (type.kind === 'keyword')
    return (
      !type.isLiteral &&
      (stated
        ? stated.kind === 'keyword' && stated.name === type.name
        : value.kind === 'literal' && typeof value.value === type.name)
    );
  if (type.kind !== 'reference' || type.args.length > 0 || (stated && stated.kind !== 'reference')) return false;
  const wanted = types.instance(type);
  const given = stated || value.kind === 'new' ? types.instanceOf(value) : undefined;
  if (wanted?.kind === 'shape' && given?.kind === 'shape') return wanted.type === given.type;
  if (given?.kind !== 'class') return false;
  const chain = hierarchy.lineage(model.classOf(given.facts));
  const implementsIt = (each: TypeFacts): boolean => {
    const instance = types.instance(each);
    return instance?.kind === 'shape' && wanted?.kind === 'shape' && instance.type === wanted.type;
  };
  return chain.some(
    ({ facts }) => (wanted?.kind === 'class' && facts === wanted.facts) || facts.implemented.some(implementsIt),
  );
}

/** An assignment narrows a member that may be absent, and later reads may rely on that. */
function mayNarrow(file: FileFacts, holder: Holder, { name, field }: Move, { end }: Range): boolean {
  const isWide = field!.isOptional || field!.type?.kind === 'union';
  const isOnHolder = (access: Node | undefined): boolean =>
    isType(access, 'MemberExpression') && refersTo(file, holder, access.object);
  return isWide && occurrencesOf(file, name, { start: end, end: Infinity }).map(accessAt).some(isOnHolder);
}

/** The planted value as an argument that is sure to compile. It takes over the cast that the assignment went through. */
function argumentFor(model: Model, file: FileFacts, plant: Plant, move: Move): string | undefined {
  const { value, range, isChecked, write } = plant;
  const text = textOf(file, range);
  if (isChecked || fits(model, value, move.point?.type)) return text;
  const through = write && (write.object.cast ?? model.types.declarationOf(write.object)?.type);
  if (!through) return undefined;
  const isAny = through.kind === 'keyword' && through.name === 'any';
  const tree = treeOf(file);
  // Any other cast gives the parameters in `{ find: (id) => id }` their types.
  if (!isAny && tree.find(range, ...FUNCTIONS).some(({ params }) => params.length > 0)) return undefined;
  const node = tree.at(range);
  const needsParentheses = isType(node, ...LOOSER_THAN_CAST) && node.start === range.start;
  return `${needsParentheses ? `(${text})` : text} as ${isAny ? 'any' : 'never'}`;
}

/** The variable, if the statement is `const db = mock<Db>()` or `db = mock<Db>()` and may as well stand above the call. */
function mockMadeBy(model: Model, wired: WiredClass, call: CallExpr, statement: Node): string | undefined {
  const { file } = call;
  const declared = isType(statement, 'VariableDeclaration') && statement.declarations.length === 1;
  const assignment = isType(statement, 'ExpressionStatement') ? statement.expression : undefined;
  const target = declared
    ? statement.declarations[0].id
    : isType(assignment, 'AssignmentExpression') && assignment.operator === '=' && assignment.left;
  if (!target || !isType(target, 'Identifier')) return undefined;
  const { name } = target;
  const isSeenEarlier =
    usesName(file, name, { start: call.statement!.start, end: statement.start }) ||
    model.hierarchy.lineage(wired).some((each) => each.file === file && usesName(file, name, each.facts));
  return isSeenEarlier || !onlyMakesMocks(model, file, statement) ? undefined : name;
}

/** Leaving aside the functions that it defines, the statement runs nothing but what makes mocks and gives them answers. */
function onlyMakesMocks(model: Model, file: FileFacts, statement: Node, made: string[] = []): boolean {
  const tree = treeOf(file);
  const functions = tree.find(statement, ...FUNCTIONS);
  const runs = ({ start }: Range): boolean =>
    contains(statement, start) && !functions.some((fn) => contains(fn, start));
  const setsUpMade = (call: CallExpr): boolean => {
    const mock = mockSetUpBy(call);
    return mock !== undefined && made.includes(rootBinding(mock)?.name ?? '');
  };
  return (
    file.calls.filter(runs).every((call) => isInert(model, call) || setsUpMade(call)) &&
    !file.writes.some(runs) &&
    !tree.find(statement, 'AwaitExpression', 'YieldExpression', 'UpdateExpression').some(runs)
  );
}

/** `moves` are the constructor's new parameters, in their order. `edited` are the file's calls that gain arguments. */
export function foldMocks(model: Model, wired: WiredClass, call: CallExpr, moves: Move[], edited: CallExpr[]): Folding {
  const { file, holder } = call;
  const folding: Folding = { values: new Map(), statements: [], lifted: [], writes: [] };
  if (!holder || !call.statement) return folding;
  const statements = plantingAfter(model, call, holder);
  if (statements.length === 0 || hasEffects(model, wired)) return folding;
  // A mocked constructor stores nothing.
  const isMocked = (each: WiredClass): boolean =>
    model
      .get(Stubs)
      .mocksOf(each.file)
      .some((mock) => mock.file === file);
  if (model.hierarchy.lineage(wired).some(isMocked)) return folding;
  const { reads, writes } = model.get(Construction).traceOf(wired);
  const isUntouched = ({ name }: Move): boolean => !reads.has(name) && !writes.has(name);
  // A value with side effects may run ahead of the call only while all of them keep their order.
  let lastEffect = call.args.every((arg) => isInert(model, arg)) ? -1 : Infinity;
  let lastRead = -1;
  let { end } = call.statement;
  const made: string[] = [];
  const making: Range[] = [];
  for (const node of statements) {
    if (commentsIn(file, end, node.start).length > 0) return folding;
    const next = plantsAt(model, file, node.start, holder);
    if (!next) {
      const name = mockMadeBy(model, wired, call, node);
      const isSetUp =
        file.calls.some((each) => each.statement?.start === node.start && !each.holder) &&
        onlyMakesMocks(model, file, node, made);
      const isFree =
        (name !== undefined || isSetUp) &&
        lastEffect === -1 &&
        !edited.some(({ start }) => contains(node, start)) &&
        commentsIn(file, node.start, node.end).length === 0 &&
        !seesHolder(model, call, node);
      if (!isFree) return folding;
      if (name !== undefined) made.push(name);
      making.push(node);
      end = node.end;
      continue;
    }
    const { statement, plants } = next;
    const targets = plants.map(({ name }) =>
      moves.find(
        (move) =>
          move.name === name && isUntouched(move) && move.field && !move.field.initializer && !folding.values.has(move),
      ),
    );
    const texts = plants.map((plant, index) => targets[index] && argumentFor(model, file, plant, targets[index]));
    const isFoldable = plants.every(({ value, range }, index) => {
      const move = targets[index];
      if (!move || refersTo(file, holder, range) || texts[index] === undefined) return false;
      if (mayNarrow(file, holder, move, statement)) return false;
      if (edited.some(({ start }) => contains(range, start))) return false;
      const position = moves.indexOf(move);
      if (isConstant(value)) return true;
      if (!mayRunAhead(model, wired, call, value, range)) return false;
      const isInOrder = position > (isInert(model, value) ? lastEffect : Math.max(lastEffect, lastRead));
      if (isInert(model, value)) lastRead = Math.max(lastRead, position);
      else lastEffect = position;
      return isInOrder;
    });
    if (isFoldable && commentsIn(file, statement.start, statement.end).length === 0) {
      texts.forEach((text, index) => folding.values.set(targets[index]!, text!));
      folding.lifted.push(...making.splice(0));
      folding.statements.push(statement);
      folding.writes.push(...plants.flatMap(({ write }) => write ?? []));
    } else if (targets.some((move) => move === undefined) || !plants.every(({ value }) => isInert(model, value)))
      return folding;
    else moves = moves.map((move) => (targets.includes(move) ? { ...move, name: '' } : move));
    end = statement.end;
  }
  return folding;
}
