// Whether a token that no registration is seen to answer is really missing.
import { cached } from '../util/collections';
import type { Container } from '../containers/description';
import { type Token, classToken, tokenOf } from '../link/tokens';
import type { Model } from '../model/model';
import type { ClassFacts } from '../syntax/facts';
import { referencesIn } from '../syntax/ranges';
import type { PackageModules } from './package-modules';
import { type Qualifiers, matches, misspeltQualifier } from './qualifiers';
import { isPackageModule } from './read-packages';
import type { Registration } from './registration';
import type { RegistrationIndex } from './registrations';
import type { Consumer } from './sites';
import type { UnknownProviders, Unseen } from './unseen';
import type { Visibility } from './visibility';

export class Absence {
  constructor(
    private readonly model: Model,
    private readonly index: RegistrationIndex,
    private readonly visibility: Visibility,
    private readonly packages: PackageModules,
    private readonly unseen: Unseen,
  ) {}

  /** For a request with no candidates. `offered` are the registrations of its token that do not reach the consumer. */
  isMissing(consumer: Consumer, token: Token, request: Qualifiers, offered: Registration[]): boolean {
    const { container, injector, file } = consumer;
    // Without its module, there is no telling what a provider can see.
    if (container.registering.modules && injector.kind !== 'module') return false;
    if (consumer.isForSomeCalls) return false;
    // A library may leave a token to its users, but not one that another of its modules provides, or a mistyped name.
    const isInSibling = injector.kind === 'module' && offered.length > 0;
    const isOwn = isInSibling || misspeltQualifier(request, offered) !== undefined;
    if (this.model.isTest(file) || (!isOwn && this.unseen.isLeftToUsers(consumer, token))) return false;
    if (injector.kind === 'module') {
      const { visibility } = this;
      if (
        visibility.hasUnknownImport(injector.key) &&
        offered.some((each) => visibility.mayExport(each.injector.key, token))
      )
        return false;
    } else if (offered.length > 0 && !this.isSurelyUnmatched(consumer, token, request, offered)) return false;
    return (
      !this.importsAbsentFile(injector.key) &&
      !this.mayBeProvidedUnseen(consumer, token) &&
      !this.isInDeadModule(consumer)
    );
  }

  /** A module from a file that is yet to be generated may provide anything. */
  private readonly importsAbsentFile = cached((key: string): boolean =>
    (this.visibility.modules.get(key)?.parts ?? []).some(
      ({ object, imports }) =>
        object &&
        imports.some(({ module }) => !module) &&
        referencesIn(object.file, object).some(
          ({ binding }) =>
            binding?.imported &&
            this.model.project.resolver.isAbsent(object.file.path, binding.imported.from.specifier),
        ),
    ),
  );

  mayBeProvidedUnseen(consumer: Consumer, token: Token): boolean {
    const { container, file } = consumer;
    const unknown = this.unknownProviders(consumer);
    const packaged = this.packages.tokenFor(container, token);
    // The users of a library may have a global module for a package's service.
    if (packaged && !packaged.supplier?.entry?.class && this.unseen.isInLibrary(file)) return true;
    if (this.packages.mayProvide(consumer, token, this.visibility, unknown.computed)) return true;
    return (
      (!packaged || (token.file !== undefined && !packaged.spellings)) &&
      this.unseen.mayProvide(container, token, unknown)
    );
  }

  /** Whether a lookup that searches every module, controllers and guards included, finds nothing. */
  isInNoModule(container: Container, token: Token): boolean {
    const { model, visibility } = this;
    const computed = this.index.computed.filter((each) => each.container.id === container.id);
    // It also finds what a package's module does not export.
    const hasForeign = visibility.hasForeign || this.index.parts.some(({ module }) => isPackageModule(module));
    return (
      (this.index.byToken.get(token.key) ?? []).every(({ origin }) => model.isTest(origin)) &&
      !this.unseen.mayProvide(container, token, { computed, hasForeign })
    );
  }

  /** The project starts an application, and nothing leads from one to this module. */
  isInDeadModule({ container, injector, file }: Consumer): boolean {
    if (injector.kind !== 'module' || this.unseen.isInLibrary(file)) return false;
    const isUsed = (module: ClassFacts): boolean =>
      !isPackageModule(module) && this.unseen.isHandedOn(container, classToken(module));
    return !this.visibility.withImporters(injector.key).reverse().some(isUsed) && this.visibility.roots().some(isUsed);
  }

  /** The token is registered, but under other names or in other containers. */
  private isSurelyUnmatched(
    { container }: Consumer,
    token: Token,
    request: Qualifiers,
    offered: Registration[],
  ): boolean {
    const { joinsContainers } = container.registering;
    if (offered.some(({ when }) => matches(this.model, when, request) !== false))
      return joinsContainers !== undefined && !this.unseen.holdsInAnyFile(joinsContainers);
    const templates = this.index.templates.get(token.key) ?? [];
    if (templates.every(({ when }) => matches(this.model, when, request) === false)) return true;
    const name = request.name && tokenOf(this.model.values, request.name);
    return name !== undefined && name.kind !== 'external' && !this.unseen.isHandedOn(container, name);
  }

  private readonly computedFor = cached((id: string) =>
    this.index.computed.filter((each) => each.container.id === id && !each.isHidden && !this.model.isTest(each.origin)),
  );

  private unknownProviders({ container, injector }: Consumer): UnknownProviders {
    const computed = this.computedFor(container.id);
    if (injector.kind !== 'module') {
      const hasForeign = this.index.loads.some(
        ({ bundle, origin }) => bundle.kind === 'unknown' && !this.model.isTest(origin),
      );
      return { computed, hasForeign };
    }
    const { visibility } = this;
    return {
      computed: computed.filter(
        (each) => each.injector.key === injector.key || visibility.receives(injector.key, each.injector.key),
      ),
      hasForeign: visibility.hasForeign || visibility.hasUnknownImport(injector.key),
    };
  }
}
