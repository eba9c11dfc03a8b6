// The ways in which the project starts: each application, and each under one outcome of a condition.
import { FAMILIES } from '../containers';
import { type Token, classKey, classToken } from '../link/tokens';
import { optionsOf } from '../link/values';
import type { Model } from '../model/model';
import type { FileFacts } from '../syntax/facts';
import { cached } from '../util/collections';
import { Application } from './application';
import { type Arm, armsOf } from './arms';
import { Graph } from './graph';
import { equalTokens } from './needs';
import type { Registration } from './registration';
import type { Module } from './visibility';

/** Why a dependency that the project provides is absent in some start: a condition, or a global module that is not loaded. */
export type Lack = { arm: Arm } | { arm?: undefined; unloaded: Module; root: Module };

const STARTERS = FAMILIES.flatMap((family) => family.describe(family.assumed).registering.modules?.starters ?? []);

export class Startups {
  /** Where no call is seen to start one, each module that no other imports counts as an application. */
  readonly applications: () => Application[];
  private readonly roots: () => Set<string>;
  private readonly underArms: () => { arm: Arm; applications: Application[] }[];

  constructor(private readonly model: Model) {
    const { project } = model;
    const started = project.gather((file) => (model.isTest(file) ? [] : this.startedIn(file)));
    this.roots = project.memo.once(() => new Set(started()));
    this.applications = project.memo.once(() => {
      const { visibility } = model.get(Graph).resolver;
      const partsOf = cached((key: string) => visibility.modules.get(key)?.parts ?? []);
      if (this.roots().size > 0) return [...this.roots()].map((root) => new Application(root, partsOf));
      const roots = visibility.roots().map(classKey);
      return roots.map((root) => new Application(root, partsOf, roots));
    });
    this.underArms = project.memo.once(() => this.splitByArms());
  }

  areKnown(): boolean {
    return this.roots().size > 0;
  }

  /** `given` are the registrations that would answer if every module were loaded. */
  lackOf(consumer: Registration, token: Token, given: Registration[]): Lack | undefined {
    const { resolver } = this.model.get(Graph);
    const { injector, container } = consumer;
    if (injector.kind !== 'module') return undefined;
    if (given.some((each) => resolver.visibility.isSurelyVisible(injector.key, each))) return undefined;
    const lacks = (application: Application): boolean =>
      !equalTokens(this.model, container, token).some((each) => application.gives(injector.key, each)) &&
      given.every((each) => this.isSurelyAbsent(application, consumer, each)) &&
      !resolver.absence.mayBeProvidedUnseen(consumer, token);

    const holding = this.applications().filter(({ loaded }) => loaded.has(injector.key));
    const lacking = holding.filter(lacks);
    const failing = lacking.find((each) => lacking.length === holding.length || each.surelyBuilds(consumer));
    const { modules } = resolver.visibility;
    const unloaded = failing && resolver.visibility.globalGiving(token, given);
    if (unloaded && !failing.loaded.has(classKey(unloaded.facts)))
      return { unloaded, root: modules.get(failing.root)! };
    // Where only some applications would fail, each may be started with the setting that suits it.
    return this.underArms().find(({ applications }) =>
      applications.every((each) => each.surelyBuilds(consumer) && lacks(each)),
    );
  }

  /** Whether no import that cannot be read may bring the provider in. */
  private isSurelyAbsent(
    application: Application,
    consumer: Registration,
    { injector, container }: Registration,
  ): boolean {
    const { visibility, unseen } = this.model.get(Graph).resolver;
    if (application.loaded.has(injector.key) && !application.visibility.hasUnknownImport(consumer.injector.key))
      return true;
    return !visibility
      .withImporters(injector.key)
      .some((module) => !this.roots().has(classKey(module)) && unseen.isHandedOn(container, classToken(module)));
  }

  private splitByArms(): { arm: Arm; applications: Application[] }[] {
    const { model } = this;
    return [...model.get(Graph).resolver.visibility.modules].flatMap(([key, { parts }]) => {
      const container = parts[0].registrations.at(0)?.container;
      const holding = this.applications().filter(({ surelyLoaded }) => surelyLoaded.has(key));
      if (!container || holding.length === 0) return [];
      return parts
        .flatMap((part) => armsOf(model, container, part))
        .map((arm) => ({
          arm,
          applications: holding.map(
            ({ root, partsOf, others }) =>
              new Application(
                root,
                (each) => partsOf(each).map((part) => (part === arm.whole ? arm.part : part)),
                others,
              ),
          ),
        }));
    });
  }

  private startedIn(file: FileFacts): string[] {
    const { symbols, values } = this.model;
    return file.calls.flatMap((call) => {
      const starter = STARTERS.find((each) => each.endsWith(`.${call.name}`));
      const callee = starter && call.args.length > 0 && symbols.of(call.callee);
      if (!callee || callee.kind !== 'external' || !STARTERS.includes(callee.path)) return [];
      // A root that is made at run time has imports that were read without their arguments, so it is left out.
      return optionsOf(values.value(call.args[0])).flatMap((root) =>
        root.kind === 'class' ? [classKey(root.facts)] : [],
      );
    });
  }
}
