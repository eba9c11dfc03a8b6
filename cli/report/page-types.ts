/** What the HTML report embeds and its script reads. No imports: both Node and the browser code compile this file. */
export interface PageData {
  headline: string;
  notices: string[];
  nextSteps: string[];
  /** The two statuses that the run is measured in. */
  measures: [Status, Status];
  /** What the groups are called: reasons or rules. */
  groupNoun: string;
  groups: Group[];
  packages: string[];
  /** The lines that keep several members, biggest first. */
  causes: { place: string; help: string; members: number }[];
  rows: Row[];
  /** The biggest first. */
  tangles: Tangle[];
  /** The class with the most dependencies first. */
  splits: Split[];
  /** Diffs and source excerpts. Rows share them by index. */
  listings: Listing[];
  graph: Graph;
}

/** `kept` is for the members of a migration, which the headline counts. `stays` is for the other transforms. */
export type Status =
  | 'converted'
  | 'kept'
  | 'removed'
  | 'moved'
  | 'extracted'
  | 'stays'
  | 'edited'
  | 'advice'
  | 'repaired'
  | 'error'
  | 'warning'
  | 'unreadable';

/** A kept reason, a kind of advice, a transform or a rule. */
export interface Group {
  code: string;
  title: string;
  help: string;
  status: Status;
}

export interface Row {
  status: Status;
  /** A group's code. */
  group?: string;
  /** Its own first. One fault can show in several. */
  packages: string[];
  /** `file:line`. What is left to do has its line in the file as it is after the run. */
  place: string;
  subject: string;
  message: string;
  notes: Note[];
  code: Code[];
  /** An index into the graph's classes. */
  classIndex?: number;
}

/** A sentence, and perhaps the command that goes with it. */
export interface Note {
  text: string;
  command?: string;
}

export interface Code {
  caption: string;
  listing: number;
  /** The line to point at. In a diff, its number before the change. */
  markedLine?: number;
}

/** Hunks of a unified diff. An excerpt is a hunk with no changes. */
export interface Listing {
  kind: 'diff' | 'excerpt';
  hunks: { oldStart: number; newStart: number; lines: string[] }[];
}

/** Classes that all depend on each other. */
export interface Tangle {
  names: string[];
  /** Its number among the graph's tangles. */
  id?: number;
  /** The cheapest first. Only a check plans them. */
  cuts: Cut[];
}

export interface Cut extends Note {
  consumer: string;
  dependency: string;
  kind: 'remove' | 'extract' | 'event' | 'redesign';
  place: string;
  /** An index into the graph's edges. */
  edge?: number;
}

export interface Split {
  name: string;
  place: string;
  dependencies: number;
  /** How many of them the best proposal takes away. */
  loses: number;
  summary: string;
  notes: Note[];
  classIndex?: number;
}

export interface Graph {
  classes: GraphClass[];
  edges: GraphEdge[];
}

export interface GraphClass {
  name: string;
  file: string;
  line: number;
  /** The groups that hold it, outermost first: its package, its module if the package has any, and its folders. */
  path: string[];
  dependencies: number;
  inCycle: boolean;
  /** The same number for all classes of a tangle. */
  tangle?: number;
  /** It is among the classes to split. */
  oversized: boolean;
  keptMembers: string[];
  /** An index into the graph's classes. */
  base?: number;
}

export interface GraphEdge {
  /** Indexes into the graph's classes: `from` depends on `to`, or with no members, only extends it. */
  from: number;
  to: number;
  members: string[];
  inCycle: boolean;
  kept: boolean;
}
