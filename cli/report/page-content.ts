// What the pages of a migration and of a check are both made of.
import type { ClassSpan } from '../../wiring/graph/overview';
import type { PageCode } from './page-code';
import type { PageGraph } from './page-graph';
import type { PageData, Row, Split } from './page-types';

export interface Context {
  code: PageCode;
  graph: PageGraph;
}

/** `owner` is the class that the row is about, and `otherFiles` are the further places of its fault. */
export type BareRow = Omit<Row, 'packages' | 'classIndex'> & { file: string; otherFiles?: string[]; owner?: ClassSpan };
export type BareSplit = Omit<Split, 'classIndex'> & Pick<BareRow, 'file' | 'owner'>;

export interface Content extends Pick<PageData, 'measures' | 'groupNoun' | 'groups' | 'causes'> {
  rows: BareRow[];
  splits: BareSplit[];
}

export function baseName(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}
