// A class as a container's reflection sees it. The planner also builds shapes of classes as they would become.
import type { Marking, Request } from './requests';

export interface ParameterShape {
  request: Request;
  /** It has a decorator that names its token, or stands for one. */
  injected: boolean;
  /** It has any decorator at all, which makes the compiler record the constructor's types. */
  decorated: boolean;
  hasDefault: boolean;
  isRest: boolean;
}

export interface ClassShape {
  parent: ClassShape | undefined;
  /** Undefined where it has no constructor of its own. */
  parameters: ParameterShape[] | undefined;
  marking: Marking;
  /** It has any class decorator at all. */
  decorated: boolean;
  metadata: boolean;
  /** The names of the members that it and its ancestors inject. */
  members: ReadonlySet<string>;
}

/** What arrives at one index of a constructor. */
export type Argument =
  /** `from` may belong to an ancestor. `byType` says that its type is used, not its decorator. */
  { from: ParameterShape; byType: boolean; optional: boolean } | 'nothing' | 'container';

/** The class, then each ancestor. */
export function lineage(shape: ClassShape | undefined): ClassShape[] {
  const shapes: ClassShape[] = [];
  for (let each = shape; each; each = each.parent) shapes.push(each);
  return shapes;
}

export function nearest(
  shape: ClassShape | undefined,
  test: (each: ClassShape) => boolean | undefined,
): ClassShape | undefined {
  let each = shape;
  while (each && !test(each)) each = each.parent;
  return each;
}

/** Whether the compiler emits `design:paramtypes` on this very class. */
export function recordsTypes({ parameters, metadata, decorated }: ClassShape): boolean {
  return metadata && parameters !== undefined && (decorated || parameters.some((parameter) => parameter.decorated));
}

/** `Reflect.getMetadata('design:paramtypes')`, which falls back to an ancestor's. */
export function inheritedTypes(shape: ClassShape): ParameterShape[] {
  return nearest(shape, recordsTypes)?.parameters ?? [];
}

export function byToken(from: ParameterShape): Argument {
  return from.request.unmanaged ? 'nothing' : { from, byType: false, optional: from.request.optional ?? false };
}

export function byType(from: ParameterShape): Argument {
  return { from, byType: true, optional: from.request.optional ?? false };
}

/** Lays the injected parameters over `args`, each at its index. */
export function overlay(args: Argument[], parameters: ParameterShape[] | undefined): Argument[] {
  parameters?.forEach((parameter, index) => {
    if (parameter.injected) args[index] = byToken(parameter);
  });
  return args;
}

/** Lays the injected parameters of each class over `args`. Where several have one at an index, the first class wins. */
export function overlayAll(args: Argument[], shapes: ClassShape[]): Argument[] {
  return shapes.reduceRight((below, each) => overlay(below, each.parameters), args);
}

export function hasGaps(args: Argument[]): boolean {
  return (args as (Argument | undefined)[]).includes(undefined);
}

export function fillGaps(args: Argument[]): Argument[] {
  return Array.from(args, (argument: Argument | undefined) => argument ?? 'nothing');
}

/** For containers that read the nearest constructor's own types and tokens, and nothing above it. */
export function ownArguments(shape: ClassShape | undefined): Argument[] {
  return shape ? fillGaps(overlay(recordsTypes(shape) ? shape.parameters!.map(byType) : [], shape.parameters)) : [];
}
