// Inversify calls a `@postConstruct()` method as soon as its object is built, so those run in the order of building too.
import { Builders, type Part } from '../../../wiring/analysis/builders';
import { Construction } from '../../../wiring/analysis/construction';
import { Footprints } from '../../../wiring/analysis/footprints';
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import { hookAmong } from '../../constructor/effects';

export class HookedBuilders extends Builders {
  protected override constructorOf(wired: WiredClass): Part[] {
    const { model } = this;
    const hook = hookAmong(model, [wired], model.get(Graph).containerOf(wired)?.lookups.asParameter.hooks ?? []);
    if (!hook) return super.constructorOf(wired);
    const footprints = model.get(Footprints);
    const { effects } = model.get(Construction).traceCall(wired, hook, true);
    // Subscribing to a dependency is what most hooks do, in no particular order. What they do to globals counts.
    const outside = effects.filter(({ use }) => use.root !== undefined);
    const changes = new Set(outside.flatMap(({ member, use }) => [...footprints.stateIn(member.owner.file, use)]));
    const builder = {
      id: `${wired.id}.${hook.name}`,
      name: wired.name,
      file: hook.owner.file,
      place: hook,
      subjects: [],
      footprint: { changes, touches: changes },
      acts: true,
    };
    return [...super.constructorOf(wired), ...(changes.size > 0 ? [{ builder, isRepeated: true }] : [])];
  }
}
