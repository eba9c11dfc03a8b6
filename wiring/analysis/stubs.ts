// Where tests replace a module, a container's lookup method, or a member on a prototype.
import path from 'node:path';
import type { Container } from '../containers/description';
import { type Registration, Registrations } from '../graph/registrations';
import { type Target, bindingOf } from '../link/symbols';
import type { Range } from '../source/text';
import { referencesIn } from '../syntax/ranges';
import { classOf } from '../link/types';
import type { WiredClass } from '../model/classes';
import { firstOf, groupBy } from '../util/collections';
import { packageNameOf } from '../config/packages';
import { familyOfPackage } from '../containers';
import { type Lookup, containerBehind } from '../model/lookups';
import type { Model } from '../model/model';
import type { ClassFacts, Expr, FileFacts, ObjectExpr, WriteFacts } from '../syntax/facts';
import { LoadOrder } from './load-order';
import { accessAt, occurrencesOf } from '../syntax/occurrences';
import { hasWord } from '../syntax/source-text';
import { isType } from '../syntax/tree';

interface TestSite {
  file: FileFacts;
  start: number;
}

/** A call that is given an object and the name of one of its members, as `spyOn(target, 'name')` is. */
interface Naming extends TestSite {
  name: string;
  target: Expr;
}

interface ModuleMock extends TestSite {
  specifier: string;
  /** It has no factory, so the test runner makes the mock out of the module. */
  isAutomatic: boolean;
}

const MOCKS_MODULE = /^(mock|doMock|unstable_mockModule|module)$/;
const AUTOMOCKS_MODULE = /^(mock|doMock)$/;

export class Stubs {
  readonly naming: (name: string) => Naming[];
  private readonly moduleMocks: () => ModuleMock[];
  private readonly mocksBySource: () => Map<FileFacts | undefined, ModuleMock[]>;
  private readonly tests: () => FileFacts[];
  private readonly namedFrom: (test: FileFacts) => Target[];
  private readonly testWrites: (name: string) => WriteFacts[];
  private readonly testsWith: (word: string) => FileFacts[];
  private readonly importersOf: (packages: RegExp) => FileFacts[];
  private readonly automocks: () => Map<ClassFacts | undefined, { mock: ModuleMock }[]>;

  constructor(private readonly model: Model) {
    const { project } = model;
    this.naming = project.indexByName(namingsIn);
    this.moduleMocks = project.gather((file) => (model.isTest(file) ? moduleMocksIn(file) : []));
    this.mocksBySource = project.memo.once(() =>
      groupBy(this.moduleMocks(), (mock) => model.get(LoadOrder).sourceOf(mock.file, mock)),
    );
    this.tests = project.gather((file) => (model.isTest(file) ? [file] : []));
    this.namedFrom = project.memo.perObject((test: FileFacts) => this.findNamed(test));
    this.testWrites = project.indexByName((file) => (model.isTest(file) ? file.writes : []));
    this.testsWith = project.memo.perName((word) => this.tests().filter((file) => hasWord(file, word)));
    this.importersOf = project.memo.perObject((packages: RegExp) =>
      project.allFacts().filter(({ imports }) => imports.some(({ specifier }) => packages.test(specifier))),
    );
    this.automocks = project.memo.once(() =>
      groupBy(
        this.moduleMocks().flatMap((mock) => this.automockedBy(mock).map((facts) => ({ facts, mock }))),
        ({ facts }) => facts,
      ),
    );
  }

  /** Whether a file that imports one of these packages may load `file`. */
  isLoadedWith(file: FileFacts, packages: RegExp): boolean {
    return this.importersOf(packages).some((importer) => this.runs(importer, file));
  }

  /** A test that automocks the class, and runs code that registers it or takes anything out of a real container. */
  builtAutomock(wired: WiredClass, container: Container): TestSite | undefined {
    const { model } = this;
    const mocks = this.automocks().get(wired.facts);
    if (!mocks) return undefined;
    const looksUp = ({ name, callee }: FileFacts['calls'][number]): boolean =>
      container.lookups.methods.test(name) &&
      callee.kind === 'member' &&
      containerBehind(model, callee.object)?.id === container.id;
    const registering = model
      .get(Registrations)
      .ofClass(wired)
      .flatMap(({ kind, isDeclared, file }) => (kind === 'class' && !isDeclared ? file : []));
    const builds = (test: FileFacts): boolean =>
      model.project
        .allFacts()
        .some((file) => this.runs(test, file) && (registering.includes(file) || file.calls.some(looksUp)));
    return mocks.find(({ mock }) => builds(mock.file))?.mock;
  }

  /** The classes that the module exports, unless a file in `__mocks__` stands in for it. */
  private automockedBy(mock: ModuleMock): ClassFacts[] {
    const { project, symbols } = this.model;
    const source = mock.isAutomatic ? this.model.get(LoadOrder).sourceOf(mock.file, mock) : undefined;
    if (!source) return [];
    if (project.isWritable(path.join(path.dirname(source.path), '__mocks__', path.basename(source.path)))) return [];
    const exported = (symbols.exportedNames(source) ?? [...source.exports.keys()]).flatMap(
      (name) => classOf(symbols.exported(source, name) ?? { kind: 'unknown' }) ?? [],
    );
    return [...new Set([...source.classes, ...exported])];
  }

  private runs(test: FileFacts, file: FileFacts): boolean {
    return test === file || this.model.get(LoadOrder).loads(test, file);
  }

  /** Each `jest.mock('./file')` and its like. */
  mocksOf(source: FileFacts): TestSite[] {
    return this.mocksBySource().get(source) ?? [];
  }

  /** A test that runs a class on a mock of a file, where nothing is injected for the base that it declares. */
  mockBelow({ file: source }: WiredClass, { file }: WiredClass): TestSite | undefined {
    const runsIt = ({ file: test }: TestSite): boolean =>
      this.runs(test, file) && !this.mocksOf(file).some((each) => each.file === test);
    return this.mocksOf(source).find(runsIt);
  }

  /** A test that replaces the lookup's method, its container or the container's package. */
  ofLookup(lookup: Lookup): TestSite | undefined {
    const { model } = this;
    const { call, container } = lookup;
    const { packageOf } = model.project.config;
    const isItsContainer = (test: FileFacts, target: Expr): boolean =>
      containerBehind(model, { ...target, cast: undefined })?.id === container.id &&
      (!this.isOwnObject(target) || this.mayBuild(test, lookup));
    const mocksItsPackage = ({ file, specifier }: ModuleMock): boolean =>
      familyOfPackage(packageNameOf(specifier))?.id === container.id &&
      (packageOf(file.path) === packageOf(call.file.path) || model.get(LoadOrder).loads(file, call.file));
    return (
      this.naming(call.name).find(({ file, target }) => model.isTest(file) && isItsContainer(file, target)) ??
      this.moduleMocks().find(mocksItsPackage) ??
      this.testWrites(call.name).find(({ file, object }) => isItsContainer(file, object)) ??
      this.swappedContainer(lookup)
    );
  }

  /** Whether a test makes the registration in a container of its own, which never holds the lookup's class. */
  isApartFrom(lookup: Lookup, { file, start, isDeclared }: Registration): boolean {
    if (!this.model.isTest(file) || isDeclared) return false;
    const isOwn =
      listsProviders(lookup.container) ||
      file.calls.some(
        (call) => call.start === start && call.callee.kind === 'member' && this.isOwnObject(call.callee.object),
      );
    return isOwn && !this.mayBuild(file, lookup);
  }

  /** A variable of the test that holds what the test has made, as against a container that all code shares. */
  private isOwnObject(target: Expr): boolean {
    const binding = target.kind === 'name' ? target.binding : undefined;
    const values = [binding?.init ?? [], binding?.assigned ?? []].flat();
    const isMade = (value: Expr): boolean =>
      value.kind === 'object' ||
      value.kind === 'new' ||
      (value.kind === 'call' && value.typeArgs.length > 0 && /mock|stub/i.test(value.name));
    return binding?.kind === 'variable' && values.length > 0 && values.every(isMade);
  }

  /** Whether the lookup's class may be built in this test file, or in a test that uses it as a helper. */
  private mayBuild(test: FileFacts, { call, container, owner }: Lookup): boolean {
    const family = this.model.hierarchy.withDescendants(owner!).map(({ facts }) => facts);
    const leadsToIt = (target: Target): boolean =>
      target.kind === 'module' ? this.runs(target.file, call.file) : family.some((each) => each === classOf(target));
    // `await import('./app.module')`
    const loadsItLater = (file: FileFacts): boolean =>
      file.loadsByPath ||
      file.loads.some((load) => {
        const source = load.kind === 'module' && this.model.get(LoadOrder).sourceOf(file, load);
        return source && this.runs(source, call.file);
      });
    const users = test.exports.size > 0 ? this.tests().filter((each) => this.runs(each, test)) : [test];
    return users.some(
      (file) =>
        this.tests().some((each) => loadsItLater(each) && this.runs(file, each)) ||
        (this.runs(file, call.file) && (!listsProviders(container) || this.namedFrom(file).some(leadsToIt))),
    );
  }

  /** What a test names as a value, and what that names in turn. A provider brings along only what decorates it. */
  private findNamed(test: FileFacts): Target[] {
    const { model } = this;
    const targets: Target[] = [];
    const pieces = new Map<Range, FileFacts>([[{ start: 0, end: Infinity }, test]]);
    for (const [piece, file] of pieces) {
      for (const reference of referencesIn(file, piece)) {
        if (!reference.binding?.topLevel || reference.inType || isProvidedToken(file, reference)) continue;
        const target = model.symbols.ofBinding(reference.binding);
        targets.push(target);
        const binding = bindingOf(target);
        if (!binding || !model.project.isSource(binding.file.path)) continue;
        const facts = classOf(target);
        const code =
          facts && model.classOf(facts).marking.managed && !model.isTest(facts.file)
            ? [
                ...facts.decorators,
                ...facts.members.flatMap((each): Range[] => (each.isStatic ? [each] : each.decorators)),
              ]
            : [
                facts?.decorators ?? [],
                facts ?? binding.init ?? [],
                binding.assigned ?? [],
                binding.mutations ?? [],
              ].flat();
        for (const each of code) pieces.set(each, binding.file);
      }
    }
    return targets;
  }

  /** `overrideProvider(ModuleRef)`, or a reach for the member that holds the container, as in `service['moduleRef']`. */
  private swappedContainer(lookup: Lookup): TestSite | undefined {
    const { container, receiver, owner } = lookup;
    // An exported helper swaps it in whichever testing module it is handed.
    const override = firstOf(container.lookups.types ?? [], (type) =>
      firstOf(this.testsWith(type), (file) =>
        file.exports.size > 0 || this.mayBuild(file, lookup) ? overrideIn(file, type) : undefined,
      ),
    );
    if (override || receiver.kind !== 'member') return override;
    return firstOf(this.testsWith(owner!.name), (file) => {
      const reach = occurrencesOf(file, receiver.name).find((node) => accessAt(node) ?? isType(node, 'Literal'));
      return reach && { file, start: reach.start };
    });
  }
}

/** Such a container builds what its modules list, at start-up, and nothing else. */
function listsProviders({ lookups }: Container): boolean {
  return lookups.asParameter.eagerUntil !== undefined;
}

/** `Orders` in `{ provide: Orders, useValue: fake }`, which does not build the class. */
export function isProvidedToken(file: FileFacts, { start }: Range): boolean {
  const keyOf = ({ key }: ObjectExpr['entries'][number]): unknown => key?.kind === 'literal' && key.value;
  return file.objects.some(
    ({ entries }) =>
      entries.some((entry) => keyOf(entry) === 'provide' && entry.value.start === start) &&
      entries.some((entry) => keyOf(entry) === 'useValue'),
  );
}

/** `overrideProvider(Type)` or `{ provide: Type }`. */
function overrideIn(file: FileFacts, type: string): TestSite | undefined {
  const provided = file.objects.flatMap(({ entries }) =>
    entries.flatMap(({ key, value }) => (key?.kind === 'literal' && key.value === 'provide' ? value : [])),
  );
  const token = [
    ...provided,
    ...file.calls.flatMap(({ name, args }) => (name === 'overrideProvider' ? args : [])),
  ].find(
    (expr) =>
      (expr.kind === 'name' ? (expr.binding?.imported?.name ?? expr.name) : expr.kind === 'member' && expr.name) ===
      type,
  );
  return token && { file, start: token.start };
}

function namingsIn(file: FileFacts): Naming[] {
  const namings: Naming[] = [];
  for (const { start, args } of file.calls) {
    if (args.length < 2 || args[0].kind === 'literal') continue;
    const [target, second] = args;
    const isPrototype = target.kind === 'member' && target.name === 'prototype';
    for (const key of second.kind === 'object' && isPrototype ? second.entries.map((entry) => entry.key) : [second])
      if (key?.kind === 'literal' && typeof key.value === 'string')
        namings.push({ file, start, name: key.value, target });
  }
  return namings;
}

function moduleMocksIn(file: FileFacts): ModuleMock[] {
  return file.calls.flatMap(({ start, name, args: [first, factory] }) => {
    const specifier = first?.kind === 'module' ? first.specifier : first?.kind === 'literal' ? first.value : undefined;
    // `vi.mock(path, { spy: true })`
    const isAutomatic = AUTOMOCKS_MODULE.test(name) && (!factory || factory.kind === 'object');
    return typeof specifier === 'string' && MOCKS_MODULE.test(name) ? [{ file, start, specifier, isAutomatic }] : [];
  });
}
