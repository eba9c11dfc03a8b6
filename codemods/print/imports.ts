// Writes code from other files into one file, and works out which imports that file gains and loses.
import { type Range, type TextEdit, applyEdits, contains } from '../../wiring/source/text';
import type { Binding, FileFacts } from '../../wiring/syntax/facts';
import { isBlocker } from '../verdicts/blocker';
import { Accesses } from './access';
import { type Code, type Export, type Name, isName } from './portable';
import { referencesIn } from '../../wiring/syntax/ranges';
import { isVariable, occurrencesOf } from '../../wiring/syntax/occurrences';
import { treeOf } from '../../wiring/syntax/tree';
import { hasWord } from '../../wiring/syntax/source-text';
import { isReadable, parseFile } from '../../wiring/syntax/parse';
import { ImportWriter, type Wanted, type WrittenFile } from './import-writer';
import { freeName } from './names';
import { RecordedImports, isRecordedToday, isUsedAsValue } from './recorded-imports';
import { textOf } from './trivia';

interface EditedFile extends WrittenFile {
  readonly imports: ImportEditor;
  insert(offset: number, text: string): void;
}

export class ImportEditor {
  private readonly wanted = new Map<string, Wanted>();
  private readonly madeValues = new Set<Binding>();
  private readonly madeTypes = new Set<Binding>();
  private readonly dropped = new Set<Binding>();
  /** The imports that new code names. */
  private readonly named = new Set<Binding | undefined>();
  /** Those of them that it needs at run time. */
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
    this.named.add(binding);
    if (binding?.imported?.from.form !== 'import' || binding.imported.typeOnly) return;
    const recorded = model.get(RecordedImports);
    if (!recorded.isErased(name)) return void this.values.add(binding);
    const { metadata, refusesRecordedTypes } = model.project.config.tsconfigs.forFile(file.path);
    const isRefused = metadata !== false && refusesRecordedTypes && recorded.isOnlyType(name);
    const isNewlyLoaded = !isRecordedToday(binding) && recorded.asksMore(file, binding.imported.from.specifier, name);
    if (isRefused || (isNewlyLoaded && !isUsedAsValue(binding))) this.madeTypes.add(binding);
  }

  /** Imports a name from a file that may not exist yet. The caller sees to it that the name is free. */
  add(specifier: string, local: string, typeOnly: boolean, imported = local): void {
    typeOnly &&= this.wanted.get(local)?.typeOnly ?? true;
    this.wanted.set(local, { specifier, imported, local, typeOnly });
  }

  drop(binding: Binding): void {
    this.dropped.add(binding);
  }

  /** An imported name now comes from another module. */
  redirect(binding: Binding, specifier: string, imported: string): void {
    this.dropped.add(binding);
    this.wanted.set(binding.name, { specifier, imported, local: binding.name, typeOnly: false });
  }

  edits(others: readonly TextEdit[]): TextEdit[] {
    const { file } = this.editor;
    const removed = new Set([...this.unused(others), ...this.dropped]);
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
    return [...edits, ...new ImportWriter(this.editor, removed, this.madeValues).write([...this.wanted.values()])];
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
      this.named.add(binding);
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
      this.sameOrigin(access) ?? { ...access, local: this.localName(access.local), isOnlyInTypes: true };
    wanted.isOnlyInTypes &&= !part.isValue && !isRecorded;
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

  export(binding: Binding): void {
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
    const doubtful = candidates.filter((binding) => !this.named.has(binding));
    // Text that was copied as it stands may use the name too, or only have it in a comment or a string.
    if (!doubtful.some(({ name }) => edits.some((edit) => hasWord(edit, name)))) return doubtful;
    const after = parseFile(file.path, applyEdits(file.text, edits));
    return doubtful.filter(({ name }) => isReadable(after) && !after.references.some((each) => each.name === name));
  }
}

function removeKeyword(file: FileFacts, range: Range): TextEdit {
  const match = /\btype\s+/.exec(textOf(file, range))!;
  return { start: range.start + match.index, end: range.start + match.index + match[0].length, text: '' };
}
