// What the owner of the code should know once the moves are made.
import { isObject } from '../../../wiring/config/json';
import type { Package } from '../../../wiring/config/packages';
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import { components, groupBy } from '../../../wiring/util/collections';
import { classOf } from '../../../wiring/link/types';
import type { Model } from '../../../wiring/model/model';
import type { Advice } from '../../verdicts/results';
import { type Signature, isMove } from '../../constructor/slots';
import type { Placeholder } from '../../constructor/rewrite';
import { commandNameOf } from '../../verdicts/class-names';
import type { Note } from '../refactoring';

/** A method that uses this many of the dependencies ties them all together, and says nothing about a split. */
const HUB_SHARE = 0.6;

export function adviceOn(model: Model, signature: Signature, max: number): Note[] {
  const { owner, slots, kind } = signature;
  const notes: Note[] = [];
  const at = { file: owner.file, start: owner.facts.nameRange.start };
  const dependencies = slots.filter(({ origin }) => !origin.request.unmanaged);
  const own = dependencies
    .filter(({ role }) => role !== 'passed')
    .map(({ origin, name }) => (isMove(origin) ? origin.target : name));
  if (kind !== 'inherited' && dependencies.length > max && slots.some(({ isNew }) => isNew)) {
    const inherited = dependencies.length - own.length;
    const share = inherited > 0 ? `, ${inherited} of them for its base class` : '';
    const remedy =
      own.length > max || inherited === 0
        ? `Consider splitting it: after the migration, npx di-migrate check --explain ${commandNameOf(model, owner)} proposes how.`
        : 'Consider using the base class as a dependency instead.';
    const message = `${owner.name} now takes ${dependencies.length} dependencies${share}. ${remedy}`;
    notes.push({ ...at, kind: 'split-class', class: owner.name, message, groups: groupsOf(owner, own) });
  }
  const publisher = slots.some(({ isNew }) => isNew) ? publisherOf(model, owner) : undefined;
  if (publisher) {
    const message = `${owner.name} can be imported from ${publisher}. Subclasses and callers outside this project need its new parameters.`;
    notes.push({ ...at, kind: 'published-class', class: owner.name, message });
  }
  return notes;
}

export function placeholderAdvice({ file, start, owner, names }: Placeholder): Note {
  const message = `This test passes undefined! to ${owner.name} for ${names.join(', ')}. Pass mocks for those that it uses.`;
  return { file, start, kind: 'test-placeholder', class: owner.name, message };
}

/** Dependencies are in one group where a method uses them together. */
function groupsOf({ facts }: WiredClass, dependencies: string[]): Advice['groups'] {
  const methods = facts.members
    .filter(({ fn, kind }) => fn && kind !== 'constructor')
    .map(({ name, uses }) => ({
      name,
      used: dependencies.filter((dependency) => uses.some((use) => use.name === dependency)),
    }))
    .filter(({ used }) => used.length > 0 && (used.length < 3 || used.length < dependencies.length * HUB_SHARE));
  const companions = (dependency: string): string[] =>
    methods.flatMap(({ used }) => (used.includes(dependency) ? used : []));
  const component = components(dependencies, companions);
  return [...groupBy(dependencies, (dependency) => component.get(dependency)).values()]
    .map((group) => ({
      dependencies: group,
      methods: [...new Set(methods.filter(({ used }) => group.includes(used[0])).map(({ name }) => name))],
    }))
    .filter((group) => group.methods.length > 0);
}

/** An application may have a `main` too. It names the file to start, or the bundle that a host such as VS Code loads. */
function isApplication(model: Model, owner: Package, file: WiredClass['file']): boolean {
  const { project, symbols } = model;
  const { manifest } = owner;
  if (['exports', 'types', 'typings'].some((key) => key in manifest)) return false;
  if (isObject(manifest.engines) && 'vscode' in manifest.engines) return true;
  const [entry] = project.resolver.entriesOf(owner).flatMap((each) => project.facts(each) ?? []);
  return !model.get(Graph).resolver.unseen.isInLibrary(file) || (entry && symbols.exportedNames(entry)?.length === 0);
}

/** The package from which other projects can import the class. */
export function publisherOf(model: Model, { file, facts }: WiredClass): string | undefined {
  const { project, symbols } = model;
  const owner = project.config.packageOf(file.path);
  const [name] = [...file.exports].find(([, expr]) => classOf(symbols.of(expr)) === facts) ?? [];
  if (!owner?.isPublished || name === undefined || project.config.isTestFile(file.path)) return undefined;
  if (isApplication(model, owner, file)) return undefined;
  // Without an `exports` map, or with a pattern in it, any file of a package can be imported.
  if (owner.manifest.exports === undefined || JSON.stringify(owner.manifest.exports).includes('*')) return owner.name;
  const isOffered = project.resolver.entriesOf(owner).some((entry) => {
    const module = project.facts(entry);
    return (
      module &&
      (symbols.exportedNames(module) ?? [facts.name]).some(
        (each) => classOf(symbols.exported(module, each) ?? { kind: 'unknown' }) === facts,
      )
    );
  });
  return isOffered ? owner.name : undefined;
}
