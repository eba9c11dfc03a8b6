// What each consumer of a class does with the instance that it is given.
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { filesWithInstances, usesIn } from '../../../wiring/analysis/outside-uses';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Node, accessOn, isType, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { type Part, Parts, hasTemplate, isOnThis } from './parts';

/** One injection of a class, and what its consumer does with it. */
export interface Consumption {
  point: InjectionPoint;
  /** The point's own part, and the field that the constructor copies it to. */
  holders: Part[];
  /** The members that are taken from it. Undefined where it is also handed on, or other code can reach it. */
  members: string[] | undefined;
}

export class Consumptions {
  readonly at: (point: InjectionPoint) => Consumption;
  /** The points whose type or token is the class. */
  readonly of: (wired: WiredClass) => Consumption[];

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.at = memo.perObject((point: InjectionPoint) => this.read(point));
    this.of = memo.perObject((wired: WiredClass) => {
      const references = model.get(ClassReferences);
      const points = references.ofClass(wired).flatMap((naming) => references.pointsAt(naming));
      return [...new Set(points)].map(this.at);
    });
  }

  private read(point: InjectionPoint): Consumption {
    const { model } = this;
    const { owner, parameter } = point;
    const parts = model.get(Parts).of(owner);
    const own = parts.find((part) => part.point === point);
    if (!own) return { point, holders: [], members: undefined };
    const holders = [own];
    // `undefined` stands for a use that takes no member by name.
    const taken: (string | undefined)[] = parameter && point.member.fn?.usesArguments ? [undefined] : [];
    for (const read of variableReads(point)) {
      // `this.orders = orders`
      const copy = parts.find(
        ({ isCopyable, statements }) => isCopyable && statements.some((each) => contains(each, read.start)),
      );
      if (copy && isType(wrapped(read).parent, 'AssignmentExpression')) holders.push(copy);
      else taken.push(accessOn(read)?.name);
    }
    const fields = holders.filter(isOnThis);
    const uses = model.hierarchy
      .withRelatives(owner)
      .flatMap(({ facts }) => facts.members.flatMap((member) => member.uses));
    for (const { kind, name, member } of uses)
      if ((kind === 'read' || kind === 'call') && (name === '*' || fields.some((field) => field.name === name)))
        taken.push(member);
    const isKnown =
      !taken.includes(undefined) &&
      holders.every(({ isCopyable }) => isCopyable) &&
      !fields.some((field) => isUsedOutside(model, owner, field));
    return { point, holders, members: isKnown ? [...new Set(taken as string[])] : undefined };
  }
}

/** `checkout.orders` or `checkout['orders']` in other code, or `orders` in a template. */
function isUsedOutside(model: Model, consumer: WiredClass, field: Part): boolean {
  if (field.isPublic && hasTemplate(consumer)) return true;
  let files: Iterable<FileFacts> = [consumer.file];
  if (field.isPublic) files = model.project.allFacts();
  else if (consumer.facts.binding?.topLevel) files = filesWithInstances(model, consumer);
  return !usesIn(model, consumer, field, files).next().done;
}

/** Where the constructor reads a parameter by its bare name. */
export function variableReads({ owner: { file }, parameter, member, name }: InjectionPoint): Node[] {
  if (!parameter || !hasWord(file, name, { start: parameter.end, end: member.end })) return [];
  const tree = treeOf(file);
  return tree.readsOf(tree.variableOf(tree.at(parameter.nameRange))!);
}
