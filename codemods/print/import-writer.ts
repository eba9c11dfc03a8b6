// Adds names to a file's import declarations and takes names out of them, in the file's own style.
import { LoadOrder } from '../../wiring/analysis/load-order';
import { packageNameOf } from '../../wiring/config/packages';
import type { Model } from '../../wiring/model/model';
import { endsLine, lineEnd, nextLineStart, spansLines, startsLine } from '../../wiring/source/lines';
import type { TextEdit } from '../../wiring/source/text';
import type { Binding, FileFacts, ImportFacts } from '../../wiring/syntax/facts';
import { WHOLE_MODULE } from '../../wiring/syntax/read-modules';
import { append, groupBy } from '../../wiring/util/collections';
import { ImportOrder, firstImportStart } from './import-order';
import { type List, type NewItem, extendList, removeItem, renderList } from './lists';
import { removeStatement } from './statements';
import type { Style } from './style';
import { commentsIn, findOutsideComments, textOf } from './trivia';

export interface Wanted {
  specifier: string;
  imported: string;
  local: string;
  typeOnly: boolean;
  /** It is used only in types that are not recorded, as in `mock<Db>()`. */
  isOnlyInTypes?: boolean;
}

export interface WrittenFile {
  readonly model: Model;
  readonly file: FileFacts;
  readonly style: Style;
  readonly groupsImports: boolean;
}

const isNamed = (imported: string): boolean => imported !== '*' && imported !== 'default' && imported !== WHOLE_MODULE;

export class ImportWriter {
  private readonly order: ImportOrder;

  /** `madeValues` are the type-only imports that lose their `type`. */
  constructor(
    private readonly editor: WrittenFile,
    private readonly removed: ReadonlySet<Binding>,
    private readonly madeValues: ReadonlySet<Binding>,
  ) {
    const { model, file } = editor;
    const firstClass = file.classes.reduce((first, { start }) => Math.min(first, start), Infinity);
    const above = file.imports.filter(({ form, start }) => form !== 'export' && start < firstClass);
    this.order = new ImportOrder(model, file, above, removed);
  }

  write(wanted: Wanted[]): TextEdit[] {
    const { file, style } = this.editor;
    const { keyOf, list } = this.order;
    const edits: TextEdit[] = [];
    const hosts = new Map<ImportFacts, Wanted[]>();
    const groups = [...groupBy(wanted, (each) => each.specifier)];
    if (keyOf) groups.sort(([a], [b]) => (keyOf(a) < keyOf(b) ? -1 : 1));
    for (const [specifier, names] of groups) {
      const remaining = names.filter((each) => {
        const host = this.hostFor(each);
        if (host) append(hosts, host, each);
        return !host;
      });
      if (remaining.length > 0) edits.push(this.append(specifier, remaining));
    }
    // A blank line sets a file's first imports apart from its code.
    const last = list.length === 0 ? edits.at(-1) : undefined;
    if (last && !endsLine(file.text, last.start)) last.text += style.eol;
    return [...edits, ...file.imports.flatMap((each) => this.revise(each, hosts.get(each) ?? []))];
  }

  private hostFor({ specifier, imported, typeOnly }: Wanted): ImportFacts | undefined {
    const hosts = this.editor.file.imports.filter(
      (each) =>
        each.specifier === specifier &&
        each.bindings.some(
          (binding) => isNamed(binding.imported!.name) && (!each.typeOnly || !this.removed.has(binding)),
        ),
    );
    if (!isNamed(imported)) return undefined;
    const alike = hosts.find((each) => this.staysTypeOnly(each) === typeOnly);
    return alike ?? (this.marksInline() ? hosts.find((each) => !this.staysTypeOnly(each)) : undefined);
  }

  /** `import { type Db }` takes TypeScript 4.5, so it is written only where the project shows signs of its time. */
  private marksInline(): boolean {
    const { model, file } = this.editor;
    return (
      model.project.config.tsconfigs.forFile(file.path).marksTypeImports ||
      file.imports.some(({ typeOnly, bindings }) => !typeOnly && bindings.some(({ imported }) => imported!.typeOnly))
    );
  }

  private staysTypeOnly({ typeOnly, bindings }: ImportFacts): boolean {
    return typeOnly && !(bindings.length === 1 && this.madeValues.has(bindings[0]));
  }

  private revise(declaration: ImportFacts, added: Wanted[]): TextEdit[] {
    const { file, style } = this.editor;
    const gone = declaration.bindings.filter((binding) => this.removed.has(binding));
    if (gone.length === 0 && added.length === 0) return [];
    if (gone.length === declaration.bindings.length && added.length === 0) return [removeStatement(file, declaration)];
    const named = declaration.bindings.filter(
      ({ imported }) => isNamed(imported!.name) || file.text.startsWith('default', imported!.start),
    );
    const open = findOutsideComments(file, '{', declaration.start, declaration.end);
    const inside = { start: open + 1, end: findOutsideComments(file, '}', open, declaration.end) };
    const list: List = {
      inside,
      items: named.map(({ imported }) => imported!),
      padding: /^ ?/.exec(textOf(file, inside))![0],
    };
    const specifierOf = (each: Wanted): string =>
      specifierText(each, each.typeOnly && !this.staysTypeOnly(declaration));
    const lower = named.map(({ imported }) => imported!.name.toLowerCase());
    const isSorted = lower.every((name, index) => index === 0 || lower[index - 1] <= name);
    const dropped = named.filter((binding) => this.removed.has(binding));
    const mayJoin =
      style.isFormatted &&
      named.length > 1 &&
      spansLines(textOf(file, inside)) &&
      commentsIn(file, inside.start, inside.end).length === 0;
    if (dropped.length > 1 || (dropped.length === 1 && (added.length > 0 || mayJoin))) {
      const entries = [
        ...named
          .filter((binding) => !this.removed.has(binding))
          .map(({ imported }) => ({ imported: imported!.name, text: textOf(file, imported!) })),
        ...added.map((each) => ({ imported: each.imported, text: specifierOf(each) })),
      ];
      const names = (isSorted ? entries.sort(byName) : entries).map(({ text }) => text);
      const comments = commentsIn(file, inside.start, inside.end).map((comment) => textOf(file, comment) + style.eol);
      return [
        { start: declaration.start, end: declaration.start, text: comments.join('') },
        { ...inside, text: this.braces(names, declaration.specifier) },
      ];
    }
    if (dropped.length === 1) return [removeItem(file, list, named.indexOf(dropped[0]))];
    if (gone.length > 0 && added.length === 0) return [{ start: gone[0].start, end: open, text: '' }];

    const items = added.toSorted(byName).map((each): NewItem => {
      const before = isSorted ? lower.findIndex((name) => name > each.imported.toLowerCase()) : -1;
      return { before: before < 0 ? named.length : before, render: () => specifierOf(each) };
    });
    return extendList(file, this.listStyle(), list, items);
  }

  /** A file that lets its imports run long is not made to wrap them. */
  private listStyle(): Style {
    const { file, style } = this.editor;
    const runsLong = file.imports.some(
      (each) => each.end - each.start > style.width && !spansLines(textOf(file, each)) && each.bindings.length > 1,
    );
    return { ...style, width: style.width * (runsLong ? 1.5 : 1), trailingCommas: style.importCommas };
  }

  private braces(names: string[], specifier: string): string {
    const { file } = this.editor;
    const padding = file.imports.some((each) => /\{\w/.test(textOf(file, each))) ? '' : ' ';
    const used = names.length > 1 ? `import {  } from '${specifier}';`.length : -Infinity;
    const inside = renderList(
      names.map((name) => ({ before: 0, render: () => name })),
      this.listStyle(),
      '',
      used,
      false,
    );
    return spansLines(inside) ? inside : padding + inside + padding;
  }

  private declarations(specifier: string, names: Wanted[]): string[] {
    const { quote, semicolon } = this.editor.style;
    const declare = (typeOnly: boolean, clause: string): string =>
      `import ${typeOnly ? 'type ' : ''}${clause} from ${quote}${specifier}${quote}${semicolon}`;
    const named = names.filter(({ imported }) => isNamed(imported)).sort(byName);
    const lists = groupBy(named, ({ typeOnly }) => typeOnly && !this.marksInline());
    return [
      ...names
        .filter(({ imported }) => !isNamed(imported))
        .map(({ imported, local, typeOnly }) =>
          imported === WHOLE_MODULE
            ? `import ${typeOnly ? 'type ' : ''}${local} = require(${quote}${specifier}${quote})${semicolon}`
            : declare(typeOnly, imported === '*' ? `* as ${local}` : local),
        ),
      ...[...lists.values()].map((list) => {
        const allTypes = list.every(({ typeOnly }) => typeOnly);
        const texts = list.map((each) => specifierText(each, each.typeOnly && !allTypes));
        return declare(allTypes, `{${this.braces(texts, specifier)}}`);
      }),
    ];
  }

  /** At its place in a sorted list, or else last, so that modules go on loading in the same order; or after its package. */
  private append(specifier: string, names: Wanted[]): TextEdit {
    const { order } = this;
    const { file, style } = this.editor;
    const declarations = this.declarations(specifier, names);
    const linesAt = (start: number): TextEdit => ({
      start,
      end: start,
      text: declarations.map((each) => each + style.eol).join(''),
    });
    const above = order.list;
    const isLibrary = !this.editor.model.get(LoadOrder).sourceOf(file, { specifier });
    const isErased = names.every((each) => this.isErased(each));
    const joinsGroup = this.editor.groupsImports || (isErased && !order.keyOf);
    const inGroup = joinsGroup ? order.placeInGroup(specifier, isErased) : undefined;
    const last =
      inGroup?.after ??
      above.findLast((each) => isLibrary && packageNameOf(each.specifier) === packageNameOf(specifier)) ??
      above.at(-1);
    if (!last) return linesAt(firstImportStart(file));
    const goes = ({ bindings }: ImportFacts): boolean =>
      bindings.length > 0 && bindings.every((each) => this.removed.has(each));
    // An import that becomes type-only stays where it is.
    const replaced =
      names.every(({ typeOnly }) => typeOnly) && above.find((each) => each.specifier === specifier && goes(each));
    if (replaced) return linesAt(removeStatement(file, replaced).start);
    const successor = inGroup ? inGroup.before : order.successorOf(specifier, isErased);
    if (successor && startsLine(file.text, successor.start))
      return linesAt(
        Math.min(order.startOf(successor), goes(successor) ? removeStatement(file, successor).start : Infinity),
      );
    const isAlone = /^\s*(\/\/.*|\/\*.*\*\/\s*)?$/.test(file.text.slice(last.end, lineEnd(file.text, last.end)));
    const next = nextLineStart(file.text, last.end);
    if (isAlone && next !== undefined) return linesAt(next);
    if (goes(last)) return linesAt(last.start);
    return { start: last.end, end: last.end, text: declarations.map((each) => style.eol + each).join('') };
  }

  private isErased({ typeOnly, isOnlyInTypes }: Wanted): boolean {
    const { model, file } = this.editor;
    return (
      typeOnly || (isOnlyInTypes === true && model.project.config.toolchains.forFile(file.path).keepsImports === false)
    );
  }
}

function byName(a: Pick<Wanted, 'imported'>, b: Pick<Wanted, 'imported'>): number {
  return a.imported.toLowerCase() < b.imported.toLowerCase() ? -1 : 1;
}

function specifierText({ imported, local }: Wanted, markType: boolean): string {
  return `${markType ? 'type ' : ''}${imported}${local === imported ? '' : ` as ${local}`}`;
}
