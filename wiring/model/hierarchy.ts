import { type InjectionPoint, type WiredClass, isEffective } from './classes';
import { append, reachable } from '../util/collections';
import type { ClassShape, ParameterShape } from '../containers/shapes';
import type { Evaluator } from '../link/evaluator';
import type { Project } from '../link/project';
import { classOf } from '../link/types';
import type { Value } from '../link/values';
import type { ClassFacts } from '../syntax/facts';

/** What a class extends. */
export interface Heritage {
  /** The classes that mixin functions put between it and its parent, nearest first. */
  mixins: WiredClass[];
  parent: WiredClass | undefined;
  /** With no parent: `none`; a `builtin` such as `Error` or `EventEmitter`; or something `unknown`. */
  kind: 'class' | 'none' | 'builtin' | 'unknown';
}

const BUILTIN_MODULES = /^((node:)?(events|stream|async_hooks)|)$/;
const NO_MEMBERS: ReadonlySet<string> = new Set();
const MAX_MIXINS = 50;

export class Hierarchy {
  readonly heritageOf: (wired: WiredClass) => Heritage;
  /** The shape of a constructor's parameter. It is the same object on every call. */
  readonly parameterShape: (point: InjectionPoint) => ParameterShape;
  /** Nearest first, mixins included. */
  readonly ancestors: (wired: WiredClass) => readonly WiredClass[];
  /** Whether every ancestor, and each one's decorators, can be read. */
  readonly isFullyKnown: (wired: WiredClass) => boolean;
  readonly shapeOf: (wired: WiredClass) => ClassShape;
  private readonly children: () => Map<WiredClass, WiredClass[]>;
  private readonly points = new WeakMap<ParameterShape, InjectionPoint>();

  constructor(
    project: Project,
    private readonly values: Evaluator,
    private readonly wiredOf: (facts: ClassFacts) => WiredClass,
  ) {
    const { memo } = project;
    this.heritageOf = memo.perObject((wired: WiredClass) => this.readHeritage(wired));
    this.parameterShape = memo.perObject((point: InjectionPoint) => {
      const shape = shapeOfParameter(point);
      this.points.set(shape, point);
      return shape;
    });
    const parentOf = (wired: WiredClass): WiredClass | undefined => this.heritageOf(wired).parent;
    this.ancestors = memo.inherited(parentOf, (wired, above: readonly WiredClass[] | undefined) => {
      const { mixins, parent } = this.heritageOf(wired);
      return parent && above ? [...mixins, parent].concat(above) : mixins;
    });
    this.isFullyKnown = memo.inherited(parentOf, (wired, above: boolean | undefined) => {
      const { mixins, kind } = this.heritageOf(wired);
      return (above ?? true) && kind !== 'unknown' && [wired, ...mixins].every(({ isReadable }) => isReadable);
    });
    this.shapeOf = memo.inherited(parentOf, (wired, above: ClassShape | undefined) =>
      this.withParent(wired, this.parentShape(wired, above)),
    );
    const links = project.gather(({ classes }) =>
      classes.map(wiredOf).flatMap((wired) => {
        const { mixins, parent } = this.heritageOf(wired);
        return (parent ? [...mixins, parent] : mixins).map((above) => ({ above, wired }));
      }),
    );
    this.children = memo.once(() => {
      const children = new Map<WiredClass, WiredClass[]>();
      for (const { above, wired } of links()) append(children, above, wired);
      return children;
    });
  }

  childrenOf(wired: WiredClass): WiredClass[] {
    return this.children().get(wired) ?? [];
  }

  /** The class, then its ancestors. */
  lineage(wired: WiredClass): WiredClass[] {
    return [wired, ...this.ancestors(wired)];
  }

  /** The class, then its descendants, each after its parent. */
  withDescendants(wired: WiredClass): WiredClass[] {
    return [...reachable([wired], (each) => this.childrenOf(each))];
  }

  descendants(wired: WiredClass): WiredClass[] {
    return this.withDescendants(wired).slice(1);
  }

  /** Its ancestors, then its descendants. */
  relatives(wired: WiredClass): WiredClass[] {
    return [...this.ancestors(wired), ...this.descendants(wired)];
  }

  withRelatives(wired: WiredClass): WiredClass[] {
    return [wired, ...this.relatives(wired)];
  }

  /** The classes whose code may use a member of this one through `this`. */
  sharingMembers(facts: ClassFacts): ClassFacts[] {
    return this.withRelatives(this.wiredOf(facts)).map((each) => each.facts);
  }

  /** The parameter that a shape from `shapeOf` stands for. */
  pointOf(shape: ParameterShape): InjectionPoint | undefined {
    return this.points.get(shape);
  }

  /** The shape above a class: its mixins, laid over its parent's. */
  parentShape(wired: WiredClass, parent: ClassShape | undefined): ClassShape | undefined {
    const { mixins } = this.heritageOf(wired);
    return mixins.reduceRight((above: ClassShape | undefined, mixin) => this.withParent(mixin, above), parent);
  }

  /** A class's shape on top of `parent`, as it would be without the injected members named in `moved`. */
  withParent(wired: WiredClass, parent: ClassShape | undefined, moved: readonly string[] = []): ClassShape {
    const own = wired.members.filter((point) => !point.parameter && isEffective(point) && !moved.includes(point.name));
    const inherited = parent?.members ?? NO_MEMBERS;
    return {
      parent,
      parameters: wired.parameters?.map(this.parameterShape),
      marking: wired.marking,
      decorated: wired.decorated,
      metadata: wired.metadata ?? true,
      members: own.length > 0 ? new Set([...inherited, ...own.map(({ name }) => name)]) : inherited,
    };
  }

  private readHeritage({ facts }: WiredClass): Heritage {
    const { values } = this;
    const mixins: WiredClass[] = [];
    if (!facts.base) return { mixins, parent: undefined, kind: 'none' };
    let base: Value = values.value(facts.base);
    while (base.kind === 'class' && base.frame && base.facts.fn && mixins.length < MAX_MIXINS) {
      mixins.push(this.wiredOf(base.facts));
      if (!base.facts.base) return { mixins, parent: undefined, kind: 'none' };
      base = values.value(base.facts.base, base.frame);
    }
    if (base.kind === 'external' && BUILTIN_MODULES.test(base.module))
      return { mixins, parent: undefined, kind: 'builtin' };
    const parent =
      base.kind === 'class' ? base.facts : base.kind === 'external' ? classOf(values.symbols.open(base)) : undefined;
    return parent && parent !== facts
      ? { mixins, parent: this.wiredOf(parent), kind: 'class' }
      : { mixins, parent: undefined, kind: 'unknown' };
  }
}

function shapeOfParameter({
  request,
  injected,
  annotations,
  otherDecorators,
  parameter,
}: InjectionPoint): ParameterShape {
  const isForeign = otherDecorators.length > 0;
  return {
    request,
    injected: injected || isForeign,
    decorated: annotations.length > 0 || isForeign,
    hasDefault: parameter?.initializer !== undefined,
    isRest: parameter?.isRest ?? false,
  };
}
