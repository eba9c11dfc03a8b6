import path from 'node:path';
import type { WiredClass } from './classes';
import { FAMILIES, isContainerPackage } from '../containers';
import type { Container } from '../containers/description';
import { Hierarchy } from './hierarchy';
import { Decorators } from './decorators';
import { Evaluator } from '../link/evaluator';
import { ClassReader } from './read-class';
import { Symbols } from '../link/symbols';
import { Types } from '../link/types';
import { type Lookup, readLookups } from './lookups';
import { Project, type ProjectOptions } from '../link/project';
import type { ClassFacts, Expr, FileFacts, ImportFacts } from '../syntax/facts';
import { mayMention } from '../syntax/source-text';

/** Opens a project for a `Model`, telling it which containers are supported. */
export function openProject(root: string, options?: ProjectOptions): Project {
  return new Project(root, { ...options, containers: FAMILIES, isContainerPackage });
}

/** A project's wiring. Every answer is computed when first asked for, and again after a file that it read changes. */
export class Model {
  readonly symbols: Symbols;
  readonly values: Evaluator;
  readonly types: Types;
  readonly decorators: Decorators;
  readonly hierarchy: Hierarchy;
  readonly classOf: (facts: ClassFacts) => WiredClass;
  /** The classes of the project's own sources. */
  readonly classes: () => WiredClass[];
  readonly containersInUse: () => Container[];
  readonly lookupsIn: (file: FileFacts) => Lookup[];
  private readonly isApart: (file: FileFacts) => boolean;
  private readonly services = new Map<unknown, unknown>();

  constructor(readonly project: Project) {
    const { memo } = project;
    this.symbols = new Symbols(project, isContainerPackage);
    this.values = new Evaluator(this.symbols, memo);
    this.types = new Types(this.values);
    this.decorators = new Decorators(project, this.values);
    const reader = new ClassReader(project, this.values, this.types, this.decorators);
    this.classOf = memo.perObject((facts: ClassFacts) => reader.read(facts));
    this.classes = project.gather((file) => file.classes.map(this.classOf));
    const containers = project.gather((file) => file.classes.flatMap((facts) => this.classOf(facts).container ?? []));
    this.containersInUse = memo.once(() => [...new Set(containers())]);
    this.lookupsIn = memo.perObject((file: FileFacts) => readLookups(this, file));
    this.isApart = memo.perObject((file: FileFacts) => this.readIsApart(file), false);
    this.hierarchy = new Hierarchy(project, this.values, this.classOf);
  }

  /** This model's one instance of an analysis, so that its caches are shared and a run loads only those it uses. */
  get<T>(Analysis: new (model: Model) => T): T {
    if (!this.services.has(Analysis)) this.services.set(Analysis, new Analysis(this));
    return this.services.get(Analysis) as T;
  }

  /** The container that a class's own decorators, or else an ancestor's, belong to. */
  containerOf(wired: WiredClass): Container | undefined {
    return wired.container ?? this.hierarchy.ancestors(wired).find((ancestor) => ancestor.container)?.container;
  }

  isTest(file: FileFacts): boolean {
    const { config } = this.project;
    return config.isTestFile(file.path) || (config.mayBeTestFile(file.path) && this.isApart(file));
  }

  /** No production code imports the file, and it exports no decorated class for a framework to find. */
  private readIsApart(file: FileFacts): boolean {
    const { project } = this;
    const isIt = (from: FileFacts, each: ImportFacts | Expr): boolean =>
      'specifier' in each && project.resolver.resolve(from.path, each.specifier) === file.path;
    const imports = (other: FileFacts): boolean =>
      mayMention(other, path.parse(file.path).name) &&
      [...other.imports, ...other.loads].some((each) => isIt(other, each));
    return (
      !(file.exports.size > 0 && file.classes.some(({ decorators }) => decorators.length > 0)) &&
      project.allFacts().every((other) => !imports(other) || this.isTest(other))
    );
  }
}
