// The consumers that use nothing but moved methods, and so can take the new service in place of the class.
import { ClassUses } from '../../../wiring/analysis/class-uses';
import { readsChangeable } from '../../../wiring/analysis/footprints';
import { Stubs, isProvidedToken } from '../../../wiring/analysis/stubs';
import { Builders } from '../../../wiring/analysis/builders';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { Registrations } from '../../../wiring/graph/registrations';
import { classToken } from '../../../wiring/link/tokens';
import { classOf, soleType } from '../../../wiring/link/types';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { CallExpr, FileFacts, Reference } from '../../../wiring/syntax/facts';
import { classAround } from '../../../wiring/syntax/ranges';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Node, accessOn, isType, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { UnreadFiles } from '../../constructor/unread';
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { filesWithInstances, mayBeBuiltIn, usesIn } from '../../../wiring/analysis/outside-uses';
import { hasStartHook, isBuiltOnDemand, isMissedIfUnbuilt, rivalOf } from '../../constructor/lifetimes';
import type { Division } from './division';
import { pointsOf } from './lifetimes';
import { canImportBeside } from './naming';
import { type Part, Parts, hasTemplate } from './parts';

/** One injection of a class, and what its consumer does with it. */
export interface Consumption {
  point: InjectionPoint;
  /** The point's own part, and the field that the constructor copies it to. */
  holders: Part[];
  /** The members that are taken from it. Undefined where it is also handed on, or other code can reach it. */
  members: string[] | undefined;
}

export class Consumptions {
  readonly at: (point: InjectionPoint) => Consumption;
  /** The points whose type or token is the class. */
  readonly of: (wired: WiredClass) => Consumption[];

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.at = memo.perObject((point: InjectionPoint) => this.read(point));
    this.of = memo.perObject(({ facts }: WiredClass) => {
      const points = model
        .get(ClassReferences)
        .to(facts.binding!)
        .flatMap(({ file, start }) => {
          const consumer = classAround(file, { start, end: start });
          const { parameters = [], members = [] } = consumer ? model.classOf(consumer) : {};
          return [...parameters, ...members].filter((point) => contains(point, start));
        });
      return [...new Set(points)].map(this.at);
    });
  }

  private read(point: InjectionPoint): Consumption {
    const { model } = this;
    const { owner, parameter } = point;
    const parts = model.get(Parts).of(owner);
    const own = parts.find((part) => part.point === point);
    if (!own) return { point, holders: [], members: undefined };
    const holders = [own];
    const taken: (string | undefined)[] = parameter && point.member.fn?.usesArguments ? [undefined] : [];
    for (const read of variableReads(point)) {
      const copy = parts.find(
        ({ isCopyable, statements }) => isCopyable && statements.some((each) => contains(each, read.start)),
      );
      if (copy && isType(wrapped(read).parent, 'AssignmentExpression')) holders.push(copy);
      else taken.push(accessOn(read)?.name);
    }
    const fields = holders.filter((part) => part !== own || !parameter || parameter.isProperty);
    const uses = model.hierarchy
      .withRelatives(owner)
      .flatMap(({ facts }) => facts.members.flatMap((member) => member.uses));
    for (const { kind, name, member } of uses)
      if ((kind === 'read' || kind === 'call') && (name === '*' || fields.some((field) => field.name === name)))
        taken.push(member);
    const isReachable = (field: Part): boolean => {
      if (field.isPublic && hasTemplate(owner)) return true;
      const files = field.isPublic
        ? model.project.allFacts()
        : owner.facts.binding?.topLevel
          ? filesWithInstances(model, owner)
          : [owner.file];
      return !usesIn(model, owner, field, files).next().done;
    };
    const isKnown =
      !taken.includes(undefined) && holders.every(({ isCopyable }) => isCopyable) && !fields.some(isReachable);
    return { point, holders, members: isKnown ? [...new Set(taken as string[])] : undefined };
  }
}

/** Where the constructor reads a parameter by its bare name. */
export function variableReads({ owner: { file }, parameter, member, name }: InjectionPoint): Node[] {
  if (!parameter || !hasWord(file, name, { start: parameter.end, end: member.end })) return [];
  const tree = treeOf(file);
  return tree.readsOf(tree.variableOf(tree.at(parameter.nameRange))!);
}

export function newCallsOf(model: Model, wired: WiredClass): CallExpr[] {
  return model
    .get(ClassUses)
    .of(wired)
    .flatMap(({ call }) => call ?? []);
}

export function switchedConsumers(
  model: Model,
  container: Container,
  division: Division,
  inScope: (file: string) => boolean,
): Consumption[] {
  const { owner, named, moving, staying } = division;
  const offered = named.filter(({ isPublic }) => isPublic).map(({ name }) => name);
  const candidates = model
    .get(Consumptions)
    .of(owner)
    .filter(({ members }) => members?.length && members.every((name) => offered.includes(name)));
  if (candidates.length === 0) return [];
  // A consumer's request no longer builds the class.
  const left = [
    ...pointsOf(staying).filter((point) => !pointsOf(moving).includes(point)),
    ...model
      .get(Graph)
      .dependenciesOf(owner)
      .filter((point) => point.owner !== owner),
  ];
  const own = model.get(Builders).of(owner);
  const isMissed =
    (own && (own.acts || readsChangeable(own.footprint))) ||
    hasStartHook(model, container, [owner]) ||
    isMissedIfUnbuilt(model, container, left);
  return candidates.filter(
    ({ point }) =>
      !(isMissed && isBuiltOnDemand(model, container, point)) && canSwitch(model, container, owner, point, inScope),
  );
}

function canSwitch(
  model: Model,
  container: Container,
  service: WiredClass,
  point: InjectionPoint,
  inScope: (file: string) => boolean,
): boolean {
  const { owner, request, type, form, annotations } = point;
  const graph = model.get(Graph);
  const { token, many, name, tags, deferred, elsewhere, transformed } = request;
  const declared = soleType(type);
  const isTyped = declared
    ? declared.kind === 'reference' && classOf(model.symbols.of(declared.name)) === service.facts
    : !type;
  if (!isTyped || !token || many || name || tags?.length || deferred || elsewhere || transformed) return false;
  if (
    owner === service ||
    !owner.facts.binding?.topLevel ||
    !inScope(owner.file.path) ||
    !['parameter', 'field', 'function'].includes(form)
  )
    return false;
  if (
    !graph.dependenciesOf(owner).includes(point) ||
    annotations.some(({ isDirect }) => !isDirect) ||
    graph.listingArgumentsOf(owner)
  )
    return false;
  if (!canImportBeside(model, owner.file, service.file)) return false;
  if (token.class !== service.facts && !point.tokenExpr) return false;
  if (model.hierarchy.childrenOf(owner).length > 0 || model.get(UnreadFiles).mention(owner)) return false;
  if (container.resolvesMembers === 'at-once' && rivalOf(model, owner)) return false;

  const candidates = graph.candidatesFor(owner, token, request).filter(({ origin }) => !model.isTest(origin));
  const isTheClass =
    candidates.length > 0
      ? candidates.every(({ kind, target }) => kind === 'class' && target === service)
      : token.class === service.facts && graph.isBuilt(service);
  const builtWithin = newCallsOf(model, service);
  const isPassedInTests =
    form !== 'parameter' ||
    model
      .get(ClassUses)
      .of(owner)
      .every(
        ({ call, file }) =>
          call &&
          model.isTest(file) &&
          inScope(file.path) &&
          call.args.every(({ kind }) => kind !== 'spread') &&
          !builtWithin.some((outer) => outer.file === file && contains(outer, call.start)),
      );
  return isTheClass && isPassedInTests && !isDoubledOutOfReach(model, container, service, point);
}

/** A test puts a double in the class's place, in a way that cannot be extended to the new service. */
function isDoubledOutOfReach(
  model: Model,
  { registering }: Container,
  service: WiredClass,
  { owner, request }: InjectionPoint,
): boolean {
  const references = model.get(ClassReferences);
  const mayBuild = (test: FileFacts): boolean => mayBeBuiltIn(model, test, owner);
  if (
    model
      .get(Stubs)
      .mocksOf(service.file)
      .some(({ file }) => mayBuild(file))
  )
    return true;
  const isListed = registering.objectKeys !== undefined && request.token!.key === classToken(service.facts).key;
  const doubles = model
    .get(Registrations)
    .ofToken(request.token!)
    .filter(({ origin, kind, target }) => model.isTest(origin) && (kind !== 'class' || target !== service));
  if (!isListed && doubles.some(({ origin }) => mayBuild(origin))) return true;
  const tests = new Set(
    references
      .to(service.facts.binding!)
      .map(({ file }) => file)
      .filter((file) => model.isTest(file) && mayBuild(file)),
  );
  return [...tests].some((test) => {
    const values = references.valuesIn(test, service);
    const overrides = test.calls.some(
      ({ name, args }) =>
        /^(override|replace|mock$|stub$|set$|rebind)/.test(name) &&
        values.some(({ start }) => start === args[0]?.start),
    );
    const nodes = values.map((each) => treeOf(test).at(each));
    const isProvided =
      values.some((each) => isProvidedToken(test, each as unknown as Reference)) ||
      nodes.some(({ parent }) => isType(parent, 'ArrayExpression', 'Property'));
    const isLoose = nodes.some(
      ({ parent }) => isType(parent, 'Property') && !isType(parent.parent!.parent, 'ArrayExpression'),
    );
    // A mocker makes a double for each token, and the test takes that of the class.
    const isMadeUp =
      !isProvided &&
      values.length > 0 &&
      test.calls.some(
        ({ name }) =>
          (/^(useMocker|solitary|sociable|create)$/.test(name) && name !== 'create') ||
          (name === 'create' && hasWord(test, 'TestBed')),
      );
    return overrides || isLoose || isMadeUp;
  });
}
