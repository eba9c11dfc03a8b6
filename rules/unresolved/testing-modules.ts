// What a test's own module lacks. It is reported in the test, at the entry that brings the consumer in.
import { FAMILIES } from '../../wiring/containers';
import type { Request } from '../../wiring/containers/requests';
import type { Application } from '../../wiring/graph/application';
import { Graph } from '../../wiring/graph/graph';
import { entriesOf } from '../../wiring/graph/module-entries';
import type { Registration } from '../../wiring/graph/registrations';
import { type TestingModule, testingModulesIn } from '../../wiring/graph/testing-modules';
import { type Token, classKey } from '../../wiring/link/tokens';
import { isFromPackage } from '../../wiring/link/values';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { referencesIn } from '../../wiring/syntax/ranges';
import { type Finding, type Message, at } from '../rule';
import { nameOf } from '../shared/consumers';
import type { Id } from './messages';

type Need = Pick<Request, 'by'> & { token: Token };

export function* checkTestingModules(model: Model, file: FileFacts): Iterable<Finding<Id>> {
  // Where the tests' compiler records no types, the container asks for less than the source says.
  const hasTypes = model.project.config.toolchains.forFile(file.path).own.metadata === true;
  for (const testing of testingModulesIn(model, file)) {
    const { application, container } = testing;
    if (!testing.needsEverything || container.registering.keysByName) continue;
    const reported = new Map<string, { consumer: Registration; token: Token }>();
    for (const consumer of application.parts.flatMap(({ registrations }) => registrations)) {
      if (!application.surelyBuilds(consumer) || !isBuiltAtOnce(application, consumer) || testing.isReplaced(consumer))
        continue;
      for (const need of needsOf(model, consumer)) {
        const { token } = need;
        if (need.by === 'type' && !hasTypes) continue;
        const filed = model.get(Graph).resolver.packages.tokenFor(container, token) ?? token;
        if (reported.has(token.key) || application.gives(consumer.injector.key, filed)) continue;
        if (mayBeProvidedUnseen(model, testing, consumer, need)) continue;
        reported.set(token.key, { consumer, token });
      }
    }
    const lacking = [...reported.values()].map(({ token }) => token);
    // The testing module's own providers do not reach the modules that it imports.
    const isOwnLack = [...reported.values()].every(({ consumer }) => consumer.injector.key === application.root);
    for (const { consumer, token } of reported.values()) {
      const problem = isOwnLack ? { kind: 'not-in-test' as const, testing, token, lacking } : undefined;
      yield { ...at(placeOf(model, testing, consumer)), ...explain(model, testing, consumer, token), problem };
    }
  }
}

/** Middleware is built only when the application is initialized, and other scopes only when they are asked for. */
function isBuiltAtOnce(
  { visibility }: Application,
  { injector, isHidden, file, start, kind, scope }: Registration,
): boolean {
  if (kind !== 'alias' && scope !== 'singleton') return false;
  const { facts } = visibility.modules.get(injector.key)!;
  return !isHidden || facts.decorators.length === 0 || facts.file !== file || !contains(facts.body, start);
}

function needsOf(model: Model, { kind, target, sureNeeds }: Registration): Need[] {
  if (kind !== 'class') return sureNeeds.map((token) => ({ token, by: 'token' }));
  if (!target || target.isLibrary) return [];
  return model
    .get(Graph)
    .injectionsOf(target)
    .flatMap(({ point, request: { token: written, computed, by, optional } }) => {
      const token = computed ?? (by === 'opaque' ? undefined : written);
      return token && !optional && point.otherDecorators.length === 0 ? [{ token, by }] : [];
    });
}

function mayBeProvidedUnseen(
  model: Model,
  testing: TestingModule,
  consumer: Registration,
  { token, by }: Need,
): boolean {
  const { application, container, description } = testing;
  const { visibility, parts } = application;
  const { resolver } = model.get(Graph);
  if (container.registering.frameworkStrings?.test(token.label)) return true;
  // The container's own services need no provider, and a package's constant may equal any string.
  if (token.kind === 'external' && by !== 'type' && !resolver.packages.tokenFor(container, token)?.supplier)
    return true;
  if (OWN_PACKAGES.some((name) => token.key.startsWith(`${name}:`) || token.file?.path.includes(`/${name}/`)))
    return true;

  const module = consumer.injector.key;
  const imports = parts.flatMap((part) => part.imports);
  const isUnread = ({ module: facts, isForeign, name }: (typeof imports)[number]): boolean =>
    facts ? !visibility.modules.has(classKey(facts)) : !isForeign || resolver.visibility.hasModuleNamed(name);
  if (
    imports.some(isUnread) ||
    parts.some(({ module: facts }) => facts.decorators.length > 0 && model.classOf(facts).hasForeignDecorator)
  )
    return true;
  const inReach = parts
    .flatMap(({ registrations }) => registrations)
    .filter(
      ({ injector, isHidden }) => !isHidden && (injector.key === module || visibility.receives(module, injector.key)),
    );
  const mayBeIt = ({ token: other, tokenValue }: Registration): boolean =>
    other
      ? (other.kind === 'external' || token.kind === 'external') &&
        (other.label === token.label || (token.kind === 'string' && !resolver.packages.tokenFor(container, other)))
      : !tokenValue || !isFromPackage(tokenValue) || !token.class || !model.project.isSource(token.class.file.path);
  if (inReach.some(mayBeIt)) return true;

  // A package provides only what it is handed: `TypeOrmModule.forFeature([Orders])`, or `getRepositoryToken(Orders)`.
  const computed = inReach.filter((each) => !each.token);
  if (resolver.packages.mayProvide(consumer, token, visibility, computed)) return true;
  if (!visibility.hasForeign && computed.length === 0) return false;
  if (!token.file && resolver.packages.tokenFor(container, token)) return false;
  const isHandedOver = description.file.calls.some(
    (call) =>
      contains(description, call.start) &&
      call.args.length > 0 &&
      referencesIn(call.file, call).some(({ name, inType }) => !inType && name === nameOf(token)),
  );
  return isHandedOver || resolver.unseen.mayProvide(container, token, { computed, hasForeign: visibility.hasForeign });
}

const OWN_PACKAGES = FAMILIES.flatMap(({ packages }) => packages);

function placeOf(model: Model, { application, container, description }: TestingModule, consumer: Registration): Range {
  const module = consumer.injector.key;
  const { lists } = container.registering.modules!;
  if (module === application.root) {
    if (consumer.file === description.file && contains(description, consumer.start)) return consumer;
    // A guard comes with the class that names it.
    const holder = entriesOf(model, description, lists.hidden).find(
      ({ value }) =>
        value.kind === 'class' && value.facts.file === consumer.file && contains(value.facts, consumer.start),
    );
    return holder?.written ?? description;
  }
  const entry = entriesOf(model, description, lists.imports).find(
    ({ value }) => value.kind === 'class' && application.surelyLoadedBy(classKey(value.facts)).has(module),
  );
  return entry?.written ?? description;
}

function explain(
  model: Model,
  { application, container }: TestingModule,
  consumer: Registration,
  token: Token,
): Message<Id> {
  const name = consumer.token ? nameOf(consumer.token) : `a ${consumer.kind}`;
  const data = { token: nameOf(token), outcome: `${container.label} throws when it builds ${name}` };
  if (consumer.injector.key === application.root) return { messageId: 'notInTest', data };
  const module = application.visibility.modules.get(consumer.injector.key)!.facts.name;
  const { resolver } = model.get(Graph);
  const global = resolver.visibility.globalGiving(token, resolver.offered(consumer, token));
  return global
    ? { messageId: 'notInTestGlobal', data: { ...data, module, provider: global.facts.name } }
    : { messageId: 'notInTestImport', data: { ...data, module } };
}
