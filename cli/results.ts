import type {
  Advice,
  BaseCost,
  ExtractionVerdict,
  MemberVerdict,
  PushDown,
  UnusedDependency,
} from '../codemods/verdicts/results';
import type { CheckedFiles } from '../rules/check';
import type { ClassSpan, GraphOverview } from '../wiring/graph/overview';
import type { Explanation } from './explanation';

export type { CheckedMessage, LintMessage, Tangle } from '../rules/check';

/** Every `file` in a result is relative to `cwd`, with forward slashes. */
interface Result {
  cwd: string;
  /** The packages of the project, for grouping: a file belongs to the longest `folder` that holds it. */
  packages: { name: string; folder: string }[];
  /** Files that could not be read, and were left alone. */
  errors: { file: string; message: string; line?: number; column?: number }[];
  /** What the reader should know about the run as a whole, such as that no container was found. */
  notices: string[];
  maxDependencies: number;
  /** Built on demand, since only the HTML report shows it. */
  graph: () => GraphOverview;
  /** A file as it was analysed: before a migration, and after repairs. Undefined where it cannot be read. */
  source: (file: string) => { text: string; classes: ClassSpan[] } | undefined;
}

export interface MigrationResult extends Result {
  command: 'migrate';
  /** False in a dry run. */
  written: boolean;
  members: MemberVerdict[];
  /** A `created` file did not exist, and its `before` is empty. */
  files: { file: string; before: string; after: string; created?: true }[];
  /** How many members became `readonly` without moving. */
  madeReadonly: number;
  advice: Advice[];
  /** Present with `extract-service`. */
  extraction?: ExtractionVerdict;
  /** Present where `push-down-dependency` found any. */
  pushDowns?: PushDown[];
  /** Present where `remove-unused-dependency` found any. */
  unused?: UnusedDependency[];
  /** The dearest first. */
  bases: BaseCost[];
  /** How many classes change only to pass parameters to `super`. */
  forwardingOnly: number;
  /** Present where those outnumber the converted members. */
  recommendation?: Recommendation;
  pushable?: Pushable;
}

/** How many forwarded members `push-down-dependency` would move, and how many more only a doubt would keep. */
export interface Pushable {
  members: number;
  doubts: number;
}

/** A limit on forwarding, and what the same run would give with it. */
export interface Recommendation {
  maxForwarding: number;
  converted: number;
  changedFiles: number;
  forwardingOnly: number;
}

export interface CheckResult extends Result, CheckedFiles {
  command: 'check';
  /** Present with `fix`. `files` then holds what is left, at its place in the repaired text. */
  repairs?: Repairs;
  /** Present with `explain`. `files` is then empty. */
  explanation?: Explanation;
  /** Present with `baseline`. `files` and `tangles` then hold only what is new or worse. */
  baseline?: BaselineOutcome;
}

export interface BaselineOutcome {
  file: string;
  /** Whether this run updated the file. */
  written: boolean;
  /** How many findings it holds back, each place counted. */
  known: number;
  /** The entries that are gone or have improved. */
  mended: { file: string; key: string }[];
}

export interface Repairs extends Pick<MigrationResult, 'written' | 'files'> {
  findings: RepairedFinding[];
}

/** Its place is that in the text before the run. */
export interface RepairedFinding {
  file: string;
  line: number;
  column: number;
  ruleId: string;
  message: string;
  /** What was done, as a sentence. */
  repair: string;
}

export type RunResult = MigrationResult | CheckResult;
