// How the class gets the new service: as a parameter, in a decorated field, or from `inject()`.
import { Construction, type Step } from '../../../wiring/analysis/construction';
import { toolchainOf } from '../../../wiring/analysis/toolchain';
import type { Container } from '../../../wiring/containers/description';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { firstStep } from './build-order';
import { newCallsOf } from './callers';
import { type Division, calledFromClass } from './division';
import { type Objection, objection } from './objection';
import { Parts, pointsOf } from './parts';

export type ServiceForm = 'parameter' | 'field' | 'function';

/** As it gets its other dependencies, except that only a field keeps a cycle of fields working. */
export function formFor(model: Model, container: Container, owner: WiredClass, hasFieldCycle: boolean): ServiceForm {
  const forms = pointsOf(model.get(Parts).of(owner)).map(({ form }) => form);
  if (hasFieldCycle) return 'field';
  if (forms.includes('parameter')) return 'parameter';
  if (forms.includes('function')) return 'function';
  const inheritsConstructor = owner.facts.base && !owner.facts.ctor;
  if (!forms.includes('field') && !inheritsConstructor) return 'parameter';
  return container.injectFunctions ? 'function' : 'field';
}

export function formObjection(
  model: Model,
  container: Container,
  division: Division,
  form: ServiceForm,
): Objection | undefined {
  const { owner } = division;
  const { name, file, facts } = owner;
  if (form === 'parameter') {
    const hasRest = facts.ctor?.fn?.parameters.some(({ isRest }) => isRest);
    if (hasRest || toolchainOf(model, file).parameterDecorators === false)
      return objection(undefined, `${name} cannot take another parameter.`, file, facts.ctor);
  }
  if (form === 'field') {
    if (container.forms.field !== 'works')
      return objection(
        undefined,
        `${name} inherits its constructor. Give it one of its own first.`,
        file,
        facts.nameRange,
      );
    const [call] = newCallsOf(model, owner);
    if (call)
      return objection(
        undefined,
        `${name} is built with new, which would leave the new service's field unset.`,
        call.file,
        call,
      );
  }
  return earlyCallObjection(model, division, form);
}

/** `private first = this.total()`, where the new service arrives only after that. */
function earlyCallObjection(model: Model, division: Division, form: ServiceForm): Objection | undefined {
  const { owner, named, moving } = division;
  const { reads } = model.get(Construction).traceOf(owner);
  const hasService = (step: Step): boolean => {
    if (form === 'field' || step.phase !== owner) return false;
    if (form === 'function') return true;
    // Fields that the language defines come before the constructor's parameter properties.
    return toolchainOf(model, owner.file).defineFields === false || firstStep(step).member.kind === 'constructor';
  };
  const moves = ({ member }: Step): boolean => moving.some(({ members }) => members.includes(member));
  // A base's constructor may call any of them.
  const called = owner.facts.base ? named : calledFromClass(division);
  const early = called.flatMap(({ name }) => reads.get(name) ?? []).find((step) => !hasService(step) && !moves(step));
  if (!early) return undefined;
  const { use, member } = early;
  const message = `${use.name} is called while ${owner.name} is built, before the new service is there.`;
  return objection(use.name, message, member.owner.file, use);
}
