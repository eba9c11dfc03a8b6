// Whether what the decorators say is all that a container knows of a class that it builds.
import type { WiredClass } from '../../wiring/classes';
import { Graph } from '../../wiring/graph/graph';
import type { Model } from '../../wiring/model';
import { contains } from '../../wiring/source/text';
import type { CallExpr, FileFacts } from '../../wiring/syntax/facts';
import { Services } from '../shared/services';

const DECORATES = /^(decorate|defineMetadata|registerHandler)$/;

export class Built {
  readonly isMentioned: (word: string) => boolean;
  /** Class names, as written: a namesake only costs a finding. */
  private readonly decoratedByHand: () => Set<string>;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    const inFile = memo.perObject((file: FileFacts) => file.calls.flatMap(decoratedNames));
    this.decoratedByHand = memo.once(() => new Set(model.project.allFacts().flatMap(inFile)));
    this.isMentioned = memo.perName((word) =>
      model.project.allFacts().some((file) => !model.isTest(file) && file.text.includes(word)),
    );
  }

  /** It is registered, or else it is marked and nothing but a container can be meant to build it. */
  byContainer(wired: WiredClass): boolean {
    const graph = this.model.get(Graph);
    if (wired.marking.factory || !graph.isBuilt(wired)) return false;
    if (!this.model.get(Services).isMadeByHand(wired)) return true;
    // A marker may register even those classes that only `new` builds.
    return graph
      .buildersOf(wired)
      .some((builder) => builder.file !== wired.file || !contains(wired.facts, builder.start));
  }

  /** Whether a decorator is applied to one of these by a call, as in `decorate(injectable(), Base)`. */
  anyDecoratedByHand(classes: WiredClass[]): boolean {
    return classes.some(({ name }) => this.decoratedByHand().has(name));
  }
}

function decoratedNames({ kind, name, callee, args }: CallExpr): string[] {
  if (kind !== 'call' || (callee.kind !== 'call' && !DECORATES.test(name))) return [];
  return args.flatMap((arg) => {
    const target = arg.kind === 'member' && arg.name === 'prototype' ? arg.object : arg;
    return target.kind === 'name' || target.kind === 'member' ? [target.name] : [];
  });
}
