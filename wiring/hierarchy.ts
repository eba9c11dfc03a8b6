import { type InjectionPoint, type WiredClass, isEffective } from './classes';
import { append } from './collections';
import type { ClassShape, ParameterShape } from './containers/shapes';
import { classOf } from './link/types';
import type { Value } from './link/values';
import type { Model } from './model';

/** What a class extends. */
export interface Heritage {
  /** The classes that mixin functions put between it and its parent, nearest first. */
  mixins: WiredClass[];
  parent: WiredClass | undefined;
  /** With no parent: `none`; a `builtin` such as `Error` or `EventEmitter`; or something `unknown`. */
  kind: 'class' | 'none' | 'builtin' | 'unknown';
}

const BUILTIN_MODULES = /^((node:)?(events|stream|async_hooks)|)$/;
const MAX_MIXINS = 50;

export class Hierarchy {
  readonly heritageOf: (wired: WiredClass) => Heritage;
  /** The shape of a constructor's parameter. It is the same object on every call. */
  readonly parameterShape: (point: InjectionPoint) => ParameterShape;
  private readonly children: () => Map<WiredClass, WiredClass[]>;
  private readonly shapes: (wired: WiredClass) => ClassShape;
  private readonly points = new WeakMap<ParameterShape, InjectionPoint>();

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.heritageOf = memo.perObject((wired: WiredClass) => this.readHeritage(wired));
    this.parameterShape = memo.perObject((point: InjectionPoint) => {
      const shape = shapeOfParameter(point);
      this.points.set(shape, point);
      return shape;
    });
    this.shapes = memo.perObject((wired: WiredClass) =>
      this.withParent(
        wired,
        this.parentShape(wired, (parent) => this.shapes(parent)),
      ),
    );
    const links = model.project.gather(({ classes }) =>
      classes.map(model.classOf).flatMap((wired) => {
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

  /** Nearest first, mixins included. */
  ancestors(wired: WiredClass): WiredClass[] {
    const chain: WiredClass[] = [];
    const seen = new Set([wired]);
    for (let each: WiredClass | undefined = wired; each;) {
      const { mixins, parent }: Heritage = this.heritageOf(each);
      each = parent && !seen.has(parent) ? parent : undefined;
      chain.push(...mixins);
      if (!each) break;
      chain.push(each);
      seen.add(each);
    }
    return chain;
  }

  /** Whether every ancestor, and each one's decorators, can be read. */
  isFullyKnown(wired: WiredClass): boolean {
    const chain = [wired, ...this.ancestors(wired)];
    const mixins = new Set(chain.flatMap((each) => this.heritageOf(each).mixins));
    return chain.every((each) => each.isReadable && (mixins.has(each) || this.heritageOf(each).kind !== 'unknown'));
  }

  childrenOf(wired: WiredClass): WiredClass[] {
    return this.children().get(wired) ?? [];
  }

  /** Each one after its parent. */
  descendants(wired: WiredClass): WiredClass[] {
    const found = new Set([wired]);
    for (const each of found) for (const child of this.childrenOf(each)) found.add(child);
    return [...found].slice(1);
  }

  shapeOf(wired: WiredClass): ClassShape {
    // From the top down, so that a deep hierarchy needs no deep recursion.
    for (const ancestor of this.ancestors(wired).reverse()) this.shapes(ancestor);
    return this.shapes(wired);
  }

  /** The parameter that a shape from `shapeOf` stands for. */
  pointOf(shape: ParameterShape): InjectionPoint | undefined {
    return this.points.get(shape);
  }

  /** The shape above a class: its mixins, laid over whatever `shapeOf` gives for its parent. */
  parentShape(wired: WiredClass, shapeOf: (parent: WiredClass) => ClassShape): ClassShape | undefined {
    const { mixins, parent } = this.heritageOf(wired);
    return mixins.reduceRight(
      (above: ClassShape | undefined, mixin) => this.withParent(mixin, above),
      parent && shapeOf(parent),
    );
  }

  withParent(wired: WiredClass, parent: ClassShape | undefined): ClassShape {
    return {
      parent,
      parameters: wired.parameters?.map(this.parameterShape),
      marking: wired.marking,
      decorated: wired.decorated,
      metadata: wired.metadata ?? true,
      members: wired.members.filter((point) => !point.parameter && isEffective(point)).map((point) => point.name),
    };
  }

  private readHeritage({ facts }: WiredClass): Heritage {
    const { values, symbols } = this.model;
    const mixins: WiredClass[] = [];
    if (!facts.base) return { mixins, parent: undefined, kind: 'none' };
    let base: Value = values.value(facts.base);
    while (base.kind === 'class' && base.frame && base.facts.fn && mixins.length < MAX_MIXINS) {
      mixins.push(this.model.classOf(base.facts));
      if (!base.facts.base) return { mixins, parent: undefined, kind: 'none' };
      base = values.value(base.facts.base, base.frame);
    }
    if (base.kind === 'external' && BUILTIN_MODULES.test(base.module))
      return { mixins, parent: undefined, kind: 'builtin' };
    const parent =
      base.kind === 'class' ? base.facts : base.kind === 'external' ? classOf(symbols.open(base)) : undefined;
    return parent && parent !== facts
      ? { mixins, parent: this.model.classOf(parent), kind: 'class' }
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
    annotated: annotations.length > 0 || isForeign,
    decorated: annotations.length > 0 || isForeign,
    hasDefault: parameter?.initializer !== undefined,
    isRest: parameter?.isRest ?? false,
  };
}
