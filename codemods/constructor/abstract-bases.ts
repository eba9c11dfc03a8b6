// A token on a base's parameter also lands on that index in each subclass, which then needs one too. So an abstract
// base does without tokens where it can.
import type { Container } from '../../wiring/containers/description';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { Accesses } from '../print/access';
import { containerDecorator } from '../print/decorators';
import type { Code } from '../print/portable';
import { commentsIn, textOf } from '../print/trivia';
import { isBlocker } from '../verdicts/blocker';
import { isBuilt } from './class-checks';

/** Whether every subclass that the container may build has a constructor of its own, or inherits one from below. */
export function isOnlyCalledBySuper(model: Model, wired: WiredClass): boolean {
  const { hierarchy, project } = model;
  if (!wired.facts.isAbstract || project.config.packageOf(wired.file.path)?.isPublished) return false;
  const heirs = new Set([wired]);
  for (const each of heirs) for (const child of hierarchy.childrenOf(each)) if (!child.facts.ctor) heirs.add(child);
  return [...heirs].every(
    (each) => !isBuilt(model, each) && (!each.facts.isAbstract || hierarchy.childrenOf(each).length > 0),
  );
}

/** The `@Injectable()` that makes the compiler record an abstract class's parameter types, where it does nothing else. */
export function recordingMarker(
  model: Model,
  container: Container,
  wired: WiredClass,
): { code: Code; at: number } | undefined {
  const { file, facts } = wired;
  const { marker, isMarkerInert } = container.spelling;
  if (!marker || !isMarkerInert || !facts.isAbstract || !model.hierarchy.isFullyKnown(wired)) return undefined;
  // It would hide an ancestor's scope. A decorated class may not have `static #x`, nor `this` in a static initializer.
  if ([wired, ...model.hierarchy.ancestors(wired)].some((each) => each.facts.decorators.length > 0)) return undefined;
  if (facts.members.some(({ isStatic }) => isStatic)) return undefined;
  const statement = file.bindings
    .get(facts.name ?? '')
    ?.statements?.find(({ start, end }) => start <= facts.start && facts.end <= end);
  if (!statement) return undefined;
  const above = commentsIn(file, 0, statement.start).at(-1);
  if (above && /-next-line|@ts-|-ignore/.test(textOf(file, above))) return undefined;
  const code = containerDecorator(container, file, marker);
  const isReachable = code.every(
    (part) => typeof part === 'string' || !isBlocker(model.get(Accesses).to(part, file, false)),
  );
  return isReachable ? { code, at: statement.start } : undefined;
}
