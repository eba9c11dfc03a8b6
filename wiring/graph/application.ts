// The modules that are loaded together, and what each of them can see there.
import { exportedToken } from '../containers/companions';
import { type Token, classKey } from '../link/tokens';
import { groupBy, reachable } from '../util/collections';
import type { ModulePart } from './read-modules';
import type { Registration } from './registration';
import { Visibility } from './visibility';

export class Application {
  /** The keys of the modules that may be loaded. */
  readonly loaded: Set<string>;
  /** Those of the modules that plain imports lead to from the root. */
  readonly surelyLoaded: Set<string>;
  readonly parts: ModulePart[];
  private lazyVisibility: Visibility | undefined;
  private byToken: Map<string | undefined, Registration[]> | undefined;

  /** `others` are modules that may be loaded beside the root. */
  constructor(
    readonly root: string,
    readonly partsOf: (module: string) => ModulePart[],
    readonly others: string[] = [],
  ) {
    this.loaded = reachable([root, ...others], (key) => this.importsOf(key, true));
    this.surelyLoaded = this.surelyLoadedBy(root);
    this.parts = [...this.loaded].flatMap(partsOf);
  }

  get visibility(): Visibility {
    return (this.lazyVisibility ??= new Visibility(this.parts));
  }

  surelyLoadedBy(module: string): Set<string> {
    return reachable([module], (key) => this.importsOf(key, false));
  }

  surelyBuilds(registration: Registration): boolean {
    const { injector, conditions, token, isHidden, targetFacts, kind } = registration;
    if (conditions === 'unknown' || !this.surelyLoaded.has(injector.key)) return false;
    // `providers: [Mailer, { provide: Mailer, useValue: fake }]` never builds the class.
    const mayReplace = (other: Registration): boolean =>
      other !== registration &&
      !other.isHidden &&
      other.token?.key === token?.key &&
      (other.kind !== kind || kind !== 'class' || other.targetFacts !== targetFacts);
    return isHidden === true || !this.partsOf(injector.key).some(({ registrations }) => registrations.some(mayReplace));
  }

  /** Whether any registration of the token may reach the module. For a package's export, ask with `PackageModules.tokenFor`. */
  gives(module: string, token: Token): boolean {
    this.byToken ??= groupBy(
      this.parts.flatMap(({ registrations }) => registrations.filter(({ isHidden }) => !isHidden)),
      ({ token: given, container }) =>
        given && (exportedToken(container.registering.modules!.packages, given) ?? given).key,
    );
    return this.visibility.visibleIn(module, token, this.byToken.get(token.key) ?? []).length > 0;
  }

  private importsOf(key: string, orConditional: boolean): string[] {
    return this.partsOf(key)
      .flatMap(({ imports }) => imports)
      .flatMap(({ module, isConditional }) => (module && (orConditional || !isConditional) ? [classKey(module)] : []));
  }
}
