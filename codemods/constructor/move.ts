import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import type { Request } from '../../wiring/containers/requests';
import type { Lookup } from '../../wiring/model/lookups';
import type { Range } from '../../wiring/source/text';
import type { MemberFacts } from '../../wiring/syntax/facts';
import { quote } from '../../wiring/syntax/source-text';
import type { Blocker } from '../verdicts/blocker';
import type { Code, TypeCode } from '../print/portable';

/** Something that the report accounts for: an injected field or setter, or a lookup. */
export interface Subject {
  id: string;
  kind: 'field' | 'setter' | 'lookup';
  owner: WiredClass;
  name: string;
  /** The offset of its name. */
  at: number;
}

/** A subject that may become a constructor parameter. */
export interface Move extends Subject {
  container: Container;
  request: Request;
  /** The injected member. A lookup has none. */
  point: InjectionPoint | undefined;
  /** What the parameter is decorated with. Empty where the type alone may do. */
  decorators: Code[];
  type: TypeCode | undefined;
  /** The field that holds the value. */
  field: MemberFacts | undefined;
  /**
   * How the value gets from the parameter to the object. `property`: as a parameter property, unless the name or the
   * style forbids. `assign`: the field stays and is assigned. `fallback`: likewise, but its initializer stands in for
   * an absent value. `setter`: the setter stays and is called last.
   */
  delivery: 'property' | 'assign' | 'fallback' | 'setter';
  /** The name of the property that gets the value. */
  target: string;
  /** Whether a caller may leave the parameter out. */
  isOmissible: boolean;
  /** A plain setter that is no longer needed. */
  obsoleteSetter?: MemberFacts;
  /** For a setter that stays: it only fills an empty field, so calling it with `undefined` changes nothing. */
  onlyStores?: boolean;
  /** The lookups that it replaces. With a statement, that is deleted; otherwise the call becomes `this.target`. */
  lookups?: { lookup: Lookup; statement: Range | undefined }[];
  /** The ids of the moves without which this one is unsafe. */
  requires: string[];
}

export interface Kept extends Subject {
  blocker: Blocker;
}

export function subjectOf(point: InjectionPoint): Subject {
  const { owner, name, nameRange, member } = point;
  return {
    id: `${owner.id}.${name}@${nameRange.start}`,
    kind: member.kind === 'field' || member.kind === 'accessor' ? 'field' : 'setter',
    owner,
    name: name || quote(owner.file, nameRange),
    at: nameRange.start,
  };
}

/** The members that a migration reports on: those that carry an injection decorator. */
export function reportedMembers({ members }: WiredClass): InjectionPoint[] {
  return members.filter(({ form, injected }) => injected && form !== 'function' && form !== 'method-parameter');
}

export function isKept(candidate: Move | Kept): candidate is Kept {
  return 'blocker' in candidate;
}
