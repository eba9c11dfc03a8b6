// Whether a container still finds a class's parameters where a decorator returns something in the class's place.
import type { WiredClass } from '../../wiring/model/classes';
import { Construction } from '../../wiring/analysis/construction';
import type { Container } from '../../wiring/containers/description';
import { type Value, optionsOf } from '../../wiring/link/values';
import type { Model } from '../../wiring/model/model';
import { decoratingFunctions } from '../../wiring/analysis/own-decorators';
import { globalName } from '../../wiring/link/symbols';
import type { ClassFacts } from '../../wiring/syntax/facts';
import { type Blocker, blocked } from '../verdicts/blocker';

const RETURN_FIRST_ARGUMENT = ['assign', 'defineProperty', 'defineProperties', 'setPrototypeOf'];

export function replacementBlocker(model: Model, wired: WiredClass, container: Container): Blocker | undefined {
  const { name, file, facts } = wired;
  const { values } = model;
  const wrappers = model.get(Construction).wrappersOf(wired);
  const replacing = facts.decorators.find((decorator) =>
    decoratingFunctions(model, decorator).some(({ returns }) =>
      returns.some((expr) => isStandIn(model, values.value(expr), wrappers)),
    ),
  );
  if (replacing) {
    const message = `A decorator may replace ${name} with a function, a proxy or another class, on which ${container.label} may not find its parameters.`;
    return blocked('mixin', message, file, replacing);
  }
  const wrapper = hidingWrapper(model, wired, wrappers, container);
  const message = `A decorator replaces ${name} with a subclass, through which ${container.label} may not pass its parameters as it sets its members.`;
  return wrapper && blocked('mixin', message, wrapper.file, wrapper);
}

/** Whether a decorator's result may be something other than the class or one of its known subclasses. */
function isStandIn(model: Model, returned: Value, wrappers: ClassFacts[]): boolean {
  return optionsOf(returned).some((value) => {
    if (value.kind === 'class') return !wrappers.includes(value.facts);
    if (value.kind !== 'result') return value.kind === 'function' || value.kind === 'unknown';
    if (globalName(value.callee) === 'Proxy') return true;
    const handsOn = RETURN_FIRST_ARGUMENT.some((method) => globalName(value.callee) === `Object.${method}`);
    return handsOn && model.values.args(value).some((arg, index) => index === 0 && isStandIn(model, arg, wrappers));
  });
}

function hidingWrapper(
  model: Model,
  wired: WiredClass,
  wrappers: ClassFacts[],
  container: Container,
): ClassFacts | undefined {
  // A subclass's decorators may declare other parameters, and a proxy that its constructor returns sees members being set.
  const meddling = wrappers.find(
    ({ decorators, ctor }) => decorators.length > 0 || ctor?.fn!.returns.some(({ kind }) => kind !== 'this'),
  );
  if (meddling || wrappers.length === 0) return meddling;
  switch (container.parametersThroughWrappers) {
    case 'never':
      return wrappers[0];
    case 'without-constructor':
      return wrappers.find(({ ctor }) => ctor);
    case 'one-level':
      return wrappers.length > 1 || model.hierarchy.relatives(wired).length > 0 ? wrappers[0] : undefined;
    default:
      return undefined;
  }
}
