// `new Orders(rates, courier)` becomes `new Orders(courier, new Tariff(rates))`.
import { indentAt, startsLine } from '../../../wiring/source/lines';
import { usesName } from '../../../wiring/syntax/occurrences';
import type { Draft } from '../../print/draft';
import { argumentList, copyOfItem, reviseList } from '../../print/list-removal';
import { type NewItem, renderList } from '../../print/lists';
import { freeName } from '../../print/names';
import { reindent, textOf } from '../../print/trivia';
import type { Service } from './service';
import { indexesOf, isRepeatable, newCallsOf, statementOf } from './callers';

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
