import type { InjectionPoint, WiredClass } from '../../wiring/classes';
import type { Model } from '../../wiring/model';
import { Writes } from '../../wiring/writes';
import { containerOfPoint, injectedMembers } from './services';

/** The required fields that only the container would have set. */
export function unsetFields(model: Model, wired: WiredClass): InjectionPoint[] {
  return [wired, ...model.hierarchy.ancestors(wired)].flatMap(injectedMembers).filter((point) => {
    const { form, request, member } = point;
    if (form !== 'field' || request.optional || member.initializer || member.isOptional) return false;
    return containerOfPoint(point).memberTiming !== 'on-read' && model.get(Writes).to(wired, member).length === 0;
  });
}
