import path from 'node:path';
import type { ForeignExport, ModuleEntry, ServiceInImports } from '../codemods/repairs/problem';
import { type PackageToken, exportedToken, importText } from '../wiring/containers/companions';
import type { Container } from '../wiring/containers/description';
import { Graph } from '../wiring/graph/graph';
import { entriesOf } from '../wiring/graph/module-entries';
import { equalTokens, tokenIn } from '../wiring/graph/needs';
import type { ModuleImport } from '../wiring/graph/read-modules';
import { isPackageModule } from '../wiring/graph/read-packages';
import { testingModulesIn } from '../wiring/graph/testing-modules';
import type { Module } from '../wiring/graph/visibility';
import { type Token, classKey, classToken } from '../wiring/link/tokens';
import type { Value } from '../wiring/link/values';
import type { Model } from '../wiring/model/model';
import type { ClassFacts, FileFacts } from '../wiring/syntax/facts';
import { type Finding, type Message, at, defineRule } from './rule';
import { nameOf } from './shared/consumers';

const NOT_A_MODULE = '{{token}} is not a module, so {{container}} refuses it among the imports of {{module}}.';
const NOT_ITS_OWN = '{{module}} exports {{token}}, which it neither provides nor imports, so {{container}} throws.';

const messages = {
  importOwner: `${NOT_A_MODULE} Import {{provider}} in its place.`,
  shareOwner: `${NOT_A_MODULE} Add it to the exports of {{provider}}, and import {{provider}} in its place.`,
  moveToList: `${NOT_A_MODULE} Move it to the {{list}}.`,
  removeImport: `${NOT_A_MODULE} Remove it from the imports.`,
  markedModule:
    '{{token}} is marked with @{{mark}}(), so {{container}} refuses it among the imports of {{module}}. Remove that decorator.',
  exportOwner: `${NOT_ITS_OWN} Export {{provider}} in its place.`,
  importExported: `${NOT_ITS_OWN} Add it to the imports too, or remove it from the exports.`,
  removeExport: `${NOT_ITS_OWN} Remove it from the exports; {{provider}} provides it.`,
  provideExported: `${NOT_ITS_OWN} Add it to the providers, or remove it from the exports.`,
};

type Id = keyof typeof messages;
type Fault = Message<Id> & {
  problem?: Omit<ServiceInImports, keyof ModuleEntry> | Omit<ForeignExport, keyof ModuleEntry>;
};

/** The module whose lists are checked. */
interface Subject {
  model: Model;
  container: Container;
  module: Module;
}

export const validModuleMetadata = defineRule({
  name: 'valid-module-metadata',
  description: "Disallow a service among a module's imports, and an export that the module does not have",
  type: 'problem',
  recommended: 'error',
  wiring: 'error',
  hasSuggestions: true,
  messages,
  *check(model, file) {
    if (model.isTest(file)) return yield* checkTestingModules(model, file);
    const graph = model.get(Graph);
    for (const [object, module] of graph.resolver.visibility.describedIn(file)) {
      const container = model.containerOf(model.classOf(module.facts));
      const lists = container?.registering.modules?.lists;
      if (!container || !lists) continue;
      const subject = { model, container, module };
      const faults = [
        ...entriesOf(model, object, lists.imports).map((each) => ({
          ...each,
          fault: checkImport(subject, each.value),
        })),
        ...entriesOf(model, object, lists.exports).map((each) => ({
          ...each,
          fault: checkExport(subject, each.value),
        })),
      ];
      const injector = { key: classKey(module.facts), kind: 'module' as const };
      for (const { written, fault } of faults) {
        if (!fault || graph.resolver.absence.isInDeadModule({ container, injector, file })) continue;
        const data = { ...fault.data, module: module.facts.name, container: container.label };
        const problem = fault.problem && { ...fault.problem, container, module, object, entry: written };
        yield { ...at(written), messageId: fault.messageId, data, problem };
      }
    }
  },
});

function* checkTestingModules(model: Model, file: FileFacts): Iterable<Finding<Id>> {
  for (const { container, description, application } of testingModulesIn(model, file)) {
    const module = application.visibility.modules.get(application.root)!;
    for (const { written, value } of entriesOf(model, description, container.registering.modules!.lists.imports)) {
      const fault = checkImport({ model, container, module }, value);
      if (fault)
        yield {
          ...at(written),
          messageId: fault.messageId,
          data: { ...fault.data, module: module.facts.name, container: container.label },
        };
    }
  }
}

function checkImport(subject: Subject, written: Value): Fault | undefined {
  const { model, container, module } = subject;
  const system = container.registering.modules!;
  const value = (written.kind === 'result' && system.unwrap(model, written)?.module) || written;
  const packaged = packageTokenOf(subject, tokenIn(model, container, value));
  // Of the packages' tokens, those that are named so are decorated classes.
  if (packaged?.supplier && packaged.label.endsWith('Service') && !system.buildsAnyImport)
    return { messageId: 'importOwner', data: { token: packaged.label, provider: importText(packaged.supplier) } };
  if (value.kind !== 'class') return undefined;
  const mark = model.hierarchy
    .lineage(model.classOf(value.facts))
    .flatMap(({ marks }) => marks)
    .find(({ name }) => Object.hasOwn(system.refusedImports, name))?.name;
  if ((!mark || system.buildsAnyImport) && !failsAsModule(subject, value.facts)) return undefined;
  const token = value.facts.name;
  if (mark && isModule(subject, value.facts)) return { messageId: 'markedModule', data: { token, mark } };
  const list = mark ? system.refusedImports[mark] : system.lists.providers;
  const problem = { kind: 'service-in-imports' as const, service: value.facts, list };
  const owners = ownersOf(subject, classToken(value.facts));
  if (!list || owners.includes(module)) return { messageId: 'removeImport', data: { token }, problem };
  if (owners.length === 0) return { messageId: 'moveToList', data: { token, list }, problem };
  if (list === system.lists.hidden) return { messageId: 'removeImport', data: { token }, problem };
  const exporting = owners.find(({ exports }) => exports.has(classKey(value.facts)));
  const provider = (exporting ?? owners[0]).facts.name;
  return { messageId: exporting ? 'importOwner' : 'shareOwner', data: { token, provider }, problem };
}

/** A class that is not refused outright is built as an empty module, which sees only what is global. */
function failsAsModule(subject: Subject, facts: ClassFacts): boolean {
  const { model, container } = subject;
  const graph = model.get(Graph);
  const asModule = { container, file: facts.file, injector: { key: classKey(facts), kind: 'module' as const } };
  return (
    !isModule(subject, facts) &&
    model.project.isSource(facts.file.path) &&
    !model.isTest(facts.file) &&
    !model.classOf(facts).hasForeignDecorator &&
    graph.injectionsOf(model.classOf(facts)).some(({ point, request }) => {
      const token = request.computed ?? (request.by === 'opaque' ? undefined : request.token);
      if (!token || request.optional || point.otherDecorators.length > 0) return false;
      const { resolver } = graph;
      return (
        resolver.candidates(asModule, token, request).length === 0 &&
        !resolver.visibility.hasUnknownImport(asModule.injector.key) &&
        !resolver.absence.mayBeProvidedUnseen(asModule, token)
      );
    })
  );
}

function checkExport(subject: Subject, value: Value): Fault | undefined {
  const { model, container, module } = subject;
  const provided =
    value.kind === 'object' ? model.values.member(value, container.registering.objectKeys!.provider) : value;
  const token = tokenIn(model, container, provided);
  if (!token || mayHave(subject, token)) return undefined;
  const data = { token: nameOf(token) };
  const supplier = packageTokenOf(subject, token)?.supplier;
  if (supplier) {
    const isImported = module.imports.some((each) => importedAs(each) === `${supplier.package}:${supplier.module}`);
    return { messageId: isImported ? 'exportOwner' : 'removeExport', data: { ...data, provider: supplier.module } };
  }
  if (token.kind === 'external') return { messageId: 'importExported', data };
  const problem = { kind: 'foreign-export' as const, token };
  if (token.class && isModule(subject, token.class)) return { messageId: 'importExported', data, problem };
  const owners = ownersOf(subject, token);
  const imported = owners.find(
    ({ facts, exports }) => exports.has(token.key) && module.imports.some((each) => each.module === facts),
  );
  if (owners.length === 0) return { messageId: 'provideExported', data, problem };
  const provider = (imported ?? owners[0]).facts.name;
  return { messageId: imported ? 'exportOwner' : 'removeExport', data: { ...data, provider }, problem };
}

/** Whether any variant of the module may provide or import the token. */
function mayHave(subject: Subject, token: Token): boolean {
  const { model, container, module } = subject;
  const wired = model.classOf(module.facts);
  if (wired.hasForeignDecorator || model.hierarchy.childrenOf(wired).length > 0) return true;
  const isPackaged = packageTokenOf(subject, token)?.supplier !== undefined;
  if (token.kind === 'external' && !isPackaged && !isDescribedModule(container, token)) return true;
  const keys = equalTokens(model, container, token).map(({ key }) => key);
  const { providers } = container.registering.modules!.lists;
  const mayProvide = module.parts.some(
    ({ object, registrations }) =>
      !object ||
      isChangedLater(object.file, providers) ||
      registrations.some(
        (each) =>
          !each.isHidden &&
          (!each.token ||
            equalTokens(model, container, each.token).some(({ key }) => keys.includes(key)) ||
            mayBeSame(each.token, token)),
      ),
  );
  const mayBeModule = token.class
    ? !model.classOf(token.class).marking.managed || isModule(subject, token.class)
    : token.kind === 'external';
  const mayImport = (each: ModuleImport): boolean =>
    each.module ? keys.includes(importedAs(each) ?? '') : mayBeModule && !isPackaged;
  return mayProvide || module.imports.some(mayImport);
}

/** A name from a package that is not opened may be any string, or the same class by another path. */
function mayBeSame(a: Token, b: Token): boolean {
  const kinds = [a.kind, b.kind];
  return (
    kinds.includes('external') && (a.label === b.label || [a, b].some(({ kind, file }) => kind !== 'external' && !file))
  );
}

/** The key under which a module may export what it imports. */
function importedAs({ module }: ModuleImport): string | undefined {
  return isPackageModule(module) ? module.packaged.exportedAs : module && classKey(module);
}

function packageTokenOf({ container }: Subject, token: Token | undefined): PackageToken | undefined {
  return token && exportedToken(container.registering.modules!.packages, token);
}

function isDescribedModule({ registering }: Container, { key }: Token): boolean {
  return registering.modules!.packages.some((each) =>
    Object.keys(each.modules).some((written) => key === `${each.package}:${written.split('.')[0]}`),
  );
}

/** `module.providers.push(Extra)`, or `module.providers = [...]`. */
function isChangedLater({ writes, calls }: FileFacts, list: string): boolean {
  return (
    writes.some(({ name }) => name === list) ||
    calls.some(
      ({ callee }) => callee.kind === 'member' && callee.object.kind === 'member' && callee.object.name === list,
    )
  );
}

function isModule({ model }: Subject, facts: ClassFacts): boolean {
  return model.get(Graph).resolver.visibility.modules.has(classKey(facts));
}

/** The modules that list the token. A library cannot import those of the packages that depend on it. */
function ownersOf({ model, container, module }: Subject, token: Token): Module[] {
  const { config } = model.project;
  const own = config.packageOf(module.facts.file.path);
  const dependsOnIt = ({ facts: { file } }: Module): boolean =>
    own !== undefined &&
    config.packageOf(file.path) !== own &&
    config.packages.declaredRange(path.dirname(file.path), own.name) !== undefined;
  return model
    .get(Graph)
    .resolver.modulesListing(container, token)
    .filter((each) => !dependsOnIt(each));
}
