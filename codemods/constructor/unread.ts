// Files that are not read into the model, and may hide a subclass, a caller or a write.
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { Outsiders } from '../../wiring/analysis/outsiders';
import { isSourcePath } from '../../wiring/source/discover';
import { type Blocker, blocked } from '../verdicts/blocker';
import { firstOf } from '../../wiring/util/collections';
import { indexOfWord } from '../print/names';

const BUILDS = /\b(?:extends|new)\s+(?:[\w$]+\.)?([\w$]+)/g;

export class UnreadFiles {
  private readonly unparsed: () => { file: string; text: string }[];
  /** By class name, where JavaScript or generated code extends or builds it. */
  private readonly builtInScripts: () => Map<string, Blocker['cause']>;

  constructor(model: Model) {
    const { project } = model;
    this.unparsed = project.memo.once(() => project.unreadable());
    this.builtInScripts = project.memo.once(() => {
      const built = new Map<string, Blocker['cause']>();
      const { scripts, generated } = model.get(Outsiders);
      for (const { file, text } of [...scripts(), ...generated()]) {
        for (const { 1: name, index } of text.matchAll(BUILDS)) {
          if (!built.has(name) && indexOfWord(text, `class ${name}`) < 0)
            built.set(name, { file: { path: file, text }, start: index });
        }
      }
      return built;
    });
  }

  /** A file that does not parse may do anything to a class that it mentions. */
  mention({ name }: WiredClass): Blocker | undefined {
    return firstOf(this.unparsed(), ({ file, text }) => {
      const start = indexOfWord(text, name);
      const message = `A file that could not be read mentions ${name}, and may extend or build it.`;
      return start < 0 ? undefined : blocked('unreadable-file', message, { path: file, text }, { start });
    });
  }

  scriptUse({ name }: WiredClass): Blocker | undefined {
    const cause = this.builtInScripts().get(name);
    return (
      cause && {
        reason: 'unreadable-file',
        message: `${isSourcePath(cause.file.path) ? 'A file that git ignores' : 'A JavaScript file'} extends or builds ${name}.`,
        cause,
      }
    );
  }
}
