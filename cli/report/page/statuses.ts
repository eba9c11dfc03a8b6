import type { PageData, Row, Status } from '../page-types';
import { html } from './dom';

export const STATUS_NAMES: Record<Status, string> = {
  converted: 'Converted',
  kept: 'Kept',
  removed: 'Removed',
  moved: 'Pushed down',
  extracted: 'Extracted',
  stays: 'Left in place',
  repaired: 'Repaired',
  error: 'Errors',
  warning: 'Warnings',
  advice: 'Advice',
  edited: 'Other edits',
  unreadable: 'Unreadable',
};

export function statusesOf({ measures, rows }: PageData): Status[] {
  return [...new Set([...measures, ...rows.map(({ status }) => status)])];
}

export function countWith(rows: Row[], status: Status): number {
  return rows.filter((row) => row.status === status).length;
}

export function badge(tone: Status, text: string = tone): HTMLElement {
  return html('span', { class: `badge ${tone}` }, text);
}
