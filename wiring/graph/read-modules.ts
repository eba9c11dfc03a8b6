// Modules that list their providers, imports and exports, both on a class and as objects made at run time.
import { installedPackageOf } from '../config/packages';
import type { Annotation, WiredClass } from '../model/classes';
import { flag, isAbsent } from '../containers/common';
import { described } from '../containers/companions';
import type { Container } from '../containers/description';
import { classValue } from '../containers/providers';
import type { ModuleSystem } from '../containers/registering';
import { type Token, classKey } from '../link/tokens';
import { type ResultValue, type Value, isFromPackage, optionsOf, packageOfValue } from '../link/values';
import type { Model } from '../model/model';
import { contains } from '../source/text';
import type { CallExpr, ClassFacts, FileFacts, ObjectExpr } from '../syntax/facts';
import { type Listed, listedIn } from './module-entries';
import { equalTokens, tokenIn } from './needs';
import { PackageReader, type PackageReading } from './read-packages';
import { type Registration, register } from './registration';
import { type FileRange, type Site, plainSite } from './sites';

export interface ModuleImport {
  /** Undefined where it cannot be told, or is of a package that is not described. */
  module: ClassFacts | undefined;
  /** A package decides some or all of what it provides. */
  isForeign: boolean;
  /** Which package that is, and the call that gives its module. */
  foreign?: { package: string; result?: ResultValue };
  isConditional: boolean;
  /** The class alone, without what its static methods add. */
  isBare?: boolean;
  /** What it is imported as, from a specifier that leads to no file. That may be an alias for a module of the project. */
  name?: string;
}

/** One description of a module. A module that is also made at run time has several. */
export interface ModulePart {
  module: ClassFacts;
  /** The file whose reading found it. */
  origin: FileFacts;
  /** The object that describes it, where that is a literal. */
  object: ObjectExpr | undefined;
  /** It was read where it is written, with its function's arguments unknown. */
  isDetached: boolean;
  /** Undefined where it cannot be told. */
  isGlobal: boolean | undefined;
  registrations: Registration[];
  imports: ModuleImport[];
  /** Tokens, and the classes of modules. Undefined for one that cannot be told. */
  exports: (Token | undefined)[];
}

const MAX_NESTING = 12;

export class ModuleReader {
  readonly parts: ModulePart[] = [];
  private readonly system: ModuleSystem;
  private readonly packages: PackageReader;
  /** The calls that a module's list was seen to hold. */
  private readonly listedCalls = new Set<CallExpr>();

  constructor(
    private readonly model: Model,
    private readonly container: Container,
    private readonly file: FileFacts,
  ) {
    this.system = container.registering.modules!;
    this.packages = new PackageReader(model, container, file);
  }

  /** A class inherits each list that it does not give itself, and being global. */
  readClass(wired: WiredClass): void {
    const { hierarchy } = this.model;
    const chain = hierarchy.lineage(wired);
    const marksNamed = (wanted: string | undefined): Annotation[] =>
      chain.flatMap(({ marks }) => marks.filter(({ name }) => name === wanted));
    const marks = marksNamed(this.system.decorator);
    if (marks.length === 0) return;
    const own = marks.filter(({ written }) => this.model.project.isSource(written.file.path));
    const descriptions = own.map(({ args }) => args[0]);
    const part = this.readPart(wired.facts, descriptions, false, 0);
    for (const { facts } of chain)
      for (const call of facts.file.calls)
        if (call.name === this.system.middleware && call.fn && contains(facts, call.start))
          this.attach(part, call, this.model.values.args({ call }));
    const { base } = chain.at(-1)!.facts;
    const inherited = marks.flatMap(({ written }) => installedPackageOf(written.file.path) ?? []);
    // `class Http extends HttpModule`
    for (const name of [...inherited, base && packageOfValue(this.model.values.value(base))])
      if (name)
        part.imports.push({ module: undefined, isForeign: true, foreign: { package: name }, isConditional: true });
    if (own.length < marks.length) part.imports.push({ module: undefined, isForeign: true, isConditional: true });
    part.isGlobal =
      this.isMarkedGlobal(wired.facts) || (chain.some((each) => each.hasForeignDecorator) ? undefined : false);
    const site = this.siteIn(wired.facts, { ...wired.facts.nameRange, file: wired.file });
    part.registrations.push(...register(this.model, { token: classValue(wired), kind: 'class' }, site));
  }

  /** Reads an object that may describe a module, whether or not an import is seen to lead to it. */
  readDetached(expr: ObjectExpr): void {
    const object: Value = { kind: 'object', expr, frame: undefined };
    const module = this.model.values.member(object, this.system.dynamicKey);
    if (module.kind === 'class') this.readPart(module.facts, [object], true, 0);
  }

  /** Reads a description that is handed straight to the container. */
  readRoot(module: ClassFacts, description: Value): void {
    this.readPart(module, [description], false, 0);
  }

  /** Reads the packages' modules that no list here holds, such as `{ ...JwtModule.register(), global: true }`. */
  readDetachedCalls(): void {
    const { symbols, values } = this.model;
    for (const call of this.file.calls) {
      if (!/^(for|register)/.test(call.name) || call.callee.kind !== 'member' || this.listedCalls.has(call)) continue;
      const callee = symbols.of(call.callee);
      if (callee.kind !== 'external' || !described(this.system.packages, 'modules', callee)) continue;
      const reading = this.packages.read(
        { kind: 'result', callee, call, frame: undefined },
        values.value(call.callee.object),
      );
      if (!reading) continue;
      for (const registration of reading.registrations) registration.isLoose = true;
      this.addPackage({ ...reading, isGlobal: reading.isGlobal || undefined }, true, 0);
    }
  }

  private addPackage(reading: PackageReading, isDetached: boolean, depth: number): ClassFacts {
    const { module } = reading;
    const { call } = module.packaged;
    if (call) this.listedCalls.add(call);
    const isGlobal = reading.isGlobal || (call && this.isAltered(this.file) ? undefined : reading.isGlobal);
    const imports = reading.imports.flatMap((value) => this.readImport(value, true, isDetached, depth + 1));
    this.parts.push({ ...reading, origin: this.file, object: undefined, isDetached, isGlobal, imports });
    return module;
  }

  /** Each list comes from the first of `descriptions` that has it. */
  private readPart(module: ClassFacts, descriptions: Value[], isDetached: boolean, depth: number): ModulePart {
    const { model, container } = this;
    const { lists } = this.system;
    const description = descriptions.at(0);
    const listed = (key: string): Listed[] =>
      listedIn(
        model,
        descriptions.find((each) => !isAbsent(model.values.member(each, key))),
        key,
      );
    const object = description?.kind === 'object' ? description.expr : undefined;
    const isGlobal = this.isMarkedGlobal(module) || flag(model, description, 'global');
    const part: ModulePart = {
      module,
      origin: this.file,
      object,
      isDetached,
      isGlobal,
      registrations: [],
      imports: [],
      exports: [],
    };
    this.parts.push(part);
    // `Mail` and `Mail.forRoot()` count as one module, so only the lists in its decorator are sure to be there.
    const isStatic = depth === 0 && !isDetached;
    for (const key of [lists.providers, lists.hidden]) {
      for (const { value, written } of listed(key)) {
        const provision = { ...container.registering.provider!(model, value), isHidden: key === lists.hidden };
        const place = written ?? (value.kind === 'object' ? value.expr : { ...module.nameRange, file: module.file });
        const site = { ...this.siteIn(module, place), isForSomeCalls: 'isForSomeCalls' in value };
        // `useClass: isLive ? Smtp : Console`
        const classes = isStatic && provision.kind === 'class' ? provision.value : undefined;
        const arms = classes?.kind === 'choice' ? classes.options : [provision.value];
        const conditions = written && isStatic && arms.length === 1 ? site.conditions : 'unknown';
        for (const arm of arms)
          part.registrations.push(...register(model, { ...provision, value: arm }, { ...site, conditions }));
      }
    }
    for (const { targetFacts } of [...part.registrations]) if (targetFacts) this.readEnhancers(part, targetFacts);
    for (const { value, written } of listed(lists.imports))
      part.imports.push(...this.readImport(value, !written || !isStatic, isDetached, depth));
    part.exports = listed(lists.exports)
      .flatMap(({ value }) => this.readExport(value))
      .flatMap((token) => (token ? equalTokens(this.model, this.container, token) : [undefined]));
    if (object && !isStatic && this.isAltered(object.file)) {
      part.imports.push({ module: undefined, isForeign: false, isConditional: true });
      part.exports.push(undefined);
      part.isGlobal = undefined;
    }
    return part;
  }

  /** `@Global()` also counts on a class with no `@Module()`, which only its static methods describe. */
  private isMarkedGlobal(module: ClassFacts): boolean {
    return this.model.hierarchy
      .lineage(this.model.classOf(module))
      .some(({ marks }) => marks.some(({ name }) => name === this.system.globalDecorator));
  }

  /** Whether a file changes a description after making it, as with `module.imports.push(Other)`. */
  private isAltered({ writes, calls }: FileFacts): boolean {
    const { imports, exports } = this.system.lists;
    const isList = (name: string): boolean => name === imports || name === exports;
    return (
      writes.some(({ name }) => isList(name) || name === 'global' || name === 'isGlobal') ||
      calls.some(
        ({ name, callee }) =>
          /^(push|unshift)$/.test(name) &&
          callee.kind === 'member' &&
          callee.object.kind === 'member' &&
          isList(callee.object.name),
      )
    );
  }

  /** Guards, interceptors and middleware are built in the module of the class that names them. */
  private attach(part: ModulePart, at: FileRange, classes: Value[]): void {
    const site = this.siteIn(part.module, at);
    for (const token of classes)
      if (token.kind === 'class' || (token.kind === 'external' && described(this.system.packages, 'classes', token)))
        part.registrations.push(...register(this.model, { token, kind: 'class', isHidden: true }, site));
  }

  private readEnhancers(part: ModulePart, { file, decorators, members }: ClassFacts): void {
    for (const { value: written } of [...decorators, ...members.flatMap((member) => member.decorators)]) {
      const at = { start: written.start, end: written.end, file };
      this.attach(part, at, this.enhancersIn(this.model.values.value(written), 0));
    }
  }

  /** `UseGuards(Roles)`, also within a decorator that returns `applyDecorators(UseGuards(Roles), ...)`. */
  private enhancersIn(decorator: Value, depth: number): Value[] {
    if (decorator.kind !== 'result' || decorator.callee.kind !== 'external' || depth > MAX_NESTING) return [];
    const { values } = this.model;
    const { call, callee, frame } = decorator;
    const isEnhancer = this.system.enhancers.test(callee.path);
    if (isEnhancer && !frame) return values.args(decorator);
    if (!isEnhancer && callee.path !== this.container.composer?.name) return [];
    // A wrapper often fills the list that it spreads according to its options.
    const sure = call.args.flatMap((arg) => (arg.kind === 'spread' ? [] : [values.value(arg, frame)]));
    return isEnhancer ? sure : sure.flatMap((each) => this.enhancersIn(each, depth + 1));
  }

  private readImport(value: Value, isConditional: boolean, isDetached: boolean, depth: number): ModuleImport[] {
    const { values, project } = this.model;
    const unknown = { module: undefined, isForeign: false, isConditional };
    if (depth > MAX_NESTING) return [unknown];
    const ofClass = (module: Value, isForeign: boolean): ModuleImport =>
      module.kind === 'class' && project.isSource(module.facts.file.path)
        ? { module: module.facts, isForeign, isConditional }
        : {
            ...unknown,
            isForeign: isFromPackage(module),
            foreign: this.foreignImport(module, value),
            name: module.kind === 'external' ? module.path.split('.')[0] : undefined,
          };
    if (value.kind === 'object') {
      const named = values.member(value, this.system.dynamicKey);
      // `{ ...super.register(options) }` keeps the class that the method was called on.
      const module = named.kind === 'class' ? named : (value.frame?.self ?? named);
      if (module.kind === 'class') {
        const part = this.readPart(module.facts, [value], isDetached, depth + 1);
        if (named.kind !== 'class') part.imports.push(unknown);
      }
      return [ofClass(module, named.kind !== 'class')];
    }
    const ofPackage = (reading: PackageReading): ModuleImport => ({
      module: this.addPackage(reading, isDetached, depth),
      isForeign: false,
      isConditional,
    });
    if (value.kind !== 'result') {
      const plain = this.packages.read(value);
      return [plain ? ofPackage(plain) : { ...ofClass(value, false), isBare: true }];
    }
    const wrapped = this.system.unwrap(this.model, value);
    if (wrapped) {
      const options = values.items(wrapped.module);
      const isOptional = isConditional || wrapped.isConditional || options.length > 1;
      return options.flatMap((option) => this.readImport(option, isOptional, isDetached, depth + 1));
    }
    // A static method that a package gave the class, as a module builder does.
    const { callee } = value.call;
    const receiver = callee.kind === 'member' ? values.value(callee.object, value.frame) : value.callee;
    const reading = this.packages.read(value, receiver);
    if (reading?.isDescribed) return [ofPackage(reading)];
    const imported = ofClass(receiver.kind === 'class' ? receiver : value.callee, true);
    // Its options may bring imports of their own.
    if (imported.module) this.readPart(imported.module, [], isDetached, depth + 1).imports.push(unknown);
    return reading ? [imported, ofPackage(reading)] : [imported];
  }

  /** A class outside the sources that is not installed either, such as a sibling's build, may bring anything. */
  private foreignImport(module: Value, imported: Value): ModuleImport['foreign'] {
    const name = packageOfValue(module) ?? (module.kind === 'class' ? module.facts.name : undefined);
    return name === undefined
      ? undefined
      : { package: name, result: imported.kind === 'result' ? imported : undefined };
  }

  private readExport(value: Value): (Token | undefined)[] {
    const { model, container } = this;
    if (value.kind === 'result' && !tokenIn(model, container, value)) {
      const { callee } = value.call;
      this.listedCalls.add(value.call);
      const receiver = callee.kind === 'member' ? model.values.value(callee.object, value.frame) : undefined;
      return [receiver && tokenIn(model, container, receiver)];
    }
    if (value.kind !== 'object') return [tokenIn(model, container, value)];
    const module = model.values.member(value, this.system.dynamicKey);
    const token = module.kind === 'class' ? module : container.registering.provider!(model, value).token;
    return 'key' in token ? [token] : optionsOf(token).map((option) => tokenIn(model, container, option));
  }

  private siteIn(module: ClassFacts, at: FileRange): Site {
    return { ...plainSite(this.container, at, { key: classKey(module), kind: 'module' }), origin: this.file };
  }
}
