import type { InjectionPoint, WiredClass } from '../wiring/model/classes';
import { Construction, type Step } from '../wiring/analysis/construction';
import type { Model } from '../wiring/model/model';
import { holdersIn } from '../wiring/analysis/writes';
import type { MemberFacts } from '../wiring/syntax/facts';
import { at, defineRule } from './rule';
import { isSureRead, pathOf } from './shared/early-reads';
import { Services, containerOfPoint, injectedMembers } from './shared/services';
import { setsItself } from './shared/unset-fields';
import { prefersParameter } from '../codemods/constructor/toolchain';

interface EarlyRead {
  name: string;
  point: InjectionPoint;
  step: Step;
}

export const noUseBeforeInjection = defineRule({
  name: 'no-use-before-injection',
  description: 'Disallow reading an injected member before it is set',
  type: 'problem',
  recommended: 'error',
  wiring: 'error',
  messages: {
    early:
      '`{{name}}` is read {{where}}, but {{container}} injects it only after construction, so it is still {{value}}. {{repair}}',
    beforeField:
      '`{{name}}` is read {{where}}, but it is declared further down, so it is still undefined. Move `{{name}}` above `{{field}}`.',
    beforeConstructor:
      '`{{name}}` is read {{where}}, but initializers run before the constructor stores it, so it is still undefined. Assign `{{field}}` in the constructor{{after}}.',
    fromBase:
      '`{{name}}` is read while the base class {{base}} is being constructed, before {{owner}} has stored it, so it is still undefined. Pass the value to `super(...)`, or read it later.',
  },
  *check(model, file) {
    for (const wired of model.get(Services).classesIn(file)) {
      const reads = earlyReads(model, wired);
      if (reads.length === 0) continue;
      const [parent] = model.hierarchy.ancestors(wired);
      const inherited = new Set(parent ? earlyReads(model, parent).map(({ step }) => step.use) : []);
      const reported = new Set<string>();
      for (const { name, point, step } of reads) {
        if (inherited.has(step.use)) continue;
        const own = pathOf(step).find(({ member }) => member.owner === wired.facts);
        const place = own?.use ?? (point.owner === wired ? point.nameRange : wired.facts.nameRange);
        if (reported.size === reported.add(`${place.start} ${name}`).size) continue;
        if (step.phase === point.owner && isSetByConstructor(point)) {
          const field = pathOf(step).at(-1)!.member.name;
          const after = point.parameter?.isProperty ? '' : `, after \`${name}\``;
          const messageId = point.parameter ? 'beforeConstructor' : 'beforeField';
          yield { ...at(place), messageId, data: { name, where: whereOf(step, wired), field, after } };
          continue;
        }
        if (isSetByConstructor(point)) {
          yield { ...at(place), messageId: 'fromBase', data: { name, base: step.phase.name, owner: point.owner.name } };
          continue;
        }
        const container = containerOfPoint(point);
        const value = point.member.initializer ? 'its default' : 'undefined';
        yield {
          ...at(place),
          messageId: 'early',
          data: {
            name,
            where: whereOf(step, wired),
            container: container.label,
            value,
            repair: repairFor(model, point),
          },
        };
      }
    }
  },
});

function isSetByConstructor({ form }: InjectionPoint): boolean {
  return form === 'parameter' || form === 'function';
}

function earlyReads(model: Model, wired: WiredClass): EarlyRead[] {
  if (!wired.container && !wired.facts.base) return [];
  const chain = model.hierarchy.lineage(wired);
  const holders = injectedHolders(model, chain);
  if (holders.size === 0) return [];
  const { reads, writes } = model.get(Construction).traceOf(wired);
  return [...holders].flatMap(([name, point]) => {
    const stored = isSetByConstructor(point) ? chain.indexOf(point.owner) : -1;
    const isEarly = (step: Step): boolean =>
      chain.indexOf(step.phase) > stored || (step.phase === point.owner && precedesStore(model, step, point));
    const steps = (reads.get(name) ?? []).filter((step) => isEarly(step) && isSureRead(model, step));
    if (steps.length === 0 || [name, '*'].some((each) => writes.get(each)?.some(isEarly))) return [];
    return chain.some((each) => each !== point.owner && setsItself(each, name))
      ? []
      : steps.map((step) => ({ name, point, step }));
  });
}

/** Whether an initializer sets the step off before its own class has stored the dependency. */
function precedesStore(model: Model, step: Step, { owner, member, parameter }: InjectionPoint): boolean {
  const first = pathOf(step).at(-1)!.member;
  if (first.kind !== 'field' || first.owner !== owner.facts) return false;
  if (!parameter) return first.start < member.start;
  if (!parameter.isProperty) return true;
  // The compiler rejects a direct read. Where it has to rewrite fields for an older target, it stores parameters first.
  const { toolchains, tsconfigs } = model.project.config;
  const { defineFields, compilers } = toolchains.forFile(owner.file.path).own;
  const areNative = tsconfigs.forFile(owner.file.path).hasNativeFields && compilers.every(({ id }) => id === 'tsc');
  return step.via !== undefined && defineFields === true && areNative;
}

/** By the name that code reads. The nearest class decides. */
function injectedHolders(model: Model, chain: WiredClass[]): Map<string, InjectionPoint> {
  const holders = new Map<string, InjectionPoint>();
  for (const owner of chain.toReversed()) {
    if (owner.facts.base || owner.facts.members.some(usesThisAtOnce)) {
      for (const { declaration, point } of holdersIn(owner, model.get(Services).injectedParameters(owner))) {
        if (isSetByConstructor(point)) holders.set(declaration.name, point);
      }
    }
    for (const point of injectedMembers(owner)) {
      const isAssigned = point.form === 'field' || point.form === 'accessor';
      // What has no constructor form is commonly a getter, which works at once.
      if (isAssigned && !point.request.memberOnly && containerOfPoint(point).memberTiming !== 'on-read')
        holders.set(point.name, point);
    }
  }
  return holders;
}

function usesThisAtOnce({ kind, uses }: MemberFacts): boolean {
  return kind === 'field' && uses.some((use) => use.timing === 'now' && (use.kind === 'read' || use.kind === 'call'));
}

function whereOf(step: Step, wired: WiredClass): string {
  const { member } = pathOf(step).at(-1)!;
  const of = step.phase === wired ? '' : ` of ${step.phase.name}`;
  const start = member.kind === 'constructor' ? `the constructor${of}` : `the initializer of \`${member.name}\`${of}`;
  return member === step.member ? `in ${start}` : `by \`${step.member.name}\`, which ${start} runs`;
}

function repairFor(model: Model, point: InjectionPoint): string {
  const container = containerOfPoint(point);
  const { spelling } = container;
  const later = spelling.startHook ? `move the read to ${spelling.startHook}` : 'read it where it is used';
  return prefersParameter(model, point.owner, container)
    ? `Take it as a constructor parameter, or ${later}.`
    : `Instead, ${later}.`;
}
