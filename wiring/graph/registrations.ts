import type { WiredClass } from '../model/classes';
import { append, cached, reachable } from '../util/collections';
import { FAMILIES } from '../containers';
import type { ContainerFamily } from '../containers/description';
import type { Request } from '../containers/requests';
import type { Token } from '../link/tokens';
import type { Model } from '../model/model';
import type { ClassFacts, Expr, FileFacts, FunctionFacts } from '../syntax/facts';
import { equalTokens } from './needs';
import { type FileReading, readCalls, readDeclarations } from './read-file';
import type { ModulePart } from './read-modules';
import { isPackageModule } from './read-packages';
import type { Registration } from './registration';
import type { Site } from './sites';

export type { Registration } from './registration';

/** The whole project's registrations. It is built anew after any change, so its users may cache in plain maps. */
export interface RegistrationIndex extends Pick<FileReading, 'loads' | 'removals' | 'parts'> {
  byToken: Map<string, Registration[]>;
  byClass: Map<ClassFacts, Registration[]>;
  /** The factories and aliases that need something, by the file that they are written in. */
  withDependencies: Map<FileFacts, Registration[]>;
  /** By the key of the token that they stand for. */
  aliases: Map<string, Registration[]>;
  /** Those whose token is computed. */
  computed: Registration[];
  /** What helpers register for a caller that was not followed, by token. */
  templates: Map<string, Registration[]>;
}

const NONE: Registration[] = [];

export class Registrations {
  readonly index: () => RegistrationIndex;

  constructor(private readonly model: Model) {
    const { project } = model;
    // Calls are read apart from decorators, since an edit to a class that many inject outdates only the latter.
    const readingsFor = cached((family: ContainerFamily) =>
      [readDeclarations, readCalls].map((read) =>
        project.gather(
          project.memo.perObject((file: FileFacts) => {
            const reading = read(model, family, file);
            return reading && Object.values(reading).some(({ length }) => length > 0) ? [reading] : [];
          }),
        ),
      ),
    );
    this.index = project.memo.once(() =>
      this.merge(this.familiesInUse().flatMap((family) => readingsFor(family).flatMap((gathered) => gathered()))),
    );
  }

  /** Those that the project itself makes, tests included. */
  ofToken(token: Token): Registration[] {
    const all = this.index().byToken.get(token.key) ?? NONE;
    return all.some(({ isPackaged }) => isPackaged) ? all.filter(({ isPackaged }) => !isPackaged) : all;
  }

  /** Those whose target it is. */
  ofClass(wired: WiredClass): Registration[] {
    return this.index().byClass.get(wired.facts) ?? NONE;
  }

  /** Those that may answer these requests at once, then those that their factories and aliases need. */
  usedFor(requests: Request[]): Set<Registration> {
    const first = requests.flatMap(({ token, deferred }) => (token && !deferred ? this.ofToken(token) : NONE));
    return reachable(first, ({ needs }) => needs.flatMap((token) => this.ofToken(token)));
  }

  aliasesOf(token: Token): Registration[] {
    return this.index().aliases.get(token.key) ?? NONE;
  }

  private familiesInUse(): ContainerFamily[] {
    const ids = new Set(this.model.containersInUse().map(({ id }) => id));
    return FAMILIES.filter(({ id }) => ids.has(id));
  }

  private merge(readings: FileReading[]): RegistrationIndex {
    const index: RegistrationIndex = {
      byToken: new Map(),
      byClass: new Map(),
      withDependencies: new Map(),
      aliases: new Map(),
      computed: [],
      templates: new Map(),
      loads: [],
      removals: [],
      parts: [],
    };
    const add = (registration: Registration): void => {
      const { container, token } = registration;
      if (!token) index.computed.push(registration);
      else for (const { key } of equalTokens(this.model, container, token)) append(index.byToken, key, registration);
      if (registration.sureNeeds.length > 0) append(index.withDependencies, registration.file, registration);
      if (registration.kind === 'alias')
        for (const { key } of registration.needs) append(index.aliases, key, registration);
      if (registration.targetFacts) append(index.byClass, registration.targetFacts, registration);
    };
    const isRepeated = this.repeats(readings);
    const attached = new Set<Expr | undefined>();
    const writtenAs = ({ module, object }: ModulePart): Expr | undefined =>
      isPackageModule(module) ? module.packaged.call : object;
    for (const { parts } of readings) for (const part of parts) if (!part.isDetached) attached.add(writtenAs(part));
    const isPlain = ({ module }: ModulePart): boolean => isPackageModule(module) && !module.packaged.call;
    const listed = new Set<string>();
    for (const reading of readings) {
      for (const registration of reading.registrations) {
        if (!isRepeated(registration)) add(registration);
        else if (registration.token) append(index.templates, registration.token.key, registration);
      }
      for (const load of reading.loads) if (!isRepeated(load)) index.loads.push(load);
      for (const removal of reading.removals) index.removals.push(removal);
      for (const part of reading.parts)
        if (!part.isDetached || isPlain(part) || !attached.has(writtenAs(part))) index.parts.push(part);
    }
    for (const part of index.parts) {
      for (const registration of part.registrations) {
        add(registration);
        if (registration.token) listed.add(registration.token.key);
      }
    }
    for (const { loose } of readings)
      for (const registration of loose) if (this.isUnlisted(registration, index, listed)) add(registration);
    return index;
  }

  /** A helper is read on its own and again for each caller. The callers' readings know more. */
  private repeats(readings: FileReading[]): (site: Site) => boolean {
    const followed = new Set<FunctionFacts>();
    for (const reading of readings) {
      if (reading.followed.length === 0) continue;
      const origin = (reading.registrations[0] ?? reading.loads[0])?.origin;
      if (origin && !this.model.isTest(origin)) for (const fn of reading.followed) followed.add(fn);
    }
    const isFollowed = (fn: FunctionFacts | undefined): boolean =>
      fn !== undefined && (followed.has(fn) || isFollowed(fn.parent));
    return ({ root }) => isFollowed(root);
  }

  /** Whether a provider object was not also read as an item of some module's list. */
  private isUnlisted(
    { token, file, start, end }: Registration,
    index: RegistrationIndex,
    listed: Set<string>,
  ): boolean {
    if (!token) return !index.computed.some((each) => each.file === file && each.start === start);
    if (!listed.has(token.key)) return true;
    return !index.byToken.get(token.key)!.some((each) => each.file === file && each.start < end && start < each.end);
  }
}
