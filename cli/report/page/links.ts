// The ways from one section of the page to another.
import type { Graph, GraphClass } from '../page-types';
import { type Changes, jump } from './address';
import { button, type Child } from './dom';

const NO_FILTER = { q: '', status: '', group: '', package: '', 'rows.open': '' };
export const WHOLE_GRAPH = { scope: '', in: '', class: '', tangle: '', flat: '' };

/** Replaces the filter and takes the reader to the table. */
export function showRows(filter: Partial<typeof NO_FILTER>): void {
  jump({ ...NO_FILTER, ...filter, at: 'details' });
  document.querySelector<HTMLElement>('#details input')?.focus({ preventScroll: true });
}

/** Names a class in the address. Its name alone may be that of several. */
export function classKey({ name, file, line }: GraphClass): string {
  return `${name} ${file}:${line}`;
}

export function graphButton(view: Changes): HTMLElement {
  return button({}, () => jump({ ...WHOLE_GRAPH, ...view, at: 'graph' }), 'Show in the graph');
}

export function classButton(graph: Graph, classIndex: number | undefined): Child {
  return classIndex !== undefined && graphButton({ class: classKey(graph.classes[classIndex]) });
}
