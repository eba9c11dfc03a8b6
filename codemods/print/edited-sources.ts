import type { FileChange } from '../verdicts/results';
import type { Project } from '../../wiring/link/project';
import { type Position, type TextEdit, positionsIn } from '../../wiring/source/text';
import { groupBy } from '../../wiring/util/collections';
import { editsBetween } from './edits-between';

/** Changes that the project holds in memory, one on top of another. */
export class EditedSources {
  private readonly history: FileChange[] = [];

  constructor(private readonly project: Project) {}

  apply(changes: readonly FileChange[]): void {
    this.history.push(...changes);
    for (const { file, after } of changes) this.project.setText(file, after);
  }

  has(file: string): boolean {
    return this.history.some((each) => each.file === file);
  }

  /** Gives a function that takes back whatever is applied from now on. */
  checkpoint(): () => void {
    const { length } = this.history;
    return () => {
      for (const { file, before, created } of this.history.splice(length).reverse())
        this.project.setText(file, created ? undefined : before);
    };
  }

  /** Where an offset lies in the text on disk. New text counts as the start of what it replaced. */
  originalOffset(file: string, offset: number): number {
    return this.history.reduceRight((at, each) => (each.file === file ? offsetBefore(each.edits, at) : at), offset);
  }

  originalPosition(file: string, offset: number): Position {
    const text = this.history.find((each) => each.file === file)?.before ?? this.project.text(file);
    return positionsIn(text)(this.originalOffset(file, offset));
  }

  /** One change for each file, against the text on disk. */
  changes(): FileChange[] {
    return [...groupBy(this.history, ({ file }) => file)]
      .map(([file, steps]) => {
        if (steps.length === 1) return steps[0];
        const [{ before, created }, { after }] = [steps[0], steps.at(-1)!];
        return { file, ...(created && { created }), before, after, edits: editsBetween(before, after) };
      })
      .sort((a, b) => (a.file < b.file ? -1 : 1));
  }
}

function offsetBefore(edits: readonly TextEdit[], offset: number): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset - growth < start) break;
    if (offset - growth < start + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}
