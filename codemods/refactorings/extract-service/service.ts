import type { FileEditor } from '../../print/file-editor';
import { camelCase, freeName } from '../../print/names';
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

  /** For the parameter or field that holds it. */
  holderName(isFree: (name: string) => boolean): string {
    return freeName(camelCase(this.name), 'own', isFree);
  }

  specifierIn({ model, file }: FileEditor): string {
    return specifierBeside(model, file, this.extraction.owner.file, this.path);
  }
}
