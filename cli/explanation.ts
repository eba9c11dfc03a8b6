// What `check --explain` finds. Files are relative to the current folder.
import type { Cut, Place, Splitting } from '../codemods/verdicts/results';
import type { Scope } from '../wiring/containers/requests';
import type { Registration } from '../wiring/graph/registrations';

export interface Explanation extends Place, Splitting {
  class: string;
  /** Absent where none is seen to build the class. */
  container?: string;
  /** Where the class is registered, apart from tests. */
  registrations: ExplainedProvider[];
  dependencies: ExplainedDependency[];
  consumers: ExplainedConsumer[];
  /** The shortest cycle through each dependency that is in one, with the class at both ends. */
  cycles: { member: string; path: string[] }[];
  /** Those of its tangle's plan that start or end at the class. */
  cuts: Cut[];
}

export interface ExplainedProvider extends Place {
  kind: Registration['kind'];
  token?: string;
  /** The class of what it gives, where that is known. */
  class?: string;
  module?: string;
  /** The effective one. */
  scope: Scope | 'unknown';
  scopeReason: string;
}

export interface ExplainedDependency extends Place {
  member: string;
  /** Absent where it is computed. */
  token?: string;
  optional?: true;
  inheritedFrom?: string;
  status: 'found' | 'missing' | 'ambiguous' | 'unknown';
  providers: ExplainedProvider[];
}

export interface ExplainedConsumer extends Place {
  class: string;
  member: string;
  /** The members that it takes from the class. Absent where it also hands the object on. */
  uses?: string[];
}
