import type { Range, TextEdit } from '../../wiring/source/text';
import type { KeptReason } from './reasons';

export interface PlanOptions {
  transforms: readonly string[];
  style: 'property' | 'assign';
  /** Whether a file may be written. Members are reported for these files only. */
  inScope: (file: string) => boolean;
  /** Other files are being migrated at the same time, each on its own. */
  concurrent?: boolean;
  /** Class names. Members of other classes are kept. */
  only?: readonly string[];
  /** For `extract-service`: the methods of the one class in `only`, and the name of their new class. */
  members?: readonly string[];
  into?: string;
  /** `Class` or `Class.member`: members to move where the obstacle is only a doubt. */
  assumeSafe?: readonly string[];
  /** Changes to leave out, by id, each with the error that it caused. */
  rejected?: ReadonlyMap<string, string>;
  /** A constructor with more dependencies than this gets advice to split its class. */
  maxDependencies: number;
  /** A member that more subclasses would have to pass to `super` is kept. Default: the setting of that name. */
  maxForwarding?: number;
}

/** Every `file` in a plan is an absolute path, and every line is that of the text before the migration. */
export interface Place {
  file: string;
  line: number;
}

export interface MemberVerdict extends Place {
  /** The same in every plan of the same sources. */
  id: string;
  /** The id of the declaring class in the dependency graph. */
  classId: string;
  class: string;
  member: string;
  kind: 'field' | 'setter' | 'lookup';
  status: 'converted' | 'kept';
  reason?: KeptReason;
  message?: string;
  /** The code that stands in the way, where that is elsewhere. */
  cause?: Place;
  /** On a kept member: `assumeSafe` would override this obstacle. */
  isDoubt?: true;
  /** On a converted member: the doubts that `assumeSafe` overrode. */
  assumed?: Obstacle[];
}

export interface Obstacle {
  reason: KeptReason;
  message: string;
  cause?: Place;
}

/** One step that can be left out: a member's move, push-down or removal, or one added `readonly`. */
export interface Change {
  /** A moved member's change has the id of its verdict. */
  id: string;
  kind: 'move' | 'readonly' | 'push-down' | 'removal' | 'extraction';
  /** The classes and calls that the step edits, in the text before the migration. */
  regions: (Range & { file: string })[];
}

export interface FileChange {
  file: string;
  before: string;
  after: string;
  edits: TextEdit[];
  /** The file does not exist yet, and `before` is empty. */
  created?: true;
}

export interface Advice extends Place {
  /**
   * `split-class`: a constructor is now oversized. `published-class`: subclasses in other packages need the new
   * parameters. `test-placeholder`: a test now passes `undefined!`.
   */
  kind: 'split-class' | 'published-class' | 'test-placeholder';
  class: string;
  message: string;
  /** For `split-class`: dependencies that the same methods use. */
  groups?: { dependencies: string[]; methods: string[] }[];
}

/** A base class whose converted members its subclasses must pass to `super`. */
export interface BaseCost extends Place {
  class: string;
  /** Each with the number of subclasses that pass it. */
  members: { name: string; subclasses: number }[];
  /** Those that pass any of them. A subclass that inherits its constructor does not count. */
  subclasses: number;
  /** Those of the subclasses that have no converted member of their own. */
  forwardingOnly: number;
  /** The `new` calls in tests, of the class or a subclass, that gain an argument for them. */
  testCalls: number;
}

/** What a transform that runs ahead of the migration decided for a member. */
export interface EarlyVerdict extends Place {
  class: string;
  member: string;
  /** Why it stays. */
  message?: string;
  cause?: Place;
  /** On a kept member: `assumeSafe` would override this obstacle. */
  isDoubt?: true;
  /** On any other: the doubts that `assumeSafe` overrode. */
  assumed?: Omit<Obstacle, 'reason'>[];
}

/** A base's injected field that only some of its subclasses read. */
export interface PushDown extends EarlyVerdict {
  /** Those subclasses. */
  to: string[];
  status: 'moved' | 'kept';
}

/** A dependency that nothing reads. */
export interface UnusedDependency extends EarlyVerdict {
  status: 'removed' | 'kept';
}

/** What `extract-service` did. */
export interface Extracted {
  createdFile: string;
  /** The helpers and state that went along. */
  alsoMoved: string[];
  lostDependencies: string[];
  /** The methods that stay for other callers, and call the new service. */
  delegates: string[];
  /** The classes that now take the new service in place of the old one. */
  consumers: string[];
}

export interface ExtractionVerdict extends Place, Partial<Extracted> {
  class: string;
  members: string[];
  into: string;
  status: 'extracted' | 'kept';
  /** Where it is kept: why, the member at fault, and the code that stands in the way. */
  message?: string;
  member?: string;
  cause?: Place;
  /** Members that would work. */
  alternative?: string[];
}

export interface MigrationPlan {
  extraction?: ExtractionVerdict;
  pushDowns: PushDown[];
  unused: UnusedDependency[];
  /** The dearest first. */
  bases: BaseCost[];
  /** For each class that changes only to forward: the lowest `maxForwarding` under which it still would. */
  forwardingOnly: number[];
  members: MemberVerdict[];
  changes: Change[];
  files: FileChange[];
  advice: Advice[];
}

/** An extraction to suggest. */
export interface Proposal {
  class: string;
  /** The methods that move. */
  members: string[];
  /** A name for the new service that no class or file has yet. */
  into: string;
  /** Makes the change. It is quoted for a POSIX shell. */
  command: string;
  /** The dependencies that the class no longer has. It gains the new service. */
  loses: string[];
}

/** How to take one injection out of a cycle. Its place is that of the injection. */
export interface Cut extends Place {
  column: number;
  consumer: string;
  dependency: string;
  /** What the consumer uses of the dependency. Absent where it hands the dependency on, or other code can reach it. */
  members?: string[];
  kind: 'remove' | 'extract' | 'event' | 'redesign';
  /** Without a final full stop, since the command may follow. */
  advice: string;
  extraction?: Proposal;
}

/** Classes that all depend on each other. */
export interface TanglePlan {
  classes: string[];
  /** Together they leave no cycle. The cheapest come first. */
  cuts: Cut[];
}

/** How a class could be split. */
export interface Splitting {
  /** Up to three, which share no method. The one that takes the most dependencies from the class comes first. */
  proposals: Proposal[];
  /** Where there is none: why. */
  obstacle?: string;
}
