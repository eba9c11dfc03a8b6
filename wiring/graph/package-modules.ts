// Which package's module provides a token, and whether one that is not described may.
import path from 'node:path';
import { type PackageToken, exportedToken, isPackageToken } from '../containers/companions';
import type { Container } from '../containers/description';
import { type Token, stringToken } from '../link/tokens';
import { type Value, optionsOf } from '../link/values';
import type { Model } from '../model/model';
import type { FileFacts } from '../syntax/facts';
import { reachable } from '../util/collections';
import type { ModuleImport } from './read-modules';
import { isPackageModule } from './read-packages';
import type { Registration } from './registration';
import type { RegistrationIndex } from './registrations';
import type { Consumer } from './sites';
import type { Visibility } from './visibility';

const MAX_DEPTH = 5;

export class PackageModules {
  constructor(
    private readonly model: Model,
    private readonly index: RegistrationIndex,
  ) {}

  /**
   * The token as a package's description knows it, where one does. Its `supplier` is the module to import, and its key
   * is the one that this module's registrations are filed under.
   */
  tokenFor({ registering }: Container, token: Token): PackageToken | undefined {
    if (isPackageToken(token)) return token;
    return (
      exportedToken(registering.modules?.packages ?? [], token) ??
      this.index.byToken.get(token.key)?.flatMap((each) => (isPackageToken(each.token) ? [each.token] : []))[0]
    );
  }

  /** Whether a module may be given a token by a package, though no registration of it is in sight. */
  mayProvide(
    { container, injector }: Consumer,
    token: Token,
    visibility: Visibility,
    computed: Registration[],
  ): boolean {
    const system = container.registering.modules;
    if (!system) return false;
    if (token.kind === 'string' && system.packages.some(({ internal }) => internal?.test(token.label))) return true;
    for (const [key, { parts }] of visibility.modules)
      for (const { module } of parts) {
        if (!isPackageModule(module)) continue;
        const { isOpen, patterns } = module.packaged;
        if (isOpen && key === injector.key) return true;
        const fits = token.kind !== 'external' && !token.class && patterns.some((each) => each.test(token.label));
        if (fits && visibility.receives(injector.key, key)) return true;
      }
    const known = this.tokenFor(container, token);
    if (!known) return false;
    const isListed = this.index.byToken.has(known.key);
    const entity = known.supplier?.entry;
    const isOwn =
      entity !== undefined && (entity.class ? this.model.project.isSource(entity.class.file.path) : isListed);
    if (computed.length > 0 || visibility.hasUnknownImport(injector.key)) return true;
    const byName =
      container.registering.keysByName && known.spellings && this.index.byToken.get(stringToken(known.label).key);
    if (byName && byName.some(({ origin }) => !this.model.isTest(origin))) return true;
    // Any of them may be global.
    return [...visibility.modules.values()].some(({ imports, facts }) =>
      imports.some(
        ({ foreign }) =>
          foreign &&
          (this.isHanded(foreign, entity?.name ?? known.label, isOwn) ||
            (!isOwn && this.couldName(container, foreign.package, facts.file, known))),
      ),
    );
  }

  /** Whether a package may have the token, or the module that provides it, among its own imports. */
  private couldName({ registering, spelling }: Container, name: string, from: FileFacts, token: PackageToken): boolean {
    const { packages, selfContained } = registering.modules!;
    if (selfContained.test(name)) return false;
    const sources = [token.package, packages.find((each) => each.package === token.package)?.wraps];
    let isUnknown = false;
    const used = reachable([name], (each) => {
      const dependencies = this.model.project.config.packages.dependenciesOf(path.dirname(from.path), each);
      // `HttpModule` and `CacheModule` were once part of the container's own package.
      if (each === name) isUnknown = !dependencies || name === spelling.module;
      // Only a package that is built on the container can pass a module on.
      return !each.startsWith('@nestjs/') && dependencies?.some((other) => other.startsWith('@nestjs/'))
        ? dependencies
        : [];
    });
    return isUnknown || sources.some((each) => each !== undefined && used.has(each));
  }

  /** `Crud.forFeature([Book])`. With `orUnknown`, a list that cannot be told counts too. */
  private isHanded({ result }: NonNullable<ModuleImport['foreign']>, name: string, orUnknown: boolean): boolean {
    const { values } = this.model;
    const holds = (given: Value, depth: number, isListed: boolean): boolean =>
      depth < MAX_DEPTH &&
      optionsOf(given).some((value) => {
        if (value.kind === 'array') return value.items().some((item) => holds(item, depth + 1, true));
        if (value.kind === 'class') return value.facts.name === name;
        if (value.kind === 'literal') return value.value === name;
        if (value.kind !== 'object') return orUnknown && isListed && ['unknown', 'parameter'].includes(value.kind);
        // Async options only ask for what these two list.
        return value.expr.entries.some(
          ({ key, value: entry }) =>
            !(key?.kind === 'literal' && (key.value === 'inject' || key.value === 'imports')) &&
            holds(values.value(entry, value.frame), depth + 1, false),
        );
      });
    return result !== undefined && values.args(result).some((arg) => holds(arg, 0, true));
  }
}
