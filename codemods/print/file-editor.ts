import type { Model } from '../../wiring/model/model';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { ImportEditor } from './imports';
import { type Style, Styles } from './style';

/** Collects the edits of one file. */
export class FileEditor {
  readonly imports: ImportEditor;
  private readonly edits: TextEdit[] = [];

  constructor(
    readonly model: Model,
    readonly file: FileFacts,
    editorOf: (file: FileFacts) => FileEditor,
    readonly groupsImports = false,
  ) {
    this.imports = new ImportEditor(this, editorOf);
  }

  get style(): Style {
    return this.model.get(Styles).of(this.file);
  }

  add(...edits: TextEdit[]): void {
    this.edits.push(...edits);
  }

  replace({ start, end }: Range, text: string): void {
    this.edits.push({ start, end, text });
  }

  insert(offset: number, text: string): void {
    this.edits.push({ start: offset, end: offset, text });
  }

  finish(): TextEdit[] {
    // At the very start of a file, a new import goes ahead of other new text.
    return [...this.imports.edits(this.edits), ...this.edits].sort((a, b) => a.start - b.start || a.end - b.end);
  }
}
