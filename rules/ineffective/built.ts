// Whether what the decorators say is all that a container knows of a class that it builds.
import type { WiredClass } from '../../wiring/classes';
import { Graph } from '../../wiring/graph/graph';
import { Registrations } from '../../wiring/graph/registrations';
import type { Model } from '../../wiring/model';
import type { CallExpr, FileFacts } from '../../wiring/syntax/facts';

const DECORATES = /^(decorate|defineMetadata|registerHandler)$/;

export class Built {
  /** Class names, as written: a namesake only costs a finding. */
  private readonly names: () => { madeByHand: Set<string>; decoratedByHand: Set<string> };
  readonly isMentioned: (word: string) => boolean;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    const inFile = memo.perObject((file: FileFacts) => ({
      made: file.calls.flatMap((call) => (call.kind === 'new' && !model.isTest(file) ? [call.name] : [])),
      decorated: file.calls.flatMap(decoratedNames),
    }));
    this.names = memo.once(() => {
      const files = model.project.allFacts().map(inFile);
      return {
        madeByHand: new Set(files.flatMap(({ made }) => made)),
        decoratedByHand: new Set(files.flatMap(({ decorated }) => decorated)),
      };
    });
    this.isMentioned = memo.perName((word) =>
      model.project.allFacts().some((file) => !model.isTest(file) && file.text.includes(word)),
    );
  }

  /** It is registered, or else it is marked and nothing but a container can be meant to build it. */
  byContainer(wired: WiredClass): boolean {
    const { model } = this;
    if (wired.facts.isAbstract || wired.marking.factory) return false;
    const registrations = model.get(Registrations).ofClass(wired);
    if (registrations.length > 0) return registrations.some(({ kind }) => kind === 'class');
    if (this.names().madeByHand.has(wired.name) || model.hierarchy.childrenOf(wired).length > 0) return false;
    return wired.marking.managed === true || model.get(Graph).isBuilt(wired);
  }

  /** Whether a decorator is applied to one of these by a call, as in `decorate(injectable(), Base)`. */
  anyDecoratedByHand(classes: WiredClass[]): boolean {
    return classes.some(({ name }) => this.names().decoratedByHand.has(name));
  }
}

function decoratedNames({ kind, name, callee, args }: CallExpr): string[] {
  if (kind !== 'call' || (callee.kind !== 'call' && !DECORATES.test(name))) return [];
  return args.flatMap((arg) => {
    const target = arg.kind === 'member' && arg.name === 'prototype' ? arg.object : arg;
    return target.kind === 'name' || target.kind === 'member' ? [target.name] : [];
  });
}
