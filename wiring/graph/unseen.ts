// Whether a token with no registration in sight may be provided all the same.
import path from 'node:path';
import type { WiredClass } from '../model/classes';
import { append, cached } from '../util/collections';
import type { Package } from '../config/packages';
import type { Container } from '../containers/description';
import type { Token } from '../link/tokens';
import { type Value, isFromPackage } from '../link/values';
import type { Model } from '../model/model';
import { type Range, anyContains } from '../source/text';
import { nearMiss, patternOf } from '../util/spelling';
import type { Binding, FileFacts } from '../syntax/facts';
import { mayMention } from '../syntax/source-text';
import type { Injector } from './injectors';
import { implementationsOf } from './interfaces';
import { Mentions } from './mentions';
import { isPackageModule } from './read-packages';
import { Reflection } from './reflection';
import type { Registration } from './registration';
import { type Consumer, type Site, isInProduction } from './sites';
import type { RegistrationIndex } from './registrations';

/** Providers in a consumer's reach whose tokens are not known. */
export interface UnknownProviders {
  computed: Registration[];
  /** A package, or code that cannot be told, adds registrations of its own. */
  hasForeign: boolean;
}

const DEFAULT_IMPLEMENTATION = /^Default|Impl$/;
const LIBRARY_KEYS = ['exports', 'types', 'typings', 'module', 'files', 'peerDependencies', 'publishConfig'];

export class Unseen {
  private lazyFiles: FileFacts[] | undefined;
  private readonly searches = new Map<string, { isHandedOn: boolean; carriers: Set<Binding> }>();
  private readPlaces: Map<FileFacts, Range[]> | undefined;
  readonly holdsInAnyFile = cached((test: (file: FileFacts) => boolean) => this.files.some(test));

  constructor(
    private readonly model: Model,
    private readonly index: RegistrationIndex,
  ) {}

  /** The production files. */
  get files(): FileFacts[] {
    return (this.lazyFiles ??= this.model.project.allFacts().filter((file) => !this.model.isTest(file)));
  }

  mayProvide(container: Container, token: Token, unknown: UnknownProviders): boolean {
    const { registering } = container;
    if (token.kind === 'external' || (token.file && !this.model.project.isSource(token.file.path))) return true;
    if (
      token.class &&
      (registering.registersUnseen === 'classes' || this.model.classOf(token.class).hasForeignDecorator)
    )
      return true;
    if (token.class && registering.turnsOnAutobind && this.holdsInAnyFile(registering.turnsOnAutobind)) return true;
    if (token.kind === 'string' && registering.frameworkStrings?.test(token.label)) return true;
    // A package may provide any string, unless the project registers this one, or one that is spelled almost alike.
    const hasForeign = unknown.hasForeign || registering.registersUnseen === 'packages';
    if (!token.file && hasForeign && !this.isOwnText(container, token)) return true;
    if (token.kind === 'string' && unknown.computed.some(({ tokenValue }) => templateOf(tokenValue)?.test(token.label)))
      return true;
    const computed = unknown.computed.filter(
      ({ tokenValue }) => !tokenValue || (!isFromPackage(tokenValue) && !templateOf(tokenValue)),
    );
    if (!token.file && computed.length > 0 && !this.nearMiss(container, token)) return true;
    const { isHandedOn, carriers } = this.search(container, token);
    if (isHandedOn || computed.length === 0) return isHandedOn;
    const reflection = this.model.get(Reflection);
    return reflection.loadsAnything(this.files, computed) || reflection.walksOver(this.files, carriers);
  }

  isHandedOn(container: Container, token: Token): boolean {
    if (isPackageModule(token.class))
      return this.index.parts.some((part) => part.module === token.class && part.isDetached);
    return this.search(container, token).isHandedOn;
  }

  /** Whether its own file, or production code, calls `new` on a class of this name. Another class of that name can only hide a finding. */
  isMadeByHand({ name, file }: WiredClass): boolean {
    return [file, ...this.files].some(
      (each) => mayMention(each, name) && each.calls.some((call) => call.kind === 'new' && call.name === name),
    );
  }

  /** The `ContainerModule` or set-up function around a registration, where no code can get hold of it. */
  readonly unusedHolder = cached(({ injector, file, start, origin }: Registration): Binding | undefined => {
    if ((injector.kind !== 'bundle' && injector.kind !== 'given') || origin !== file) return undefined;
    const holder = [...file.bindings.values()].find(({ statements = [] }) => anyContains(statements, start));
    const isSetUp = holder?.init?.kind === 'function' || holder?.init?.kind === 'new';
    return isSetUp && this.isUnused(holder) ? holder : undefined;
  });

  private readonly isUnused = cached((binding: Binding): boolean => {
    const { file, name } = binding;
    const { project } = this.model;
    const isRenamed = [...file.exports].some(
      ([as, expr]) => expr.kind === 'name' && expr.binding === binding && as !== name,
    );
    const isUsedIn = (each: FileFacts): boolean =>
      each === file ? each.references.some((reference) => reference.binding === binding) : mayMention(each, name);
    return !(
      isRenamed ||
      this.isInLibrary(file) ||
      this.files.some((each) => isUsedIn(each) || each.loadsByPath) ||
      project.unreadable().length + project.unreadableScripts().length > 0 ||
      this.model.get(Reflection).walksOver(this.files, [binding])
    );
  });

  /** Whether a token is for the users of a library to provide. */
  isLeftToUsers({ container, file, injector }: Consumer, token: Token): boolean {
    const owner = this.packageOf(file);
    if (!this.isInLibrary(file) && (isRoot(injector) || this.hasRootContainer(container))) return false;
    // A library that builds the consumer, and has a service of its own to give it, is meant to provide that too.
    if (token.class) return !this.isService(this.model.classOf(token.class));
    if (!token.file) return !this.nearMiss(container, token);
    const holder = token.site?.holder;
    const declared = holder?.kind === 'name' && holder.binding?.declaredType ? holder.binding : undefined;
    const isOwn = (wired: WiredClass): boolean =>
      this.isService(wired) &&
      this.packageOf(wired.file) === owner &&
      (DEFAULT_IMPLEMENTATION.test(wired.name) || this.index.byClass.has(wired.facts));
    return !declared || !implementationsOf(this.model, declared).some(isOwn);
  }

  isInLibrary(file: FileFacts): boolean {
    const owner = this.packageOf(file);
    return owner !== undefined && this.isLibrary(owner);
  }

  /** `npm init` writes `main` and no `private`, so with no other sign it takes an entry that exports something. */
  private readonly isLibrary = cached(({ isPublished, manifest, folder, name }: Package): boolean => {
    if (!isPublished || LIBRARY_KEYS.some((key) => key in manifest)) return isPublished;
    const { packages } = this.model.project.config;
    if (packages.all.some((other) => packages.declaredRange(other.folder, name))) return true;
    const stem = (file: string): string => file.replace(/\.[cm]?[jt]sx?$/, '');
    const built = stem(path.posix.normalize(String(manifest.main)));
    const entry = [built.slice(built.indexOf('/') + 1), built, 'index']
      .flatMap((each) => ['src', 'lib', '.'].map((sources) => path.join(folder, sources, each)))
      .map((wanted) => this.files.find((file) => stem(file.path) === wanted))
      .find(Boolean);
    return entry ? entry.exports.size + entry.starExports.length > 0 : manifest.private === false;
  });

  private isService({ facts, marking, file }: WiredClass): boolean {
    return marking.managed === true && !facts.isAbstract && !this.model.isTest(file);
  }

  packageOf(file: FileFacts): Package | undefined {
    return this.model.project.config.packageOf(file.path);
  }

  /** Where a container has to be made and the project makes none, its registrations are for another program. */
  private readonly hasRootContainer = cached((container: Container): boolean => {
    const isInRoot = (site: Site): boolean => isRoot(site.injector) && isInProduction(this.model, site, container);
    return (
      !container.registering.bundles ||
      this.index.loads.some(isInRoot) ||
      [...this.index.byToken.values()].some((all) => all.some(isInRoot))
    );
  });

  /** A registered token that this one is likely mistaken for: a string spelled almost alike, or a namesake. */
  nearMiss(container: Container, token: Token): Token | undefined {
    const labels = new Map<string, Token>();
    const counts = (each: Site): boolean => isInProduction(this.model, each, container);
    for (const registrations of this.index.byToken.values()) {
      const other = registrations[0].token!;
      if (other.kind === token.kind && other.key !== token.key && registrations.some(counts))
        labels.set(other.label, other);
    }
    // A symbol with no description has its constructor's name for a label.
    if (token.file) return token.label === token.site?.name ? undefined : labels.get(token.label);
    // A near miss can cause a finding, so two letters may differ only in a long word, or where they are swapped.
    const sorted = (word: string): string => [...word].sort().join('');
    const swapped = [...labels.keys()].filter(
      (label) => label.length === token.label.length && sorted(label) === sorted(token.label),
    );
    const meant =
      nearMiss(token.label, labels.keys(), token.label.length < 10 ? 1 : 2) ?? nearMiss(token.label, swapped, 2);
    return meant === undefined ? undefined : labels.get(meant);
  }

  private isOwnText(container: Container, token: Token): boolean {
    const registered = this.index.byToken.get(token.key) ?? [];
    return registered.some(({ origin }) => !this.model.isTest(origin)) || this.nearMiss(container, token) !== undefined;
  }

  private search(container: Container, token: Token): { isHandedOn: boolean; carriers: Set<Binding> } {
    let found = this.searches.get(token.key);
    if (!found) {
      const mentions = new Mentions(this.model, container, token, this.files, ({ file, start, end }) =>
        (this.readPlaces ??= this.findReadPlaces()).get(file)?.find((read) => read.start <= start && end <= read.end),
      );
      this.searches.set(token.key, (found = { isHandedOn: mentions.isHandedOn(), carriers: mentions.carriers }));
    }
    return found;
  }

  private findReadPlaces(): Map<FileFacts, Range[]> {
    const places = new Map<FileFacts, Range[]>();
    for (const { object } of this.index.parts) if (object) append(places, object.file, object);
    for (const registrations of this.index.byToken.values())
      for (const each of registrations) {
        if (!each.isLoose) append(places, each.file, each);
        // `@provide(TOKEN)`
        if (each.isDeclared && each.container.registering.needsImports)
          for (const { written } of each.target!.marks) append(places, each.file, written.value);
      }
    for (const ranges of places.values()) ranges.sort((a, b) => b.start - a.start);
    return places;
  }
}

/** A container that the project makes, with no parent from elsewhere. */
function isRoot({ kind, parent }: Injector): boolean {
  return kind === 'container' && (!parent || isRoot(parent));
}

/** The strings that a template with unknown parts may give. */
function templateOf(value: Value | undefined): RegExp | undefined {
  if (value?.kind !== 'unknown' || value.from?.kind !== 'concat') return undefined;
  return patternOf(value.from.parts.map((part) => (part.kind === 'literal' ? String(part.value) : undefined)));
}
