// What files that are never edited mean for a class: scripts that extend or build it, and files that do not parse.
import { isDependency } from '../../wiring/link/scripts';
import { optionsOf } from '../../wiring/link/values';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { isSourcePath } from '../../wiring/source/discover';
import { isInstalled } from '../../wiring/source/paths';
import { isComponentPath } from '../../wiring/syntax/components';
import type { ClassFacts, Expr, FileFacts } from '../../wiring/syntax/facts';
import { firstOf } from '../../wiring/util/collections';
import { indexOfWord, quote } from '../../wiring/syntax/source-text';
import { type Blocker, blocked, doubt } from '../verdicts/blocker';

/** A `new` or an `extends` in a script. With no `target`, it may mean any class of that name. */
interface ScriptUse {
  name: string;
  target: ClassFacts | undefined;
  file: FileFacts;
  at: Expr;
  /** Only the name is the same: nothing shows where the value comes from. */
  isGuess?: boolean;
}

export function kindOfScript({ path }: FileFacts): string {
  if (isComponentPath(path)) return 'a component file';
  return isSourcePath(path) ? 'a file that git ignores' : 'a JavaScript file';
}

export class UnreadFiles {
  private readonly usesNamed: (name: string) => ScriptUse[];

  constructor(private readonly model: Model) {
    this.usesNamed = model.project.indexByName((file) => {
      if (model.project.isWritable(file.path)) return [];
      const built = file.calls.flatMap(({ kind, callee }) => (kind === 'new' ? callee : []));
      return [...built, ...file.classes.flatMap(({ base }) => base ?? [])].flatMap((at) => this.usesAt(file, at));
    });
  }

  /** A file that does not parse may do anything to a class that it mentions or imports, or to a member that it names. */
  mention({ name, file: declaringFile }: WiredClass, member?: string): Blocker | undefined {
    const { project } = this.model;
    // eslint-disable-next-line no-restricted-syntax -- These files have no tree.
    return firstOf([...project.unreadable(), ...project.unreadableScripts()], ({ file, text }) => {
      const start = indexOfWord(text, name);
      const isReached =
        !project.isWritable(file) &&
        (project.scripts.scan(file).imports.includes(declaringFile.path) || (member && indexOfWord(text, member) >= 0));
      if (start < 0 && !isReached) return undefined;
      const message = `A file that could not be read ${start < 0 ? 'may import' : 'mentions'} ${name}, and may extend or build it.`;
      return doubt(blocked('unreadable-file', message, { path: file, text }, { start: Math.max(start, 0) }));
    });
  }

  scriptUse({ name, facts }: WiredClass): Blocker | undefined {
    const uses = this.usesNamed(name).filter(({ target = facts }) => target === facts);
    const use = uses.find(({ isGuess }) => !isGuess) ?? uses.at(0);
    if (!use) return undefined;
    const message = `${name} ${use.isGuess ? 'may be' : 'is'} extended or built in ${kindOfScript(use.file)}, which is never edited.`;
    const blocker = blocked('unreadable-file', message, use.file, use.at);
    return use.isGuess ? doubt(blocker) : blocker;
  }

  private usesAt(file: FileFacts, at: Expr): ScriptUse[] {
    const { project, values } = this.model;
    const byName = (name: string): ScriptUse[] => (name === 'default' ? [] : [{ name, target: undefined, file, at }]);
    return optionsOf(values.value(at)).flatMap((value): ScriptUse[] => {
      if (value.kind === 'class') {
        const { name, file: declaringFile } = value.facts;
        if (project.isWritable(declaringFile.path)) return [{ name, target: value.facts, file, at }];
        // It may be the compiled copy of a source's class.
        return declaringFile === file || isInstalled(declaringFile.path) ? [] : byName(name);
      }
      const isForeign =
        value.kind === 'external' &&
        (value.module ? isDependency(project.config, file.path, value.module) : value.path in globalThis);
      if (isForeign || isOwnFunction(file, at)) return [];
      return namesOf(at)
        .flatMap(byName)
        .map((use) => ({ ...use, isGuess: true }));
    });
  }
}

/** `new proto.Help()`, in a file that says `proto.Help = function () {}`. */
function isOwnFunction(file: FileFacts, at: Expr): boolean {
  if (at.kind !== 'member') return false;
  const writes = file.writes.filter(
    ({ name, object }) => name === at.name && quote(file, object) === quote(file, at.object),
  );
  return writes.length > 0 && writes.every(({ value }) => value?.value.kind === 'function');
}

/** `B` and `A` for `B`, after `import { A as B }` or `const { A: B } = load()`. */
function namesOf(expr: Expr): string[] {
  if (expr.kind !== 'name') return expr.kind === 'member' ? [expr.name] : [];
  const { imported, init } = expr.binding ?? {};
  return [expr.name, ...(imported ? [imported.name] : []), ...(init?.kind === 'member' ? [init.name] : [])];
}
