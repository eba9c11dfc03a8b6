// What is ever put into a variable or a member, or into the collection that it holds.
import { ownMember } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { Binding, ClassFacts, Expr, FileFacts, MemberExpr } from '../../wiring/syntax/facts';
import { ADDING_METHODS } from '../../wiring/syntax/read-calls';

interface Store {
  /** The holder's, as it is declared. */
  name: string;
  holder: Expr;
  value: Expr;
}

const HOLDS_NO_CLASS = new Set<Expr['kind']>(['literal', 'function', 'opaque', 'concat']);

export class Stores {
  private readonly named: (name: string) => Store[];

  constructor(private readonly model: Model) {
    this.named = model.project.indexByName(storesIn);
  }

  inVariable(binding: Binding): Expr[] {
    const { init, assigned = [], mutations = [], name, fn, file } = binding;
    const isIt = ({ holder }: Store): boolean => {
      const target = this.model.symbols.of(holder);
      return target.kind === 'binding' && target.binding === binding;
    };
    const entries = fn
      ? file.writes.flatMap(
          ({ object, value }) => (object.kind === 'name' && object.binding === binding && value?.value) || [],
        )
      : this.named(name)
          .filter(isIt)
          .map(({ value }) => value);
    return [...(init ? [init] : []), ...assigned, ...mutations.flatMap(({ args }) => args), ...entries];
  }

  /** A base's code also sees what its subclasses put there. A method holds what it returns. */
  inMember(owner: ClassFacts, name: string): Expr[] {
    const { hierarchy, classOf } = this.model;
    const wired = classOf(owner);
    const family = [wired, ...hierarchy.relatives(wired)].map(({ facts }) => facts);
    const isIt = ({ holder }: Store): boolean =>
      holder.kind === 'member' && family.includes(this.ownerOf(holder) as ClassFacts);
    const declared = family
      .flatMap(({ members }) => members.filter((member) => member.name === name))
      .flatMap(({ fn, initializer }) => fn?.returns ?? initializer?.value ?? []);
    const passed = family.flatMap((facts): Expr[] => {
      const member = ownMember(facts, name);
      return member && 'binding' in member
        ? [{ kind: 'name', ...member.nameRange, name, binding: member.binding }]
        : [];
    });
    return [
      ...declared,
      ...passed,
      ...this.named(name)
        .filter(isIt)
        .map(({ value }) => value),
    ];
  }

  /** The class whose instance or static member this is. */
  ownerOf({ object }: MemberExpr): ClassFacts | undefined {
    if (object.kind === 'this') return object.owner;
    const { types, values } = this.model;
    const owner = types.instanceOf(object) ?? values.value(object);
    return owner.kind === 'class' ? owner.facts : undefined;
  }
}

function storesIn({ calls, writes }: FileFacts): Store[] {
  const stores: Store[] = [];
  const add = (holder: Expr, value: Expr): void => {
    if (HOLDS_NO_CLASS.has(value.kind)) return;
    if (holder.kind === 'member') stores.push({ name: holder.name, holder, value });
    else if (holder.kind === 'name' && holder.binding && !holder.binding.fn)
      stores.push({ name: holder.binding.imported?.name ?? holder.name, holder, value });
  };
  for (const { name, callee, args } of calls) {
    if (callee.kind !== 'member' || !ADDING_METHODS.has(name)) continue;
    for (const value of name === 'set' ? args.slice(-1) : args) add(callee.object, value);
  }
  for (const { start, end, object, name, value } of writes) {
    if (!value) continue;
    add({ kind: 'member', start, end, object, name }, value.value);
    if (name === '*' || object.kind === 'name') add(object, value.value);
  }
  return stores;
}
