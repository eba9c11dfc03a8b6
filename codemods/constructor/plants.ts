// The statements with which a test plants mocks on an object that it has built.
import { globalName } from '../../wiring/link/symbols';
import type { Model } from '../../wiring/model/model';
import type { Range } from '../../wiring/source/text';
import type { CallExpr, Expr, FileFacts, WriteFacts } from '../../wiring/syntax/facts';
import { type Node, enclosing, isType, treeOf } from '../../wiring/syntax/tree';

export interface Plant {
  name: string;
  value: Expr;
  range: Range;
  /** The compiler has checked the value against the member's type already. */
  isChecked: boolean;
  write: WriteFacts | undefined;
}

export function isSameHolder(a: Expr, b: Expr): boolean {
  if (a.kind === 'name' && b.kind === 'name') return a.binding === b.binding && a.name === b.name;
  if (a.kind === 'member' && b.kind === 'member') return a.name === b.name && isSameHolder(a.object, b.object);
  return a.kind === 'this' && b.kind === 'this';
}

/** The statement that starts at `start`, if all that it does is plant members on `holder`. */
export function plantsAt(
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

/** The statements that follow the call's, up to the last one that plants on `holder`. */
export function plantingAfter(model: Model, { file, fn, statement }: CallExpr, holder: Expr): Node[] {
  if (!statement) return [];
  const starts = [
    ...file.writes.filter((write) => write.fn === fn && isSameHolder(write.object, holder)),
    ...file.calls.filter((call) => call.fn === fn && call.args.length === 2 && isSameHolder(call.args[0], holder)),
  ].flatMap((each) => (each.statement && each.start >= statement.end ? each.statement.start : []));
  const rest = starts.length > 0 ? statementsAfter(file, statement) : [];
  const last = rest.findLastIndex(({ start }) => starts.includes(start) && plantsAt(model, file, start, holder));
  return rest.slice(0, last + 1);
}

/** The statements that follow in the same block. There are none after `if (x) statement`. */
export function statementsAfter(file: FileFacts, statement: Range): Node[] {
  const block = enclosing(treeOf(file).at(statement), 'Program', 'BlockStatement', 'TSModuleBlock', 'SwitchCase')!;
  const statements: Node[] = block.type === 'SwitchCase' ? block.consequent : block.body;
  const index = statements.findIndex(({ end }) => end === statement.end);
  const isPlain = isType(statements[index], 'ExpressionStatement', 'VariableDeclaration', 'ExportNamedDeclaration');
  return isPlain ? statements.slice(index + 1) : [];
}
