// Follows a class forwards, from wherever code gets hold of it, until each use is known to be harmless or is not.
import { ownMember } from '../../link/types';
import type { WiredClass } from '../../model/classes';
import type { Model } from '../../model/model';
import { Calls } from './calls';
import { ConstructorTypes } from './constructor-types';
import { Expressions } from './expressions';
import { Holders } from './holders';
import { References } from './references';
import { Sources } from './sources';
import { type ClassUse, INSTANCE, type Step, ends } from './steps';

export type { ClassUse };

type OpenStep = Exclude<Step, { kind: 'end' }>;

const MAX_STEPS = 20_000;
/** Recursion, as in `tree = { child: tree }`, would wrap the class for ever. */
const MAX_PATH = 10;
/** A `new` outlasts a change of the type that leads to it, so it is the cause to show. Doubts come last. */
const RANKS: Partial<Record<ClassUse['kind'], number>> = { typed: 1, fitted: 2, escapes: 3, lost: 4 };

export class ClassUses {
  /** The uses that depend on the class's constructor, the doubtful ones last. None: its parameters may change freely. */
  readonly of: (wired: WiredClass) => ClassUse[];

  constructor(model: Model) {
    this.of = model.project.memo.perObject((wired: WiredClass) => search(model, wired));
  }
}

function search(model: Model, wired: WiredClass): ClassUse[] {
  const types = new ConstructorTypes(model, wired);
  const calls = new Calls(model, wired, types);
  const holders = new Holders(model, types);
  const expressions = new Expressions(model, wired, types, calls);
  const next = (step: OpenStep): Step[] => {
    switch (step.kind) {
      case 'value':
        return expressions.follow(step.file, step.at, step.path);
      case 'type':
        return types.follow(step.file, step.at, step.path);
      case 'target':
        return holders.target(step.file, step.at, step.path);
      case 'store':
        return holders.store(step.file, step.holder, step.path);
      case 'member':
        return holders.member(step.owner, step.name, step.path);
      case 'variable':
        return model.get(References).to(step.origin, step.path);
      case 'argument':
        return calls.argument(step.call, step.index, step.path);
    }
  };

  const uses = new Map<string, ClassUse>();
  const note = (use: ClassUse): unknown => uses.set(`${use.kind} ${use.file.path} ${use.start}`, use);
  const seen = new Map<object, Set<string>>();
  const pending = model.get(Sources).of(wired, calls, types);
  for (const [count, step] of pending.entries()) {
    if (step.kind === 'end') note(step.use);
    else if (count > MAX_STEPS || step.path.length > MAX_PATH) pending.push(...lostAt(step, wired));
    else if (isNew(step, seen)) {
      // Instances go everywhere. One counts only where code is seen to take its `constructor`.
      const isInstance = step.path.at(-1) === INSTANCE[0];
      for (const each of next(step)) if (!isInstance || each.kind !== 'end') pending.push(each);
    }
  }
  return [...uses.values()].sort((a, b) => (RANKS[a.kind] ?? 0) - (RANKS[b.kind] ?? 0));
}

function lostAt(step: OpenStep, wired: WiredClass): Step[] {
  switch (step.kind) {
    case 'argument':
      return ends('lost', step.call.file, step.call.args[step.index]);
    case 'store':
      return ends('lost', step.file, step.holder);
    case 'member':
      return ends('lost', step.owner.file, ownMember(step.owner, step.name)?.nameRange ?? step.owner.nameRange);
    case 'variable': {
      const { origin } = step;
      // An export with no name does not know its file.
      return 'file' in origin
        ? ends('lost', origin.file, { start: origin.start, end: origin.start })
        : ends('lost', wired.file, wired.facts.nameRange);
    }
    default:
      return ends('lost', step.file, step.at);
  }
}

function identityOf(step: OpenStep): [subject: object, detail: string | number] {
  if ('at' in step) return [step.file, `${step.at.start}-${step.at.end} ${'type' in step.at ? step.at.type : ''}`];
  if (step.kind === 'argument') return [step.call, step.index];
  if (step.kind === 'member') return [step.owner, step.name];
  return [step.kind === 'variable' ? step.origin : step.holder, ''];
}

function isNew(step: OpenStep, seen: Map<object, Set<string>>): boolean {
  const [subject, detail] = identityOf(step);
  const keys = seen.get(subject) ?? new Set();
  seen.set(subject, keys);
  return keys.size < keys.add([step.kind, detail, ...step.path].join('\n')).size;
}
