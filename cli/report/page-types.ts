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
  /** The lines that keep several members, biggest first. */
  causes: { place: string; help: string; members: number }[];
  rows: Row[];
  /** Diffs and source excerpts. Rows share them by index. */
  listings: Listing[];
  graph: Graph;
}

export type Status = 'converted' | 'kept' | 'edited' | 'advice' | 'error' | 'warning' | 'unreadable';

/** A kept reason, a kind of advice or a rule. */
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
  package: string;
  file: string;
  /** `file:line`, in the file as it is after the run. */
  place: string;
  subject: string;
  message: string;
  notes: string[];
  listing?: number;
  /** The line of the listing to point at. In a diff, its number before the change. */
  markedLine?: number;
  /** An index into the graph's classes. */
  classIndex?: number;
}

/** Hunks of a unified diff. An excerpt is a hunk with no changes. */
export interface Listing {
  kind: 'diff' | 'excerpt';
  hunks: { oldStart: number; newStart: number; lines: string[] }[];
}

export interface Graph {
  maxDependencies: number;
  classes: GraphClass[];
  edges: GraphEdge[];
}

export interface GraphClass {
  name: string;
  file: string;
  line: number;
  dependencies: number;
  inCycle: boolean;
  oversized: boolean;
  keptMembers: string[];
}

export interface GraphEdge {
  /** Indexes into the graph's classes: `from` depends on `to`. */
  from: number;
  to: number;
  members: string[];
  inCycle: boolean;
  kept: boolean;
}
