import { Splits } from '../codemods/design/splits';
import type { InjectionPoint, WiredClass } from '../wiring/model/classes';
import { ownMember } from '../wiring/link/types';
import type { Model } from '../wiring/model/model';
import { holdersIn } from '../wiring/analysis/writes';
import { at, defineRule } from './rule';
import { Services, injectedMembers } from './shared/services';

export const DEFAULT_MAX = 4;

export const maxDependencies = defineRule({
  name: 'max-dependencies',
  description: 'Limit how many dependencies a class has',
  type: 'suggestion',
  recommended: 'warn',
  messages: {
    tooMany:
      '{{name}} has {{count}} dependencies (the limit is {{max}}), so it likely has more than one job. Move those that are used together into a class of their own.',
    splittable:
      '{{name}} has {{count}} dependencies (the limit is {{max}}), so it likely has more than one job. A new service could take over {{loses}}: `{{command}}`',
  },
  options: {
    defaults: { max: DEFAULT_MAX, countForwarded: false },
    schema: {
      max: { type: 'integer', minimum: 0, description: 'The most dependencies that a class may have.' },
      countForwarded: { type: 'boolean', description: 'Also count parameters that are only passed to `super`.' },
    },
  },
  *check(model, file, { max, countForwarded }) {
    for (const wired of model.get(Services).classesIn(file)) {
      if ((wired.parameters?.length ?? 0) + wired.members.length <= max) continue;
      const parameters = countForwarded ? model.get(Services).injectedParameters(wired) : ownParameters(model, wired);
      const count = parameters.length + ownMembers(model, wired).length;
      if (count <= max) continue;
      const split = { class: wired.name, dependencies: count, ...model.get(Splits).of(wired) };
      const best = split.proposals.at(0);
      yield {
        ...at(wired.facts.nameRange),
        messageId: best ? 'splittable' : 'tooMany',
        data: { name: wired.name, count, max, ...(best && { loses: best.loses.join(', '), command: best.command }) },
        split,
        measure: count,
      };
    }
  },
});

/** Without those that are only handed on to `super(...)`: they count for the base class, if that is managed. */
function ownParameters(model: Model, wired: WiredClass): InjectionPoint[] {
  const injected = model.get(Services).injectedParameters(wired);
  const forwarded =
    wired.facts.ctor?.superCalls.flatMap((call) => call.args.map((arg) => arg.kind === 'name' && arg.binding)) ?? [];
  if (forwarded.length === 0 || !model.hierarchy.ancestors(wired).some((base) => base.container && base.parameters))
    return injected;
  const isInherited = (name: string): boolean =>
    model.hierarchy.ancestors(wired).some(({ facts }) => ownMember(facts, name));
  const held = holdersIn(wired, injected).filter(
    ({ declaration }) => !declaration.isOverride && !isInherited(declaration.name),
  );
  return injected.filter((point) => {
    const { binding } = point.parameter!;
    const isUsed = binding.accessed?.some((name) => name !== '*') || held.some((holder) => holder.point === point);
    return isUsed || !forwarded.includes(binding);
  });
}

/** Without those that an ancestor injects already, and this class only declares again. */
function ownMembers(model: Model, wired: WiredClass): InjectionPoint[] {
  const members = injectedMembers(wired);
  if (members.length === 0) return members;
  const inherited = new Set(
    model.hierarchy
      .ancestors(wired)
      .flatMap(injectedMembers)
      .map(({ name }) => name),
  );
  return members.filter(({ name }) => name.startsWith('#') || !inherited.has(name));
}
