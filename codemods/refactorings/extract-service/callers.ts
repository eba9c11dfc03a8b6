// `new Orders(rates, courier)` becomes `new Orders(courier, new Tariff(rates))`.
import type { InjectionPoint } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { indentAt, startsLine } from '../../../wiring/source/lines';
import { contains } from '../../../wiring/source/text';
import type { CallExpr, Expr } from '../../../wiring/syntax/facts';
import { usesName } from '../../../wiring/syntax/occurrences';
import { FUNCTIONS, type Node, enclosing, isType, treeOf } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { isInert } from '../../constructor/effects';
import type { Draft } from '../../print/draft';
import { argumentList, copyOfItem, reviseList } from '../../print/list-removal';
import { type NewItem, renderList } from '../../print/lists';
import { freeName } from '../../print/names';
import { reindent, textOf } from '../../print/trivia';
import { newCallsOf } from './consumers';
import type { Division } from './division';
import { pointsOf } from './lifetimes';
import { type Objection, objection } from './objection';
import type { Service } from './service';

const indexesOf = ({ owner }: Division, points: InjectionPoint[]): number[] =>
  (owner.parameters ?? []).flatMap((point, index) => (points.includes(point) ? index : []));

/** Written twice, it gives the same object twice. */
function isRepeatable(arg: Expr): boolean {
  return (
    arg.kind === 'literal' ||
    arg.kind === 'name' ||
    arg.kind === 'this' ||
    (arg.kind === 'member' && isRepeatable(arg.object))
  );
}

/** The statement ahead of which an argument can be put into a constant. */
function statementOf(call: CallExpr): Node | undefined {
  const statement = enclosing(
    treeOf(call.file).at(call),
    'ExpressionStatement',
    'VariableDeclaration',
    'ReturnStatement',
    'ConditionalExpression',
    'LogicalExpression',
    ...FUNCTIONS,
  );
  return statement && !isType(statement, ...FUNCTIONS) && isType(statement.parent, 'BlockStatement', 'Program')
    ? statement
    : undefined;
}

export function callerObjection(model: Model, division: Division): Objection | undefined {
  const { owner, moving, staying } = division;
  const [moved, kept] = [moving, staying].map((parts) => indexesOf(division, pointsOf(parts)));
  const calls = newCallsOf(model, owner);
  return firstOf(calls, (call) => {
    const { args, file } = call;
    const against = (reason: string): Objection =>
      objection(undefined, `${owner.name} is built with new here, and ${reason}.`, file, call);
    if (args.some(({ kind }) => kind === 'spread') || args.length > (owner.parameters?.length ?? 0))
      return against('its arguments cannot be told apart');
    if (calls.some((other) => other !== call && other.file === file && contains(other, call.start)))
      return against('is itself an argument of such a call');
    const shared = moved.filter((index) => kept.includes(index) && args[index] && !isRepeatable(args[index]));
    if (shared.length > 0 && !statementOf(call))
      return against(`both halves need the one ${owner.parameters![shared[0]].name} that is made here`);
    const isActive = (index: number): boolean => index < args.length && !isInert(model, args[index]);
    const active = [...args.keys()].filter(isActive);
    const order = [...new Set([...shared, ...kept, ...moved])].filter(isActive);
    return order.every((index, at) => index === active[at])
      ? undefined
      : against('its arguments would be made in another order');
  });
}

/** `position` is the index of the parameter ahead of which the class takes the service. Without it, it takes none. */
export function writeCallers(draft: Draft, service: Service, position: number | undefined): void {
  const { extraction } = service;
  const { owner, needs, loses } = extraction;
  const [moved, lost] = [needs, loses].map((points) => indexesOf(extraction, points));
  const taken = new Set<string>();
  for (const call of newCallsOf(draft.model, owner)) {
    const { file, args } = call;
    const editor = draft.editorOf(file);
    const { style } = editor;
    const list = argumentList(call);
    const given = moved.filter((index) => index < args.length);
    const hoist = (index: number): NewItem => {
      const statement = statementOf(call)!;
      const isFree = (name: string): boolean =>
        !taken.has(`${file.path} ${statement.parent!.start} ${name}`) && !usesName(file, name, statement.parent!);
      const name = freeName(owner.parameters![index].name, 'shared', isFree);
      taken.add(`${file.path} ${statement.parent!.start} ${name}`);
      // A literal is typed by the parameter that it is passed to.
      const isContextual = !args[index].cast && ['object', 'array', 'function'].includes(args[index].kind);
      const type = isContextual
        ? `: ConstructorParameters<typeof ${service.nameIn(editor)}>[${moved.indexOf(index)}]`
        : '';
      const indent = indentAt(file.text, statement.start);
      const value = reindent(textOf(file, list!.items[index]), indentAt(file.text, args[index].start), indent);
      editor.insert(
        statement.start,
        `const ${name}${type} = ${value}${startsLine(file.text, statement.start) ? style.semicolon + style.eol + indent : '; '}`,
      );
      hoisted.set(index, name);
      return { before: 0, render: () => name };
    };
    const hoisted = new Map<number, string>();
    const inner =
      position === undefined
        ? []
        : given.map((index) =>
            lost.includes(index) || isRepeatable(args[index]) ? copyOfItem(file, list!, index) : hoist(index),
          );
    const name = position === undefined ? '' : service.nameIn(editor);
    const added: NewItem | undefined =
      position === undefined
        ? undefined
        : {
            before: Math.min(position, args.length),
            render: (indent) =>
              `new ${name}(${renderList(inner, style, indent, indent.length + name.length + 'new (),'.length, false)})`,
          };
    if (list) reviseList(editor, list, new Set(lost.filter((index) => index < args.length)), added, hoisted);
    else if (added) editor.insert(call.end, `(${added.render('')})`);
  }
}
