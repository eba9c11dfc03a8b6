// Whether what the decorators say is all that a container knows of a class that it builds.
import type { WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import { Registrations } from '../../wiring/graph/registrations';
import { classToken } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { contains } from '../../wiring/source/text';
import type { CallExpr, ClassFacts, FileFacts } from '../../wiring/syntax/facts';
import { namesMember } from '../../wiring/syntax/occurrences';
import { Services } from '../shared/services';
import { startsAbove } from '../../wiring/analysis/toolchain';
import { COMPILERS, type Compiler, describeCompiler } from '../../wiring/config/toolchain/compilers';

const DECORATES = /^(decorate|defineMetadata|registerHandler)$/;
/** With more classes than this in need of recorded types, a program that runs must get them from another compiler. */
const MAX_WITHOUT_METADATA = 5;

export class Built {
  /** Whether production code names an option. */
  readonly isMentioned: (option: string) => boolean;
  /** Whether a configuration that records no types is to be believed. */
  private readonly surelyLacksMetadata: () => boolean;
  /** Class names, as written: a namesake only costs a finding. */
  private readonly decoratedByHand: () => Set<string>;
  /** The classes that are asked of a container which needs no registration for them. */
  private readonly requested: () => Map<ClassFacts, Container>;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    const inFile = memo.perObject((file: FileFacts) => file.calls.flatMap(decoratedNames));
    this.decoratedByHand = memo.once(() => new Set(model.project.allFacts().flatMap(inFile)));
    this.isMentioned = memo.perName((option) => this.productionFiles().some((file) => namesMember(file, option)));
    this.surelyLacksMetadata = memo.once(
      () =>
        model.classes().filter((wired) => needsTypes(wired) && this.untypedBy(wired)).length <= MAX_WITHOUT_METADATA,
    );
    const requestedIn = memo.perObject((file: FileFacts) => this.readRequests(file));
    this.requested = memo.once(() => {
      const applies = model.containersInUse().some(({ registering }) => registering.buildsUnregistered);
      return new Map(applies ? this.productionFiles().flatMap(requestedIn) : []);
    });
  }

  /** The compiler that surely runs this class with no recorded types, and the remedy, as words for a message. */
  lackOfTypes(wired: WiredClass): { compiler: string; remedy: string } | undefined {
    const compiler = this.untypedBy(wired);
    if (!compiler || !this.surelyLacksMetadata()) return undefined;
    const followsTsconfig = compiler.remedies.metadata === COMPILERS.tsc.remedies.metadata;
    return {
      compiler: followsTsconfig ? 'without emitDecoratorMetadata the compiler' : describeCompiler(compiler),
      remedy: compiler.remedies.metadata,
    };
  }

  /** Where the build's compilers differ, only one that is started on the class counts, as in `tsx src/main.ts`. */
  private untypedBy({ file, metadata, isLibrary }: WiredClass): Compiler | undefined {
    if (metadata || isLibrary) return undefined;
    const { compilers } = this.model.project.config.toolchains.forFile(file.path).own;
    return compilers.find(
      (each) => each.metadata === false && (metadata === false || startsAbove(this.model, each, file)),
    );
  }

  containerOf(wired: WiredClass): Container | undefined {
    return this.model.get(Graph).containerOf(wired) ?? this.requested().get(wired.facts);
  }

  /** It is registered or asked for, or else it is marked and nothing but a container can be meant to build it. */
  byContainer(wired: WiredClass, container: Container): boolean {
    const { model } = this;
    if (wired.marking.factory || this.getsArguments(wired, container)) return false;
    const graph = model.get(Graph);
    const builders = graph.buildersOf(wired);
    // A provider may list the constructor's dependencies itself.
    if (builders.length > 0 && builders.every(({ needs }) => needs.length > 0)) return false;
    if (!graph.isBuilt(wired) && !this.isBuiltOnRequest(wired)) return false;
    if (!model.get(Services).isMadeByHand(wired)) return true;
    // A marker may register even those classes that only `new` builds.
    return builders.some((builder) => builder.file !== wired.file || !contains(wired.facts, builder.start));
  }

  /** Whether a decorator is applied to one of these by a call, as in `decorate(injectable(), Base)`. */
  anyDecoratedByHand(classes: WiredClass[]): boolean {
    return classes.some(({ name }) => this.decoratedByHand().has(name));
  }

  /** A base may be marked under another name, or in a loop: `decorate(injectable(), each)`. */
  decoratesAnyByHand(): boolean {
    return this.decoratedByHand().size > 0;
  }

  /** Where a subclass, or the class's own code, may be what gets provided, nothing can be told. */
  private isBuiltOnRequest(wired: WiredClass): boolean {
    const { model } = this;
    if (!this.requested().has(wired.facts) || model.hierarchy.childrenOf(wired).length > 0) return false;
    const hasStatics = wired.facts.members.some((member) => member.isStatic && member.fn);
    return !hasStatics && model.get(Registrations).ofToken(classToken(wired.facts)).length === 0;
  }

  private getsArguments({ name }: WiredClass, { lookups: { passesArguments } }: Container): boolean {
    const passes = ({ name: method, args }: CallExpr): boolean =>
      args.length > 1 &&
      passesArguments!.test(method) &&
      (args[0].kind !== 'name' || args[0].name === name) &&
      args[1].kind === 'array';
    return passesArguments !== undefined && this.productionFiles().some(({ calls }) => calls.some(passes));
  }

  private readRequests(file: FileFacts): [ClassFacts, Container][] {
    const { model } = this;
    const services = model.get(Services);
    const injected = services
      .classesIn(file)
      .flatMap((wired) =>
        wired.marking.managed
          ? services
              .injectedParameters(wired)
              .map(({ request }) => ({ facts: request.token?.class, container: wired.container! }))
          : [],
      );
    const lookedUp = model
      .lookupsIn(file)
      .map(({ key, container }) => ({ facts: key.kind === 'class' ? key.facts : undefined, container }));
    return [...injected, ...lookedUp].flatMap(({ facts, container }): [ClassFacts, Container][] =>
      facts && container.registering.buildsUnregistered ? [[facts, container]] : [],
    );
  }

  private productionFiles(): FileFacts[] {
    return this.model.project.allFacts().filter((file) => !this.model.isTest(file));
  }
}

function needsTypes({ container, parameters = [], members }: WiredClass): boolean {
  return container !== undefined && [...parameters, ...members].some(({ request }) => request.by === 'type');
}

function decoratedNames({ kind, name, callee, args }: CallExpr): string[] {
  if (kind !== 'call' || (callee.kind !== 'call' && !DECORATES.test(name))) return [];
  return args.flatMap((arg) => {
    const target = arg.kind === 'member' && arg.name === 'prototype' ? arg.object : arg;
    return target.kind === 'name' || target.kind === 'member' ? [target.name] : [];
  });
}
