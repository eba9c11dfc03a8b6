// What keeps a class's constructor from changing at all.
import type { WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import { Registrations } from '../../wiring/graph/registrations';
import type { Model } from '../../wiring/model/model';
import type { Assumptions } from '../verdicts/assumptions';
import type { Expr, Reference, TypeFacts } from '../../wiring/syntax/facts';
import { type Blocker, blocked, doubt } from '../verdicts/blocker';
import { firstOf } from '../../wiring/util/collections';
import type { Move } from './move';
import { replacementBlocker } from './replaced';
import { type ClassUse, ClassUses } from '../../wiring/analysis/class-uses';
import { UnreadFiles, kindOfScript } from './unread';

export interface Scope {
  model: Model;
  inScope: (file: string) => boolean;
  assumptions?: Assumptions;
}

/** The blocker, for those of the moves that are not assumed safe from it. */
export function weighed({ assumptions }: Scope, blocker: Blocker | undefined, moves: Move[]): Blocker | undefined {
  return assumptions ? assumptions.weigh(blocker, moves) : blocker;
}

export function outsideBlocker(
  { model, inScope }: Scope,
  what: string,
  file: WiredClass['file'],
  at: { start: number },
): Blocker | undefined {
  if (!model.project.isWritable(file.path))
    return blocked(
      'unreadable-file',
      `${what} would have to change, and ${kindOfScript(file)} is never edited.`,
      file,
      at,
    );
  return inScope(file.path)
    ? undefined
    : blocked('outside-paths', `${what} would have to change, and its file is not part of this run.`, file, at);
}

/** For a class that would take these moves as new parameters, its own or inherited ones. */
export function callerBlocker(scope: Scope, wired: WiredClass, moves: Move[]): Blocker | undefined {
  const { model } = scope;
  const { name, file, facts } = wired;
  const factory = model
    .get(Registrations)
    .ofClass(wired)
    .find(({ kind }) => kind === 'factory');
  if (wired.marking.factory)
    return blocked(
      'manual-construction',
      `A factory builds ${name}, so the container fills its members and passes it no parameters.`,
      file,
      facts,
    );
  return (
    weighed(scope, model.get(UnreadFiles).mention(wired), moves) ??
    model.get(UnreadFiles).scriptUse(wired) ??
    replacementBlocker(model, wired, moves[0].container) ??
    firstOf(model.get(ClassUses).of(wired), (site) => weighed(scope, siteBlocker(scope, wired, site, moves), moves)) ??
    (factory && !model.isTest(factory.file)
      ? blocked('manual-construction', `A factory builds ${name}.`, factory.file, factory)
      : undefined) ??
    otherContainerBlocker(model, wired, moves[0]) ??
    listedBlocker(model, wired) ??
    explicitArgumentsBlocker(model, wired, moves[0].container)
  );
}

const OBSTACLES: Record<Exclude<ClassUse['kind'], 'new'>, [Blocker['reason'], string]> = {
  indirect: ['manual-construction', 'may reach a new expression that cannot be given its dependencies'],
  provided: ['manual-construction', 'is handed out by the container as a value, for others to build with new'],
  typed: [
    'manual-construction',
    "has to fit a type that fixes its constructor's parameters. Let the type take any, as `new (...args: any[]) => T` does",
  ],
  fitted: [
    'manual-construction',
    "has to fit a type with fixed constructor parameters, which is inferred or a package's",
  ],
  derived: ['constructor-shape', 'has its parameters read by a type, which would change with them'],
  described: ['constructor-shape', 'has a parameter decorated by its index'],
  mixin: ['mixin', 'is extended through a function, which would not pass on its new parameters'],
  escapes: ['escapes', 'goes where it cannot be followed, so code may build it or rely on its parameters'],
  lost: ['escapes', 'goes too many ways from here to be followed, so code may build it or rely on its parameters'],
};

function siteBlocker(scope: Scope, { name }: WiredClass, site: ClassUse, moves: Move[]): Blocker | undefined {
  const at = (reason: Blocker['reason'], message: string): Blocker => blocked(reason, message, site.file, site);
  if (site.kind !== 'new') {
    const [reason, what] = OBSTACLES[site.kind];
    const blocker = at(reason, `${name} ${what}.`);
    return reason === 'escapes' ? doubt(blocker) : blocker;
  }
  if (!scope.model.isTest(site.file))
    return at('manual-construction', `${name} is built with new, and that call has no dependency to pass.`);
  if (moves[0].container.memberTiming === 'on-read')
    return at('manual-construction', `A test builds ${name} with new, and its fields resolve themselves there.`);
  if (site.call!.args.some(({ kind }) => kind === 'spread'))
    return at('manual-construction', `A test builds ${name} with spread arguments.`);
  return outsideBlocker(scope, `A test that builds ${name}`, site.file, site);
}

/** One container may fill the members of an object that another builds. The parameter would be the builder's to fill. */
function otherContainerBlocker(model: Model, wired: WiredClass, { container }: Move): Blocker | undefined {
  const registrations = model
    .get(Registrations)
    .ofClass(wired)
    .filter(({ kind, isLoose }) => kind === 'class' && !isLoose);
  const other = [...wired.marks, ...registrations].find((each) => each.container.id !== container.id)?.container;
  const message = `${other?.label} may build ${wired.name} too, and would have to fill the new parameter.`;
  return other && blocked('manual-construction', message, wired.file, wired.facts);
}

function listedBlocker(model: Model, wired: WiredClass): Blocker | undefined {
  const listing = model.get(Graph).listingArgumentsOf(wired);
  const message = `A provider lists the arguments of ${wired.name} itself, and would not fill a new parameter.`;
  return listing && blocked('manual-construction', message, listing.file, listing);
}

/** Some containers let a lookup supply the constructor's arguments, in place of injecting them. */
export function explicitArgumentsBlocker(model: Model, wired: WiredClass, container: Container): Blocker | undefined {
  const { passesArguments } = container.lookups;
  if (!passesArguments) return undefined;
  const tokens = new Set(
    model
      .get(Registrations)
      .ofClass(wired)
      .map(({ token }) => token?.label),
  );
  return firstOf(model.project.allFacts(), (file) => {
    const call = file.calls.find(({ name, args }) => {
      const key = args[1]?.kind === 'array' && passesArguments.test(name) ? model.values.value(args[0]) : undefined;
      return key?.kind === 'class'
        ? key.facts === wired.facts
        : key?.kind === 'literal' && tokens.has(String(key.value));
    });
    return (
      call &&
      blocked(
        'manual-construction',
        `A lookup passes ${wired.name} its own constructor arguments, which replace injected ones.`,
        file,
        call,
      )
    );
  });
}

/** For a class whose constructor would be edited or written. */
export function constructorBlocker(scope: Scope, wired: WiredClass): Blocker | undefined {
  const { facts, file, name } = wired;
  const { ctor } = facts;
  const shape = (what: string): Blocker =>
    blocked('constructor-shape', `The constructor of ${name} ${what}.`, file, ctor ?? facts);
  const outside = outsideBlocker(scope, name, file, facts);
  if (outside || !ctor) return outside ?? (facts.isAmbient ? shape('is only declared') : undefined);
  if (!ctor.body || facts.members.some((member) => member.kind === 'constructor' && member !== ctor))
    return shape('has overloads');
  if (ctor.fn!.usesArguments) return shape('reads arguments');
  if (ctor.fn!.returns.some((value) => value.kind !== 'literal' && value.kind !== 'this'))
    return shape('returns another object');
  const [call, ...others] = ctor.superCalls;
  if (facts.base && (others.length > 0 || !ctor.body.statements.some(({ start }) => start === call?.start)))
    return shape('does not call super once at its top level');
  return undefined;
}

/** A test's own subclass, which nothing but `new` builds, so that nothing is injected into it. */
export function isOnlyBuiltByTests(model: Model, wired: WiredClass): boolean {
  const { file, facts } = wired;
  if (!model.isTest(file) || wired.container || wired.decorated || model.hierarchy.childrenOf(wired).length > 0)
    return false;
  const sites = model.get(ClassUses).of(wired);
  const uses = file.references
    .filter(({ binding, inType }) => binding === facts.binding && !inType)
    .filter((use) => !onlyLendsName(model, file, use));
  const isRegistered = model
    .get(Registrations)
    .ofClass(wired)
    .some(({ kind }) => kind === 'class');
  return sites.length > 0 && uses.length <= sites.filter((site) => site.call?.file === file).length && !isRegistered;
}

/** `Fake.name`, or `new Logger(Fake)` for a parameter such as `{ name: string } | string`, which no container would take. */
function onlyLendsName(model: Model, file: WiredClass['file'], { start, member }: Reference): boolean {
  if (member !== undefined) return member === 'name';
  const isIt = (arg: Expr): boolean => arg.kind === 'name' && arg.start === start;
  const call = file.calls.find(({ args }) => args.some(isIt));
  const fn = call && model.types.functionBehind(call);
  const parameter = fn?.hasBody ? fn.parameters.at(call!.args.findIndex(isIt)) : undefined;
  const isName = (type: TypeFacts | undefined): boolean =>
    type?.kind === 'union'
      ? type.parts.every(isName)
      : type?.kind === 'object'
        ? type.members.every(({ name }) => name === 'name')
        : type?.kind === 'keyword' && ['string', 'undefined', 'null'].includes(type.name);
  const onlyReadsName = !parameter?.isProperty && parameter?.binding.accessed?.every((name) => name === 'name');
  return onlyReadsName === true || isName(parameter?.type);
}

/** Whether the container may build this very class. Unlike the rules, the planner assumes so when in doubt. */
export function isBuilt(model: Model, wired: WiredClass): boolean {
  if (
    model
      .get(Registrations)
      .ofClass(wired)
      .some(({ kind }) => kind === 'class')
  )
    return true;
  return (
    !wired.facts.isAbstract &&
    !isOnlyBuiltByTests(model, wired) &&
    (wired.marking.managed === true ||
      model.hierarchy.childrenOf(wired).length === 0 ||
      model.get(Graph).isBuilt(wired))
  );
}
