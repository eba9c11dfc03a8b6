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
  /** Changes to leave out, by id, each with the error that it caused. */
  rejected?: ReadonlyMap<string, string>;
  /** A constructor with more dependencies than this gets advice to split its class. */
  maxDependencies: number;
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
}

/** One step that can be left out: a member's move, or one added `readonly`. */
export interface Change {
  /** A moved member's change has the id of its verdict. */
  id: string;
  kind: 'move' | 'readonly';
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

export interface MigrationPlan {
  members: MemberVerdict[];
  changes: Change[];
  files: FileChange[];
  advice: Advice[];
}
