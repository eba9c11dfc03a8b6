// Says why a request fails, and how to mend it.
import path from 'node:path';
import { Unloaded } from '../../wiring/analysis/loading/unloaded';
import { isPackageToken } from '../../wiring/containers/companions';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import type { Injector } from '../../wiring/graph/injectors';
import type { Registration } from '../../wiring/graph/registrations';
import { isPackageModule } from '../../wiring/graph/read-packages';
import { Startups } from '../../wiring/graph/startups';
import { skippedVariant } from '../../wiring/graph/variants';
import { type Token, classKey } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import type { FileFacts } from '../../wiring/syntax/facts';
import { quote } from '../../wiring/syntax/source-text';
import type { Finding, Message } from '../rule';
import { nameOf } from '../shared/consumers';
import { holderOf, packageAdvice } from './package-advice';
import type { Id } from './messages';

/** A request that fails, whether a class or a factory makes it. */
export interface Gap {
  container: Container;
  file: FileFacts;
  injector: Injector;
  token: Token;
  data: { token: string; outcome: string };
}

type Explanation = Message<Id> & Pick<Finding, 'problem' | 'cause'>;

export function explain(model: Model, gap: Gap): Explanation {
  const message = messageFor(model, gap);
  // Where another token may be meant, providing this one is not the only repair.
  const isInDoubt = message.messageId === 'namesake' || message.messageId === 'nearMiss';
  // A token that nothing provides is one fault for everyone. Any other is a fault of the injector that lacks it.
  const cause = `${message.messageId} ${gap.token.key} ${message.messageId === 'notProvided' ? '' : gap.injector.key}`;
  return isInDoubt ? { ...message, cause } : { ...message, cause, problem: { ...gap, kind: 'unresolved' } };
}

function messageFor(model: Model, gap: Gap): Message<Id> {
  const { container, injector, token, data } = gap;
  const { resolver } = model.get(Graph);
  const { visibility } = resolver;
  const packaged = resolver.packages.tokenFor(container, token);
  const offered = resolver.offered(gap, packaged ?? token);
  const consumer = visibility.modules.get(injector.key);
  // Where the project has a provider of its own for it, that is the one to share.
  const isOwn = offered.some(({ isPackaged, kind }) => !isPackaged && !(kind === 'class' && packaged?.supplier));
  if (packaged && consumer && !isOwn) {
    const advice = packageAdvice(
      visibility,
      consumer,
      packaged,
      offered.filter((each) => each.isPackaged),
    );
    return { messageId: 'packageModule', data: { ...data, module: consumer.facts.name, advice } };
  }
  const advice = container.registering.advice.register(
    data.token,
    token.class !== undefined && !token.class.isAbstract,
    token.class && model.classOf(token.class).marks.map(({ name }) => name),
  );
  if (offered.length === 0) {
    const meant = resolver.unseen.nearMiss(container, token);
    if (meant?.label === token.label) return { messageId: 'namesake', data: { ...data, file: fileName(meant.file) } };
    if (meant) return { messageId: 'nearMiss', data: { ...data, meant: nameOf(meant) } };
    return { messageId: 'notProvided', data: { ...data, advice } };
  }
  const setUp = offered.map((each) => resolver.unusedSetUp(gap, each)).find(Boolean);
  if (setUp) return { messageId: 'unusedSetUp', data: { ...data, setUp } };
  if (injector.kind !== 'module') return { messageId: 'otherContainer', data: { ...data, advice } };

  const moduleName = (key: string): string => visibility.modules.get(key)!.facts.name;
  const module = moduleName(injector.key);
  const keys = offered.flatMap((each) => (each.injector.kind === 'module' ? [each.injector.key] : []));
  if (keys.length === 0) return { messageId: 'unlisted', data: { ...data, module, file: fileName(offered[0].file) } };
  const imported = keys.find((key) => visibility.receives(injector.key, key));
  const exporting = keys.find((key) => visibility.mayExport(key, packaged ?? token));
  const messageId = imported ? 'notExported' : exporting ? 'notImported' : 'notShared';
  return { messageId, data: { ...data, module, provider: moduleName(imported ?? exporting ?? keys[0]) } };
}

function fileName(file: FileFacts | undefined): string {
  return file ? path.basename(file.path) : 'elsewhere';
}

/** For a token that only decorators provide, in files that are never loaded. */
export function explainUnloaded(
  model: Model,
  gap: Omit<Gap, 'injector'>,
  given: Registration[],
): Message<Id> | undefined {
  const { container, file, token, data } = gap;
  const { resolver } = model.get(Graph);
  if (!container.registering.needsImports || !given.every(({ isDeclared }) => isDeclared)) return undefined;
  if (!given.every((each) => model.get(Unloaded).isLeftOut(each.file, file))) return undefined;
  const isProvidedUnseen = resolver.absence.mayBeProvidedUnseen({ ...gap, injector: given[0].injector }, token);
  if (isProvidedUnseen || resolver.unseen.isInLibrary(file)) return undefined;
  return {
    messageId: 'fileNotLoaded',
    data: { ...data, provider: given[0].targetFacts!.name, file: fileName(given[0].file) },
  };
}

function isSureOfLack(model: Model, consumer: Registration, token: Token): boolean {
  const { resolver } = model.get(Graph);
  return !resolver.absence.mayBeProvidedUnseen(consumer, token) && !resolver.absence.isInDeadModule(consumer);
}

/** For a token that the project provides, but not in every start. */
export function explainLack(
  model: Model,
  consumer: Registration,
  asked: Token,
  data: Gap['data'],
): Explanation | undefined {
  const { resolver } = model.get(Graph);
  const token = resolver.packages.tokenFor(consumer.container, asked) ?? asked;
  const given = resolver.candidates(consumer, token, {});
  const skipped = given.map((each) => skippedVariant(model, consumer, each));
  if (skipped[0] && skipped.every(Boolean) && isSureOfLack(model, consumer, token))
    return { messageId: 'notCalled', data: { ...data, provider: skipped[0].owner.name, method: skipped[0].name } };
  const lack = given.length > 0 ? model.get(Startups).lackOf(consumer, token, given) : undefined;
  if (!lack) return undefined;
  if (!lack.arm) {
    const { facts } = lack.unloaded;
    const holder = isPackageModule(facts) ? holderOf(resolver.visibility, [classKey(facts)]) : undefined;
    const isRoot =
      holder &&
      model
        .get(Startups)
        .applications()
        .some(({ root }) => root === classKey(holder));
    // Another application's root cannot be imported, and what makes the module global there is an option.
    if (isRoot && isPackageToken(token)) {
      const module = resolver.visibility.modules.get(consumer.injector.key)!;
      const advice = packageAdvice(resolver.visibility, module, token, []);
      return { messageId: 'packageModule', data: { ...data, module: module.facts.name, advice } };
    }
    const provider = holder && !isRoot ? holder : facts;
    const unloaded = resolver.visibility.modules.get(classKey(provider))!;
    const problem = { kind: 'not-loaded' as const, container: consumer.container, root: lack.root, unloaded };
    return { messageId: 'notLoaded', data: { ...data, provider: provider.name, root: lack.root.facts.name }, problem };
  }
  const { test, outcome } = lack.arm;
  const module = resolver.visibility.modules.get(consumer.injector.key)!.facts.name;
  const { container, file, injector } = consumer;
  return {
    messageId: 'oneArm',
    data: { ...data, module, test: quote(test.file, test), truth: String(outcome) },
    problem: { kind: 'unresolved', container, file, injector, token },
  };
}
