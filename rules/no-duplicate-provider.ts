import path from 'node:path';
import { Graph } from '../wiring/graph/graph';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import { Startups } from '../wiring/graph/startups';
import type { Module } from '../wiring/graph/visibility';
import { type Token, classKey } from '../wiring/link/tokens';
import type { WiredClass } from '../wiring/model/classes';
import type { Model } from '../wiring/model/model';
import { reachable } from '../wiring/util/collections';
import { type Message, at, defineRule } from './rule';
import { nameOf } from './shared/consumers';
import { packageAdvice } from './unresolved/package-advice';

const SECOND =
  '{{owner}} already provides {{service}}, so this listing builds a second instance, with state of its own.';

const OPTIONS_TOKEN = /_(MODULE_OPTIONS|INSTANCE_TOKEN)$/;

const messages = {
  remove: `${SECOND} Remove it.`,
  importOwner: `${SECOND} Remove it, and add {{owner}} to the imports of {{module}}.`,
  exportIt: `${SECOND} Remove it, and add it to the exports of {{owner}}.`,
  shareOwner: `${SECOND} Remove it, add it to the exports of {{owner}}, and add {{owner}} to the imports of {{module}}.`,
  passOn: `${SECOND} Remove it from the providers and exports of {{module}}, and import and export {{owner}}, which must export it.`,
  packaged:
    '{{owner}} already provides {{service}}, so this listing asks for a second instance, which that module does not set up. Remove it{{exports}}.{{advice}}',
  extract: `${SECOND} {{owner}} depends on {{module}}, so move {{service}}, with the providers that it needs, into a module that both import.`,
  separate: `${SECOND} Importing {{owner}} could also change which {{other}} {{module}} gets, so move {{service}}, with the providers that it needs, into a module that both import.`,
};

export const noDuplicateProvider = defineRule({
  name: 'no-duplicate-provider',
  description: 'Disallow listing a service that its own module already provides',
  type: 'problem',
  recommended: 'warn',
  wiring: 'warn',
  messages,
  *check(model, file) {
    const { visibility } = model.get(Graph).resolver;
    for (const module of new Set(visibility.describedIn(file).values())) {
      for (const listing of module.parts.flatMap(({ registrations }) => registrations)) {
        if (listing.file !== file) continue;
        const message = checkPackaged(model, module, listing) ?? checkListing(model, module, listing);
        if (message) yield { ...at(listing), ...message };
      }
    }
  },
});

/** A class under its own name, that is always listed. */
function isPlainListing({ kind, token, targetFacts, isHidden, conditions, injector }: Registration): boolean {
  return (
    kind === 'class' &&
    token?.class !== undefined &&
    token.class === targetFacts &&
    token.key !== injector.key &&
    !isHidden &&
    conditions !== 'unknown' &&
    injector.kind === 'module'
  );
}

function checkListing(model: Model, module: Module, listing: Registration): Message<keyof typeof messages> | undefined {
  const copies = model.get(Copies);
  const owner = copies.in(module).get(listing);
  if (!owner) return undefined;
  const { key } = listing.token!;
  const data = { service: listing.target!.name, owner: owner.facts.name, module: module.facts.name };
  const isImported = model.get(Graph).resolver.visibility.receives(listing.injector.key, classKey(owner.facts));
  // In a cycle, the owner may still be undefined where `imports` or `exports` would name it.
  const mustNameOwner = !isImported || module.exports.has(key);
  if (mustNameOwner && copies.neededBy(owner).has(module)) return { messageId: 'extract', data };
  const other = isImported ? undefined : rivalExport(model, module, owner, listing.token!);
  if (other) return { messageId: 'separate', data: { ...data, other: nameOf(other) } };
  if (module.exports.has(key)) return { messageId: 'passOn', data };
  if (owner.exports.has(key)) return { messageId: isImported ? 'remove' : 'importOwner', data };
  return { messageId: isImported ? 'exportIt' : 'shareOwner', data };
}

/** Another export of `owner`, which `module` now gets from elsewhere, such as from a global module. */
function rivalExport(model: Model, module: Module, owner: Module, service: Token): Token | undefined {
  const { visibility } = model.get(Graph).resolver;
  const here = classKey(module.facts);
  return owner.parts
    .flatMap(({ registrations }) => registrations)
    .find((own) => {
      const { token } = own;
      if (!token || token.key === service.key || !owner.exports.has(token.key)) return false;
      const registrations = model.get(Registrations).ofToken(token);
      return visibility
        .visibleIn(here, token, registrations)
        .some(
          (each) => each.injector.key !== here && !model.isTest(each.origin) && isSetUpDifferently(model, own, each),
        );
    })?.token;
}

class Copies {
  /** A module's second listings, each with the service's own module. */
  readonly in: (module: Module) => Map<Registration, Module>;

  constructor(private readonly model: Model) {
    this.in = model.project.memo.perObject(({ parts }: Module) => {
      const listings = parts.flatMap(({ registrations }) => registrations).filter(isPlainListing);
      return new Map(
        listings.flatMap((listing) => {
          const owner = otherOwner(model, listing);
          return owner ? [[listing, owner] as const] : [];
        }),
      );
    });
  }

  /** What a module imports once all advice is followed: two that list each other's service cannot import each other. */
  neededBy(module: Module): Set<Module> {
    const { modules } = this.model.get(Graph).resolver.visibility;
    return reachable([module], (each) => [
      ...each.imports.flatMap(({ module: facts }) => (facts && modules.get(classKey(facts))) ?? []),
      ...this.in(each).values(),
    ]);
  }
}

/** The module that builds the same service in the same application. */
function otherOwner(model: Model, listing: Registration): Module | undefined {
  const graph = model.get(Graph);
  const listings = model
    .get(Registrations)
    .ofToken(listing.token!)
    .filter((each) => isPlainListing(each) && !model.isTest(each.origin));
  const first = listings.length > 1 ? ownListing(model, listing.target!, listings) : undefined;
  if (!first || first.injector.key === listing.injector.key) return undefined;
  const areTogether = model
    .get(Startups)
    .applications()
    .some((each) => each.surelyBuilds(first) && each.surelyBuilds(listing));
  // Other scopes have many instances anyway, and so has a class that each module sets up differently.
  if (!areTogether || graph.scopeOf(listing) !== 'singleton' || isSetUpDifferently(model, first, listing))
    return undefined;
  return graph.resolver.visibility.modules.get(first.injector.key);
}

/** `providers: [JwtService]`, where the application has a `JwtModule.register()`. */
function checkPackaged(
  model: Model,
  module: Module,
  listing: Registration,
): Message<keyof typeof messages> | undefined {
  const { container, token, injector, kind, isHidden } = listing;
  const { resolver } = model.get(Graph);
  const packaged = token && kind === 'class' && !isHidden && resolver.packages.tokenFor(container, token);
  // `{ provide: ConfigService, useClass: OwnConfig }`
  const isReplacement =
    listing.targetFacts !== token?.class || listing.file.objects.some(({ start }) => start === listing.start);
  if (!packaged || !packaged.supplier || isReplacement) return undefined;
  // The module may set up its own instance, by providing the token that the package keeps its options under.
  const givesOptions = ({ token: other }: Registration): boolean =>
    !other ||
    (other.kind === 'string'
      ? OPTIONS_TOKEN.test(other.label)
      : other.key.startsWith(`${packaged.package}:`) && !resolver.packages.tokenFor(container, other));
  if (module.parts.some(({ registrations }) => registrations.some(givesOptions))) return undefined;
  // Or by hand, as in `this.eventBus.register(handlers)`, which the package's module would do a second time.
  const injections = model.get(Graph).injectionsOf(model.classOf(module.facts));
  if (injections.some(({ request }) => request.token?.key === token.key)) return undefined;
  const applications = model
    .get(Startups)
    .applications()
    .filter((each) => each.surelyBuilds(listing));
  const first = resolver
    .offered(listing, packaged)
    .filter((each) => each.isPackaged && applications.some(({ surelyLoaded }) => surelyLoaded.has(each.injector.key)));
  if (first.length === 0) return undefined;
  const { visibility } = resolver;
  const isVisible = first.some((each) => visibility.receives(injector.key, each.injector.key));
  const data = {
    owner: packaged.supplier.module,
    service: packaged.label,
    exports: module.exports.has(token.key) ? `, and export ${packaged.supplier.module} in its place` : '',
    advice: isVisible ? '' : ` ${packageAdvice(visibility, module, packaged, first)}.`,
  };
  return { messageId: 'packaged', data };
}

/** The listing in the service's own module: the nearest one above its file, or else the one that exports it. */
function ownListing(model: Model, service: WiredClass, listings: Registration[]): Registration | undefined {
  const { modules } = model.get(Graph).resolver.visibility;
  const rank = ({ injector }: Registration): number => {
    const { facts, exports } = modules.get(injector.key)!;
    const folder = path.dirname(facts.file.path);
    const steps = path.relative(folder, path.dirname(service.file.path)).split(path.sep).filter(Boolean);
    const isExported = exports.has(classKey(service.facts));
    const isNamesake = facts.name.replace(/Module$/, '') === service.name.replace(/Service$/, '');
    const nearness = steps.includes('..') ? 0 : 1 / (1 + steps.length);
    return nearness * 1000 + Number(isNamesake) * 4 + Number(isExported) * 2 + Number(facts.file === service.file);
  };
  const [best, next] = listings.toSorted((a, b) => rank(b) - rank(a));
  return rank(best) > rank(next) ? best : undefined;
}

/** Whether one of its dependencies, or of theirs, is another class, value or factory in the two modules. */
function isSetUpDifferently(model: Model, a: Registration, b: Registration, seen = new Set<Registration>()): boolean {
  if (a === b || seen.has(b)) return false;
  if (a.kind !== 'class' || b.kind !== 'class' || !a.target || a.target !== b.target) return true;
  seen.add(b);
  const graph = model.get(Graph);
  return graph.injectionsOf(a.target).some(({ request: { token } }) => {
    const [first, second] = [a, b].map((each) => (token ? graph.resolver.candidates(each, token, {}) : []));
    return (
      first.length > 0 &&
      second.length > 0 &&
      first.every((x) => second.every((y) => isSetUpDifferently(model, x, y, seen)))
    );
  });
}
