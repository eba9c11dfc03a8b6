import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { applyEdits } from '../../wiring/source/text';
import type { FileFacts, MemberFacts, ParameterFacts, WriteFacts } from '../../wiring/syntax/facts';
import type { FileChange } from '../verdicts/results';
import { FileEditor } from './file-editor';

/** The edits and new files of one run. Refactorings share it, so that a file's imports are worked out once. */
export class Draft {
  /** Declarations and assignments that the edits so far rewrite or remove. A later refactoring leaves them alone. */
  readonly rewritten = new Set<MemberFacts | ParameterFacts | WriteFacts>();
  /** Classes whose constructors gain an injection decorator. */
  readonly decorated = new Set<WiredClass>();
  private readonly editors = new Map<FileFacts, FileEditor>();
  private readonly complete: FileChange[] = [];

  /** `groupsImports`: a new import joins those of its kind, although its module then loads ahead of others. */
  constructor(
    readonly model: Model,
    private readonly options: { groupsImports?: boolean } = {},
  ) {}

  readonly editorOf = (file: FileFacts): FileEditor => {
    if (!this.editors.has(file))
      this.editors.set(file, new FileEditor(this.model, file, this.editorOf, this.options.groupsImports));
    return this.editors.get(file)!;
  };

  /** `file` is an absolute path in a folder that exists. The command refuses the plan where the name is taken. */
  create(file: string, text: string): void {
    this.complete.push({ file, before: '', after: text, edits: [{ start: 0, end: 0, text }], created: true });
  }

  /** Takes changes that are complete, from a refactoring that runs alone. */
  adopt(changes: FileChange[]): void {
    this.complete.push(...changes);
  }

  /** The files that differ, by path. */
  finish(): FileChange[] {
    const edited = [...this.editors].map(([{ path, text }, editor]): FileChange => {
      const edits = editor.finish();
      return { file: path, before: text, after: applyEdits(text, edits), edits };
    });
    return [...edited.filter(({ before, after }) => before !== after), ...this.complete].sort((a, b) =>
      a.file < b.file ? -1 : 1,
    );
  }
}
