// Writes code from other files into one file, and keeps that file's imports in step.
import { groupBy } from '../../wiring/util/collections';
import { packageNameOf } from '../../wiring/config/packages';
import { lineEnd, nextLineStart, spansLines, startsLine } from '../../wiring/source/lines';
import { type Range, type TextEdit, applyEdits, contains } from '../../wiring/source/text';
import type { Binding, FileFacts, ImportFacts } from '../../wiring/syntax/facts';
import { WHOLE_MODULE } from '../../wiring/syntax/read-modules';
import { isBlocker } from '../verdicts/blocker';
import { Accesses } from './access';
import { LoadOrder } from '../../wiring/analysis/load-order';
import { type Code, type Export, type Name, isName } from './portable';
import type { Model } from '../../wiring/model/model';
import { referencesIn } from '../../wiring/syntax/ranges';
import { isVariable, occurrencesOf } from '../../wiring/syntax/occurrences';
import { treeOf } from '../../wiring/syntax/tree';
import { hasWord } from '../../wiring/syntax/source-text';
import { isReadable, parseFile } from '../../wiring/syntax/parse';
import { ImportOrder } from './import-order';
import { type List, type NewItem, extendList, removeItem, renderList } from './lists';
import { freeName } from './names';
import { RecordedImports, isRecordedToday, isUsedAsValue } from './recorded-imports';
import { removeStatement } from './statements';
import type { Style } from './style';
import { commentsIn, findOutsideComments, textOf } from './trivia';

interface Wanted {
  specifier: string;
  imported: string;
  local: string;
  typeOnly: boolean;
}

interface EditedFile {
  readonly model: Model;
  readonly file: FileFacts;
  readonly style: Style;
  readonly imports: ImportEditor;
  readonly groupsImports: boolean;
  insert(offset: number, text: string): void;
}

const isNamed = (imported: string): boolean => imported !== '*' && imported !== 'default' && imported !== WHOLE_MODULE;

export class ImportEditor {
  private readonly wanted = new Map<string, Wanted>();
  private readonly madeValues = new Set<Binding>();
  private readonly madeTypes = new Set<Binding>();
  private readonly redirected = new Set<Binding>();
  /** The imports that new code needs at run time. */
  private readonly values = new Set<Binding | undefined>();
  private readonly exported = new Set<Binding>();

  constructor(
    private readonly editor: EditedFile,
    private readonly editorOf: (file: FileFacts) => EditedFile,
  ) {}

  /** `recorded` is the part of a decorated parameter's type that the compiler may refer to. */
  spell(code: Code, recorded?: Name | Export): string {
    return code.map((part) => (typeof part === 'string' ? part : this.name(part, part === recorded))).join('');
  }

  /** This file's name now stands as the type of a decorated parameter. */
  noteRecorded(name: Name): void {
    const { model, file } = this.editor;
    const { binding } = name;
    if (binding?.imported?.from.form !== 'import' || binding.imported.typeOnly) return;
    const recorded = model.get(RecordedImports);
    if (!recorded.isErased(name)) return void this.values.add(binding);
    const { metadata, refusesRecordedTypes } = model.project.config.tsconfigs.forFile(file.path);
    const isRefused = metadata !== false && refusesRecordedTypes && recorded.isOnlyType(name);
    const isNewlyLoaded = !isRecordedToday(binding) && recorded.asksMore(file, binding.imported.from.specifier, name);
    if (isRefused || (isNewlyLoaded && !isUsedAsValue(binding))) this.madeTypes.add(binding);
  }

  /** An imported name now comes from another module. */
  redirect(binding: Binding, specifier: string, imported: string): void {
    this.redirected.add(binding);
    this.wanted.set(binding.name, { specifier, imported, local: binding.name, typeOnly: false });
  }

  edits(others: readonly TextEdit[]): TextEdit[] {
    const { file } = this.editor;
    const removed = new Set([...this.unused(others), ...this.redirected]);
    const edits: TextEdit[] = [];
    for (const binding of this.madeValues) {
      const { from, name } = binding.imported!;
      const keyword = from.typeOnly ? from : binding.imported!;
      if (from.typeOnly && from.bindings.length > 1) {
        removed.add(binding);
        this.wanted.set(binding.name, {
          specifier: from.specifier,
          imported: name,
          local: binding.name,
          typeOnly: false,
        });
      } else edits.push(removeKeyword(file, keyword));
    }
    for (const binding of this.madeTypes) {
      if (this.values.has(binding)) continue;
      const { from, name } = binding.imported!;
      removed.add(binding);
      this.wanted.set(binding.name, { specifier: from.specifier, imported: name, local: binding.name, typeOnly: true });
    }
    const hosts = new Map<ImportFacts, Wanted[]>();
    const firstClass = file.classes.reduce((first, { start }) => Math.min(first, start), Infinity);
    const above = file.imports.filter(({ form, start }) => form !== 'export' && start < firstClass);
    const order = new ImportOrder(this.editor.model, file, above);
    const groups = [...groupBy(this.wanted.values(), (each) => each.specifier)];
    const { keyOf } = order;
    if (keyOf) groups.sort(([a], [b]) => (keyOf(a) < keyOf(b) ? -1 : 1));
    for (const [specifier, names] of groups) {
      const remaining = names.filter((each) => {
        const host = this.hostFor(each, removed);
        if (host) hosts.set(host, [...(hosts.get(host) ?? []), each]);
        return !host;
      });
      if (remaining.length > 0) edits.push(this.append(specifier, remaining, removed, order));
    }
    for (const declaration of file.imports)
      edits.push(...this.revise(declaration, hosts.get(declaration) ?? [], removed));
    return edits;
  }

  private name(part: Name | Export, isRecorded: boolean): string {
    const { model, file } = this.editor;
    const access = model.get(Accesses).to(part, file, isRecorded);
    if (isBlocker(access)) throw new Error(`${file.path}: ${access.message}`);
    if (access.kind === 'present') {
      if (access.makeValue) this.madeValues.add(access.makeValue);
      // It may be reached through a namespace import, as `types.Settings`.
      const [root, member] = access.text.split('.');
      const binding = file.bindings.get(root);
      if (part.isValue) this.values.add(binding);
      else if (isRecorded && binding)
        this.noteRecorded({
          ...part,
          kind: 'name',
          binding,
          member: member ?? (isName(part) ? part.member : undefined),
        });
      return access.text;
    }
    if (access.unexported) this.editorOf(access.unexported.file).imports.export(access.unexported);
    const key = `${access.specifier}\n${access.imported}`;
    const wanted = this.wanted.get(key) ??
      this.sameOrigin(access) ?? { ...access, local: this.localName(access.local) };
    wanted.typeOnly &&= access.typeOnly;
    if (![...this.wanted.values()].includes(wanted)) this.wanted.set(key, wanted);
    return wanted.local;
  }

  /** Two bases may reach the same name through different modules. */
  private sameOrigin({ specifier, imported }: Wanted): Wanted | undefined {
    const { model, file } = this.editor;
    const bindingOf = (module: string): Binding | undefined => {
      const target = model.symbols.member(model.symbols.moduleOf(file, module), imported);
      return target?.kind === 'binding' ? target.binding : undefined;
    };
    return [...this.wanted.values()].find(
      (each) =>
        each.imported === imported &&
        bindingOf(specifier) !== undefined &&
        bindingOf(each.specifier) === bindingOf(specifier),
    );
  }

  private export(binding: Binding): void {
    if (this.exported.has(binding)) return;
    this.exported.add(binding);
    for (const { start } of binding.statements!) this.editor.insert(start, 'export ');
  }

  private localName(name: string): string {
    const { file } = this.editor;
    const isTaken = (each: string): boolean =>
      file.bindings.has(each) ||
      file.references.some((reference) => reference.name === each) ||
      [...this.wanted.values()].some(({ local }) => local === each) ||
      // A global of that name may be in use.
      occurrencesOf(file, each).some((node) => isVariable(node) && !treeOf(file).variableOf(node));
    return freeName(name, 'Base', (each) => !isTaken(each));
  }

  /** Imports whose every use was edited away. */
  private unused(edits: readonly TextEdit[]): Binding[] {
    const { file } = this.editor;
    const touched = new Set(
      edits.flatMap((edit) => referencesIn(file, edit).flatMap(({ binding }) => (binding?.imported ? [binding] : []))),
    );
    const candidates = [...touched].filter((binding) =>
      file.references.every(
        (reference) => reference.binding !== binding || edits.some((edit) => contains(edit, reference.start)),
      ),
    );
    // This saves parsing the result of an ordinary move.
    const code = { text: edits.map(({ text }) => sureCode(text)).join(' ') };
    const doubtful = candidates.filter(({ name }) => !hasWord(code, name));
    if (!doubtful.some(({ name }) => edits.some((edit) => hasWord(edit, name)))) return doubtful;
    const after = parseFile(file.path, applyEdits(file.text, edits));
    return doubtful.filter(({ name }) => isReadable(after) && !after.references.some((each) => each.name === name));
  }

  private hostFor({ specifier, imported, typeOnly }: Wanted, removed: Set<Binding>): ImportFacts | undefined {
    const hosts = this.editor.file.imports.filter(
      (each) =>
        each.specifier === specifier &&
        each.bindings.some((binding) => isNamed(binding.imported!.name) && (!each.typeOnly || !removed.has(binding))),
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

  private revise(declaration: ImportFacts, added: Wanted[], removed: Set<Binding>): TextEdit[] {
    const { file, style } = this.editor;
    const gone = declaration.bindings.filter((binding) => removed.has(binding));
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
    const dropped = named.filter((binding) => removed.has(binding));
    const mayJoin =
      style.isFormatted &&
      named.length > 1 &&
      spansLines(textOf(file, inside)) &&
      commentsIn(file, inside.start, inside.end).length === 0;
    if (dropped.length > 1 || (dropped.length === 1 && (added.length > 0 || mayJoin))) {
      const entries = [
        ...named
          .filter((binding) => !removed.has(binding))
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
  private listStyle(): EditedFile['style'] {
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
  private append(specifier: string, names: Wanted[], removed: Set<Binding>, order: ImportOrder): TextEdit {
    const { file, style } = this.editor;
    const declarations = this.declarations(specifier, names);
    const linesAt = (start: number): TextEdit => ({
      start,
      end: start,
      text: declarations.map((each) => each + style.eol).join(''),
    });
    const above = order.list;
    const isLibrary = !this.editor.model.get(LoadOrder).sourceOf(file, { specifier });
    const inGroup = this.editor.groupsImports ? order.placeInGroup(specifier) : undefined;
    const last =
      inGroup?.after ??
      above.findLast((each) => isLibrary && packageNameOf(each.specifier) === packageNameOf(specifier)) ??
      above.at(-1);
    if (!last) return linesAt(0);
    const goes = ({ bindings }: ImportFacts): boolean =>
      bindings.length > 0 && bindings.every((each) => removed.has(each));
    // An import that becomes type-only stays where it is.
    const replaced =
      names.every(({ typeOnly }) => typeOnly) && above.find((each) => each.specifier === specifier && goes(each));
    if (replaced) return linesAt(removeStatement(file, replaced).start);
    const successor = inGroup
      ? inGroup.before
      : order.successorOf(
          specifier,
          names.every(({ typeOnly }) => typeOnly),
        );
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
}

/** New text without its strings and comments. Nothing where a template or a regular expression may be among the rest. */
function sureCode(text: string): string {
  const rest = text.replace(/'(\\.|[^'\\\n])*'|"(\\.|[^"\\\n])*"|\/\/.*|\/\*[^]*?\*\//g, ' ');
  return /['"`/]/.test(rest) ? '' : rest;
}

function byName(a: Pick<Wanted, 'imported'>, b: Pick<Wanted, 'imported'>): number {
  return a.imported.toLowerCase() < b.imported.toLowerCase() ? -1 : 1;
}

function specifierText({ imported, local }: Wanted, markType: boolean): string {
  return `${markType ? 'type ' : ''}${imported}${local === imported ? '' : ` as ${local}`}`;
}

function removeKeyword(file: FileFacts, range: Range): TextEdit {
  const match = /\btype\s+/.exec(textOf(file, range))!;
  return { start: range.start + match.index, end: range.start + match.index + match[0].length, text: '' };
}
