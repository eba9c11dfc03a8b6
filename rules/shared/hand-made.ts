// Objects of managed classes that are made with `new`.
import type { InjectionPoint, WiredClass } from '../../wiring/classes';
import type { Model } from '../../wiring/model';
import type { CallExpr } from '../../wiring/syntax/facts';
import { Writes } from '../../wiring/writes';
import { containerOfPoint, injectedMembers } from './services';

/** The project's own class that a `new` makes. Libraries mark classes that are just as well made by hand. */
export function classMadeBy(model: Model, call: CallExpr): WiredClass | undefined {
  if (call.kind !== 'new' || (call.callee.kind === 'name' && !call.callee.binding)) return undefined;
  const made = model.values.value(call.callee);
  return made.kind === 'class' && model.project.isSource(made.facts.file.path) ? model.classOf(made.facts) : undefined;
}

/** The required fields that only the container would have set. */
export function unsetFields(model: Model, wired: WiredClass): InjectionPoint[] {
  return [wired, ...model.hierarchy.ancestors(wired)].flatMap(injectedMembers).filter((point) => {
    const { form, request, member } = point;
    if (form !== 'field' || request.optional || member.initializer || member.isOptional) return false;
    return containerOfPoint(point).memberTiming !== 'on-read' && model.get(Writes).to(wired, member).length === 0;
  });
}
