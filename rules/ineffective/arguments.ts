// Compares what a container passes to a constructor with what the constructor asks for.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Argument } from '../../wiring/containers/shapes';
import { Registrations } from '../../wiring/graph/registrations';
import type { Token } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { quote } from '../../wiring/syntax/source-text';

/** A parameter that gets nothing, another parameter's dependency, or its type in place of its token. */
export interface Mismatch {
  point: InjectionPoint;
  /** The parameter whose dependency it gets instead. */
  from?: InjectionPoint;
  byType?: boolean;
}

export function mismatches(model: Model, declarer: WiredClass, args: Argument[]): Mismatch[] {
  return declarer.parameters!.flatMap((point, index): Mismatch[] => {
    const argument = args[index];
    if (typeof argument !== 'object') return isWanted(point) ? [{ point }] : [];
    const from = model.hierarchy.pointOf(argument.from);
    if (!from) return [];
    if (from === point) return argument.byType && losesToken(model, point) ? [{ point }] : [];
    const { byType } = argument;
    return from.owner === declarer || differs(model, point, index, from, byType) ? [{ point, from, byType }] : [];
  });
}

/** The class that the compiler records for a parameter, if it surely is one. */
export function recordedClass(model: Model, { owner, type }: InjectionPoint): Token | undefined {
  const { strictNullChecks } = model.project.config.tsconfigs.forFile(owner.file.path);
  const recorded = model.types.runtimeType(type, strictNullChecks);
  return recorded.kind === 'class' ? recorded.token : undefined;
}

export function isWanted({ injected, request, parameter }: InjectionPoint): boolean {
  return injected ? !request.unmanaged : !parameter!.initializer && !parameter!.isOptional && !parameter!.isRest;
}

function losesToken(model: Model, point: InjectionPoint): boolean {
  const { by, token } = point.request;
  return point.injected && by === 'token' && token !== undefined && token.key !== recordedClass(model, point)?.key;
}

/** Whether an ancestor's parameter surely brings something else than this one asks for. */
function differs(model: Model, point: InjectionPoint, index: number, from: InjectionPoint, byType: boolean): boolean {
  const given = byType ? recordedClass(model, from) : from.request.token;
  if (point.injected || point.otherDecorators.length > 0) {
    const wanted = point.request.token;
    return wanted !== undefined && given !== undefined && wanted.key !== given.key;
  }
  // Repeating a base's parameter without its token is a common way to inherit it.
  const wanted = recordedClass(model, point);
  if (
    typeText(point) === typeText(from) ||
    (wanted && [given?.key, recordedClass(model, from)?.key].includes(wanted.key))
  )
    return false;
  const isForwarded = point.member.superCalls.some(({ args }) => {
    const argument = args[index];
    return argument?.kind === 'name' && argument.binding === point.parameter!.binding;
  });
  if (!wanted) return !isForwarded && point.parameter!.initializer !== undefined;
  const targets = given
    ? model
        .get(Registrations)
        .ofToken(given)
        .map(({ target }) => target)
    : [];
  const mayFit = (target: WiredClass | undefined): boolean =>
    target ? model.hierarchy.lineage(target).some(({ id }) => id === wanted.key) : isForwarded;
  return targets.length > 0 ? !targets.some(mayFit) : !isForwarded;
}

function typeText({ owner, type }: InjectionPoint): string | undefined {
  return type && quote(owner.file, type);
}
