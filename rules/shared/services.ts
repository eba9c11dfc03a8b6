// Which classes a container builds, and what each depends on itself.
import { type InjectionPoint, type WiredClass, isEffective } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import type { Model } from '../../wiring/model/model';
import type { CallExpr, FileFacts, FunctionFacts } from '../../wiring/syntax/facts';

export class Services {
  readonly classesIn: (file: FileFacts) => WiredClass[];
  /** The parameters of a class's own constructor that the container fills. */
  readonly injectedParameters: (wired: WiredClass) => InjectionPoint[];

  /** Whether code other than a test calls `new` on it. */
  readonly isMadeByHand: (wired: WiredClass) => boolean;
  /** The calls of a method of this name on an object other than `this`. */
  readonly callsNamed: (name: string) => CallExpr[];
  readonly isService: (wired: WiredClass) => boolean;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    const newCalls = model.project.indexByName(({ calls }) => calls.filter(({ kind }) => kind === 'new'));
    this.isMadeByHand = memo.perObject((wired: WiredClass) =>
      newCalls(wired.name).some((call) => !model.isTest(call.file) && classMadeBy(model, call) === wired),
    );
    this.callsNamed = model.project.indexByName(({ calls }) =>
      calls.filter(({ callee }) => callee.kind === 'member' && callee.object.kind !== 'this'),
    );
    this.isService = memo.perObject((wired: WiredClass) => this.readIsService(wired));
    this.classesIn = memo.perObject((file: FileFacts) =>
      file.classes.filter((facts) => !facts.isAmbient).map(model.classOf),
    );
    this.injectedParameters = memo.perObject((wired: WiredClass) => this.readParameters(wired));
  }

  /** The container of a class that is marked, asks for an injection, or is registered. */
  containerOf(wired: WiredClass): Container | undefined {
    if (wired.container) return wired.container;
    const graph = this.model.get(Graph);
    return graph.isBuilt(wired) ? graph.containerOf(wired) : undefined;
  }

  /** The service whose instances run this code. Static code, set-up classes and tests belong to none. */
  running(fn: FunctionFacts | undefined): WiredClass | undefined {
    if (!fn?.member || fn.member.isStatic || this.model.isTest(fn.file)) return undefined;
    const wired = this.model.classOf(fn.member.owner);
    return this.isService(wired) ? wired : undefined;
  }

  private readIsService(wired: WiredClass): boolean {
    const container = this.containerOf(wired);
    if (!container || wired.marking.role === 'bootstrap') return false;
    // Some classes bear a marker out of habit, and are only ever made with `new`.
    const takesPlainArguments = wired.parameters?.some(
      (point) => !point.injected && !point.parameter!.initializer && !mayBeService(point),
    );
    return (this.isRegistered(wired) && !takesPlainArguments) || !this.isMadeByHand(wired);
  }

  /** Whether the container would build it on request. */
  isRegistered(wired: WiredClass): boolean {
    const graph = this.model.get(Graph);
    return (
      graph.buildersOf(wired).length > 0 ||
      (graph.containerOf(wired)?.registering.buildsUnregistered === true && graph.isBuilt(wired))
    );
  }

  private readParameters(wired: WiredClass): InjectionPoint[] {
    const { container, parameters, marking } = wired;
    if (!container || !parameters || marking.factory || container.forms.parameter !== 'works') return [];
    const { hierarchy } = this.model;
    // Where only subclasses call the constructor, they may as well pass options as dependencies.
    const isDependency = (point: InjectionPoint): boolean =>
      mayBeService(point) && (this.callsConstructor(wired) || point.request.token?.kind === 'class');
    const bare = parameters.filter((point) => !point.injected && isDependency(point));
    const args = bare.length > 0 ? container.argumentsFor(hierarchy.withParent(wired, undefined)) : [];
    return parameters.filter((point, index) =>
      point.injected ? !point.request.unmanaged : bare.includes(point) && typeof args?.[index] === 'object',
    );
  }

  /** Whether the container runs this constructor itself, or only subclasses and `new` do. */
  private callsConstructor(wired: WiredClass): boolean {
    if (!wired.facts.isAbstract) return true;
    return this.model.hierarchy.descendants(wired).some((each) => each.parameters === undefined);
  }
}

/** A parameter with no token that holds a number, a callback or the like is an ordinary argument. */
function mayBeService({ type, otherDecorators, parameter }: InjectionPoint): boolean {
  if (otherDecorators.length > 0) return true;
  return (
    !parameter!.isRest &&
    (type?.kind === 'reference' || (type?.kind === 'union' && type.parts.some((part) => part.kind === 'reference')))
  );
}

/** The fields, accessors, setters and `inject()` fields that the container really fills. */
export function injectedMembers(wired: WiredClass): InjectionPoint[] {
  return wired.members.filter((point) => !point.parameter && isEffective(point) && !point.request.unmanaged);
}

export function containerOfPoint(point: InjectionPoint): Container {
  return point.annotations[0].container;
}

/** The project's own class that a `new` makes. Libraries mark classes that are just as well made by hand. */
export function classMadeBy(model: Model, call: CallExpr): WiredClass | undefined {
  if (call.kind !== 'new' || model.symbols.isForeign(call.callee)) return undefined;
  const made = model.values.value(call.callee);
  return made.kind === 'class' && model.project.isSource(made.facts.file.path) ? model.classOf(made.facts) : undefined;
}
