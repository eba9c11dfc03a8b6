import type { FileEditor } from '../../print/file-editor';
import type { Extraction } from './extraction';
import { specifierBeside } from './naming';

/** The class that an extraction makes. */
export class Service {
  constructor(
    readonly extraction: Extraction,
    readonly name: string,
    readonly path: string,
  ) {}

  /** Its name, or that of something else in its file, which the edited file then imports. */
  nameIn(editor: FileEditor, name = this.name, typeOnly = false): string {
    editor.imports.add(this.specifierIn(editor), name, typeOnly);
    return name;
  }

  specifierIn({ model, file }: FileEditor): string {
    return specifierBeside(model, file, this.extraction.owner.file, this.path);
  }
}
