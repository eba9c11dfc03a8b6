// Files that are not read into the model, and may hide a subclass, a caller or a write.
import path from 'node:path';
import type { WiredClass } from '../../wiring/classes';
import type { Model } from '../../wiring/model';
import type { Project } from '../../wiring/project';
import { isWithin } from '../../wiring/source/paths';
import { type Blocker, blocked, firstOf } from '../blocker';
import { indexOfWord } from '../text/names';

const BUILDS = /\b(?:extends|new)\s+(?:[\w$]+\.)?([\w$]+)/g;
const IMPORTS = /(?:\brequire\(|\bfrom)\s*['"]([^'"]+)/g;

export class UnreadFiles {
  private readonly unparsed: () => { file: string; text: string }[];
  /** By class name, where hand-written JavaScript extends or builds it. */
  private readonly builtInScripts: () => Map<string, Blocker['cause']>;

  constructor({ project }: Model) {
    this.unparsed = project.memo.once(() => project.unreadable());
    this.builtInScripts = project.memo.once(() => {
      const built = new Map<string, Blocker['cause']>();
      for (const file of project.scripts().filter((each) => !isBuildOutput(project, each))) {
        const text = project.text(file);
        if (text.includes('sourceMappingURL=') || !importsSources(project, file, text)) continue;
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
    return cause && { reason: 'unreadable-file', message: `A JavaScript file extends or builds ${name}.`, cause };
  }
}

function isBuildOutput(project: Project, file: string): boolean {
  const { outDir } = project.config.tsconfigs.forFile(file);
  return (outDir !== undefined && isWithin(outDir, file)) || project.isSource(file.replace(/js(x?)$/, 'ts$1'));
}

function importsSources({ config, resolver }: Project, file: string, text: string): boolean {
  return [...text.matchAll(IMPORTS)].some(([, specifier]) => {
    const isOwn = specifier.startsWith('.') || config.packages.all.some(({ name }) => specifier.startsWith(name));
    const isAlias =
      config.tsconfigs.forFile(file).paths.length > 0 &&
      !resolver.resolve(file, specifier)?.includes(`${path.sep}node_modules${path.sep}`);
    return isOwn || isAlias;
  });
}
