// Tests often build a class with `new` and then plant mocks on it. Where it is the same, those become arguments.
import type { WiredClass } from '../../wiring/model/classes';
import { Construction } from '../../wiring/analysis/construction';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { CallExpr, Expr, FileFacts, TypeFacts, WriteFacts } from '../../wiring/syntax/facts';
import { type Holder, mayRunAhead, refersTo } from './early-values';
import { hasEffects, isInert } from './effects';
import type { Move } from './move';
import { Stubs } from '../../wiring/analysis/stubs';
import { globalName } from '../../wiring/link/symbols';
import { accessAt, occurrencesOf } from '../../wiring/syntax/occurrences';
import { type Node, enclosing, isType, treeOf } from '../../wiring/syntax/tree';
import { commentsIn, textOf } from '../print/trivia';

interface Plant {
  name: string;
  value: Expr;
  range: Range;
  /** The compiler has checked the value against the member's type already. */
  isChecked: boolean;
  write: WriteFacts | undefined;
}

export interface Folding {
  values: Map<Move, string>;
  statements: Range[];
  writes: WriteFacts[];
}

function isConstant(value: Expr): boolean {
  return value.kind === 'literal' || value.kind === 'function' || (value.kind === 'name' && !value.binding?.assigned);
}

function isSameHolder(a: Expr, b: Expr): boolean {
  if (a.kind === 'name' && b.kind === 'name') return a.binding === b.binding && a.name === b.name;
  if (a.kind === 'member' && b.kind === 'member') return a.name === b.name && isSameHolder(a.object, b.object);
  return a.kind === 'this' && b.kind === 'this';
}

/** The statement that starts at `start`, if all that it does is plant members on `holder`. */
function plantsAt(
  model: Model,
  file: FileFacts,
  start: number,
  holder: Expr,
): { statement: Range; plants: Plant[] } | undefined {
  const write = file.writes.find(({ statement, value }) => statement?.start === start && value);
  if (write && isSameHolder(write.object, holder)) {
    const isChecked = !write.object.cast && model.types.instanceOf(write.object)?.kind === 'class';
    return {
      statement: write.statement!,
      plants: [{ name: write.name, value: write.value!.value, range: write.value!, isChecked, write }],
    };
  }
  const call = file.calls.find(({ statement, holder: stored }) => statement?.start === start && !stored);
  const [target, source] = call?.args ?? [];
  if (
    call?.args.length !== 2 ||
    globalName(model.values.value(call.callee)) !== 'Object.assign' ||
    !isSameHolder(target, holder) ||
    source.kind !== 'object'
  )
    return undefined;
  const plants = source.entries.map(({ key, value, range }): Plant => {
    // The code of `{ db() {} }` or `{ get db() {} }` is no expression.
    const property = treeOf(file).at(range).parent;
    const isMethod = isType(property, 'Property') && (property.method || property.kind !== 'init');
    return {
      name: key?.kind === 'literal' && !isMethod ? String(key.value) : '*',
      value,
      range,
      isChecked: false,
      write: undefined,
    };
  });
  return { statement: call.statement!, plants };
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

/** The statements that follow in the same block. There are none after `if (x) statement`. */
function statementsAfter(file: FileFacts, statement: Range): Range[] {
  const block = enclosing(treeOf(file).at(statement), 'Program', 'BlockStatement', 'TSModuleBlock', 'SwitchCase')!;
  const statements: Node[] = block.type === 'SwitchCase' ? block.consequent : block.body;
  const index = statements.findIndex(({ end }) => end === statement.end);
  const isPlain = isType(statements[index], 'ExpressionStatement', 'VariableDeclaration', 'ExportNamedDeclaration');
  return isPlain ? statements.slice(index + 1) : [];
}

/** `moves` are the constructor's new parameters, in their order. `edited` are the file's calls that gain arguments. */
export function foldMocks(model: Model, wired: WiredClass, call: CallExpr, moves: Move[], edited: CallExpr[]): Folding {
  const { file, holder } = call;
  const folding: Folding = { values: new Map(), statements: [], writes: [] };
  if (!holder || !call.statement || hasEffects(model, wired)) return folding;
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
  for (const { start } of statementsAfter(file, call.statement)) {
    const next = commentsIn(file, end, start).length === 0 && plantsAt(model, file, start, holder);
    if (!next) return folding;
    const { statement, plants } = next;
    const targets = plants.map(({ name }) =>
      moves.find(
        (move) =>
          move.name === name && isUntouched(move) && move.field && !move.field.initializer && !folding.values.has(move),
      ),
    );
    const isFoldable = plants.every(({ value, range, isChecked }, index) => {
      const move = targets[index];
      if (!move || refersTo(file, holder, range) || !(isChecked || fits(model, value, move.point?.type))) return false;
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
      plants.forEach(({ range }, index) => folding.values.set(targets[index]!, textOf(file, range)));
      folding.statements.push(statement);
      folding.writes.push(...plants.flatMap(({ write }) => write ?? []));
    } else if (targets.some((move) => move === undefined) || !plants.every(({ value }) => isInert(model, value)))
      return folding;
    else moves = moves.map((move) => (targets.includes(move) ? { ...move, name: '' } : move));
    end = statement.end;
  }
  return folding;
}
