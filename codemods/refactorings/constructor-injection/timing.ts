// A parameter is set during construction, an injected member only after it. These checks find code that would notice.
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import { Construction, type Step, isConditional } from '../../../wiring/analysis/construction';
import type { Container } from '../../../wiring/containers/description';
import type { Request } from '../../../wiring/containers/requests';
import { ownMember } from '../../../wiring/link/types';
import type { Model } from '../../../wiring/model/model';
import type { Weigh } from '../../verdicts/assumptions';
import { type Blocker, blocked, doubt } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import { isOnlyBuiltByTests } from '../../constructor/class-checks';
import { becauseFieldsAreDefined, mayDefineFields } from '../../constructor/toolchain';

function place({ member }: Step): string {
  const { owner } = member;
  const name = owner.isExpression && owner.name === 'default' ? '(anonymous class)' : owner.name;
  if (member.kind === 'constructor') return `the constructor of ${name}`;
  return member.fn ? `${name}.${member.name}` : `the initializer of ${name}.${member.name}`;
}

/** A subclass that a decorator puts in a class's place sets its fields after that class's constructor. */
function wrapperBlocker(model: Model, wired: WiredClass, name: string): Blocker | undefined {
  return firstOf(model.get(Construction).wrappersOf(wired), (wrapper) => {
    const member = ownMember(wrapper, name);
    const message = `A decorator replaces ${wired.name} with a subclass that declares ${name} too.`;
    return member && blocked('redeclared', message, wrapper.file, member);
  });
}

export function timingBlocker(
  model: Model,
  owner: WiredClass,
  name: string,
  container: Container,
  request: Request,
  weigh: Weigh = (blocker) => blocker,
): Blocker | undefined {
  const { hierarchy } = model;
  const above = new Set(hierarchy.ancestors(owner));
  const at = (reason: Blocker['reason'], message: string, { member, use }: Step): Blocker =>
    blocked(reason, message, member.owner.file, use);

  const readBlocker = (step: Step): Blocker | undefined => {
    const { use, member, phase, certain } = step;
    const path = [step];
    for (const { via } of path) if (via) path.push(via);
    const conditional = path.some(isConditional);
    const isOwnCode = member.kind === 'constructor' || !member.fn;
    if (container.memberTiming === 'on-read') {
      const message = `It is read in ${place(step)}, where a parameter would not be set yet.`;
      const tooEarly = at('read-before-injection', message, step);
      if (above.has(phase)) return tooEarly;
      return phase === owner && path.at(-1)!.member.kind !== 'constructor' && mayDefineFields(model, owner.file)
        ? becauseFieldsAreDefined(model, owner.file, tooEarly)
        : undefined;
    }
    if (certain && use.name !== '*' && (isOwnCode || !conditional)) {
      return at(
        'read-before-injection',
        `It is read in ${place(step)} before ${container.label} sets it, so the injected value is not there yet. That is probably a bug.`,
        step,
      );
    }
    // A base's code sees `undefined` after the move too. And `this.db.x` would throw today, so it cannot be running.
    if (above.has(phase) || !use.tolerant) return undefined;
    const message = `It may be read in ${place(step)} while the object is being built. Today that may be ahead of the injection; after the move it would not be.`;
    return weigh(doubt(at('read-before-injection', message, step)));
  };
  const writeBlocker = (step: Step): Blocker | undefined => {
    if (above.has(step.phase) && !request.optional) return undefined;
    const isCertain = step.certain && step.use.name !== '*';
    const message = `It ${isCertain ? 'is' : 'may be'} assigned in ${place(step)}. Today the injection wins; after the move the assignment would.`;
    const blocker = at('assigned-during-construction', message, step);
    return isCertain ? blocker : weigh(doubt(blocker));
  };

  return firstOf(
    [
      owner,
      ...hierarchy
        .descendants(owner)
        .filter((each) => container.memberTiming === 'on-read' || !isOnlyBuiltByTests(model, each)),
    ],
    (built) => {
      const overwritten = wrapperBlocker(model, built, name);
      if (overwritten) return overwritten;
      const { reads, writes } = model.get(Construction).traceOf(built);
      // Once a subclass has set it with `constructor(readonly db: Db)`, reads see that value, moved or not.
      const chain = hierarchy.lineage(built);
      const setFrom = chain.findLastIndex(
        (each) =>
          each !== owner &&
          !above.has(each) &&
          each.facts.ctor?.fn?.parameters.some((parameter) => parameter.isProperty && parameter.name === name),
      );
      const steps = (byName: Map<string, Step[]>): Step[] => [...(byName.get(name) ?? []), ...(byName.get('*') ?? [])];
      return (
        firstOf(steps(writes), writeBlocker) ??
        firstOf(
          steps(reads).filter(({ phase }) => chain.indexOf(phase) > setFrom),
          readBlocker,
        )
      );
    },
  );
}

/** Closures made during construction hold the object that the container copies and discards, which has no members. */
export function copyBlocker(model: Model, { owner, name }: InjectionPoint, container: Container): Blocker | undefined {
  if (!container.parameterDiffers.includes('forward-reference')) return undefined;
  return firstOf(model.hierarchy.withDescendants(owner), (built) => {
    const chain = model.hierarchy.lineage(built);
    if (
      !chain.some(({ parameters = [], members }) => [...parameters, ...members].some(({ request }) => request.forward))
    )
      return undefined;
    const closures = chain
      .flatMap(({ facts }) => facts.members)
      .filter(({ kind }) => kind === 'field' || kind === 'constructor');
    const reader = closures.find((member) => member.uses.some((use) => use.name === name && use.tolerant));
    const message = `${container.label} copies an object that has a forward reference, so a function made during construction sees it undefined. That is probably a bug.`;
    return reader && blocked('read-before-injection', message, reader.owner.file, reader);
  });
}
