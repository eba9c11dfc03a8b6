import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { Writes } from '../../wiring/analysis/writes';
import { containerOfPoint, injectedMembers } from './services';

/** The required fields that only the container would have set. */
export function unsetFields(model: Model, wired: WiredClass): InjectionPoint[] {
  const chain = model.hierarchy.lineage(wired);
  return chain.flatMap(injectedMembers).filter((point) => {
    const { form, request, member } = point;
    if (form !== 'field' || request.optional || member.initializer || member.isOptional) return false;
    if (chain.some((each) => setsItself(each, point.name))) return false;
    return containerOfPoint(point).memberTiming !== 'on-read' && model.get(Writes).to(wired, member).length === 0;
  });
}

/** Whether a class gives this name a value or a meaning of its own. */
export function setsItself({ facts }: WiredClass, name: string): boolean {
  return (
    facts.members.some(
      (member) => member.name === name && !member.isStatic && (member.initializer ?? member.body) !== undefined,
    ) ||
    (facts.ctor?.fn?.parameters.some((parameter) => parameter.isProperty && parameter.name === name) ?? false)
  );
}
