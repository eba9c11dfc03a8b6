// Where a container injects inherited members more than once, a move changes how often.
import type { InjectionPoint } from '../../../wiring/model/classes';
import type { Container } from '../../../wiring/containers/description';
import type { Model } from '../../../wiring/model/model';
import { type Blocker, blocked } from '../../verdicts/blocker';
import { Builders } from '../../../wiring/analysis/builders';
import { backingField } from './setters';

export function repeatBlocker(model: Model, point: InjectionPoint, container: Container): Blocker | undefined {
  if (!container.parameterDiffers.includes('empty-subclass')) return undefined;
  const { hierarchy } = model;
  const inherited = hierarchy.ancestors(point.owner).flatMap(({ members }) => members);
  const showsRepeats = (each: InjectionPoint): boolean =>
    (each.form === 'setter' && !backingField(model, each)) ||
    model
      .get(Builders)
      .actorsBehind(each)
      .some(({ isRepeated }) => isRepeated);
  const repeated = [...(hierarchy.childrenOf(point.owner).length > 0 ? [point] : []), ...inherited].find(showsRepeats);
  const message = `This version of ${container.label} may inject ${repeated?.name} twice into a subclass, and the move would change that.`;
  return repeated && blocked('construction-order', message, repeated.owner.file, repeated.nameRange);
}
