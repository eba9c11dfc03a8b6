// Members that a base class injects, and that a subclass does not get as written.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import type { Model } from '../../wiring/model/model';
import { Writes } from '../../wiring/analysis/writes';
import { at } from '../rule';
import { spellDecorator } from '../shared/consumers';
import { injectedMembers } from '../shared/services';
import { addClassDecorator } from '../shared/source';
import { quote } from '../../wiring/syntax/source-text';
import { Built } from './built';
import { type Fault, suggest } from './messages';

export function lostMembers(model: Model, wired: WiredClass): Fault[] {
  const container = wired.facts.base && !wired.facts.isAbstract ? model.containerOf(wired) : undefined;
  if (!container?.spelling.inherit) return [];
  const chain = model.hierarchy.lineage(wired);
  const shape = model.hierarchy.shapeOf(wired);
  // The farthest ancestor decides which decorator is needed.
  for (let depth = chain.length - 1; depth > 0; depth--) {
    const below = chain.slice(0, depth);
    if (
      below.some((each) => each.hasForeignDecorator || !each.isReadable) ||
      container.inheritsMembers?.(shape, depth) !== false
    )
      continue;
    const lost = injectedMembers(chain[depth]).find(
      (point) =>
        !point.request.optional && !below.some((each) => supplies(each, point.name)) && !isPlanted(model, wired, point),
    );
    if (!lost || below.some(({ marking }) => marking.inherits && !marking.inherits.members)) continue;
    const built = model.get(Built);
    return built.byContainer(wired, container) && !built.anyDecoratedByHand(chain)
      ? notInherited(model, container, chain, depth, lost)
      : [];
  }
  return [];
}

/** Whether production code assigns the member from outside, as an activation handler may. */
function isPlanted(model: Model, wired: WiredClass, { member }: InjectionPoint): boolean {
  const writes = model.get(Writes).to(wired, member);
  return writes.some(({ object, file }) => object.kind !== 'this' && !model.isTest(file));
}

/** Whether a class injects, initializes or assigns the member itself. */
function supplies(wired: WiredClass, name: string): boolean {
  const { facts, file } = wired;
  return (
    facts.members.some(
      (member) => member.name === name && (member.decorators.length > 0 || member.initializer || member.body),
    ) ||
    (wired.parameters?.some((point) => point.parameter!.isProperty && point.name === name) ?? false) ||
    file.writes.some((write) => write.name === name && write.object.kind === 'this' && write.object.owner === facts)
  );
}

/** `point` belongs to the ancestor `depth` levels up. */
export function notInherited(
  model: Model,
  container: Container,
  chain: WiredClass[],
  depth: number,
  point: InjectionPoint,
): Fault[] {
  const [wired] = chain;
  const { inherits } = wired.marking;
  if (point.parameter && inherits && !inherits.parameters) return [];
  const { base, all, membersOnly } = container.spelling.inherit!;
  const name = depth === 1 ? base : (all ?? base);
  // With a constructor of its own, the base's parameters would land on the wrong ones.
  const args = chain.slice(0, depth).some(({ parameters }) => parameters) ? membersOnly : '';
  const decorator = `@${name}(${args})`;
  const data = { container: container.label, name: point.name, base: point.owner.name, owner: wired.name, decorator };
  if (depth > 1 && !all) {
    const lacking = chain.slice(0, depth).filter(({ marking }) => !marking.inherits);
    const classes = lacking.map((each) => each.name).join(', ');
    return lacking.length > 0
      ? [{ ...at(wired.facts.nameRange), messageId: 'notInheritedByEach', data: { ...data, classes } }]
      : [];
  }
  return [
    {
      ...at(wired.facts.nameRange),
      messageId: 'notInherited',
      data,
      suggestions: suggest(
        'add',
        decorator,
        inherits || (args && !wired.parameters) ? undefined : addClassDecorator(model, wired, container, name, args),
      ),
    },
  ];
}

/** Only where no base at all has the marker: a marked one passes its mark down, and may end the container's search. */
export function unmarkedClasses(model: Model, wired: WiredClass): Fault[] {
  const { hierarchy } = model;
  const container = wired.facts.isAbstract ? undefined : model.containerOf(wired);
  if (!container?.needsMarkers || !hierarchy.isFullyKnown(wired)) return [];
  const bases = hierarchy.ancestors(wired);
  const chain = [wired, ...bases];
  const isBaseAtFault = wired.marking.managed;
  if (bases.some(({ marking }) => marking.managed) || (isBaseAtFault && !wired.facts.base)) return [];
  const built = model.get(Built);
  if (chain.some((each) => each.hasForeignDecorator) || !built.byContainer(wired, container)) return [];
  if (built.decoratesAnyByHand() || (isBaseAtFault && built.isMentioned(container.baseCheckOption!))) return [];
  const { marker } = container.spelling;
  const base = isBaseAtFault ? quote(wired.file, wired.facts.base!) : undefined;
  const root = chain.at(-1)!;
  const repair =
    base && (root.isLibrary || root.facts.base)
      ? `Create the container with \`${container.baseCheckOption}: true\`.`
      : `Add that decorator to ${base ? root.name : 'it'}.`;
  const marked = base ? `its base class ${base}` : 'the class';
  const data = { container: container.label, owner: wired.name, marked, marker, repair };
  const problem = { kind: 'unmarked' as const, container, marked: base ? root : wired };
  return [
    {
      ...at(wired.facts.nameRange),
      messageId: 'unmarked',
      data,
      problem: base && root.facts.base ? undefined : problem,
    },
  ];
}

export function* overruledMembers(model: Model, wired: WiredClass): Iterable<Fault> {
  const { container } = wired;
  if (container?.redeclared !== 'base-wins') return;
  const inherited = model.hierarchy.ancestors(wired).flatMap(injectedMembers);
  for (const { name, nameRange, request } of injectedMembers(wired)) {
    const winner = inherited.findLast((point) => point.name === name);
    const token = winner?.request.token;
    if (!winner || !token || !request.token || token.key === request.token.key) continue;
    yield {
      ...at(nameRange),
      messageId: 'baseTokenWins',
      data: { container: container.label, name, base: winner.owner.name, leaked: spellDecorator(winner) },
    };
  }
}
