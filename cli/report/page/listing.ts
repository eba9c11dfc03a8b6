import type { Listing } from '../page-types';
import { classNames, html } from './dom';

/** A diff or a source excerpt with line numbers. `markedLine` counts in the text before the change. */
export function listingView({ kind, hunks }: Listing, markedLine: number | undefined): HTMLElement {
  const blocks = hunks.map(({ oldStart, newStart, lines }) => {
    let oldLine = oldStart;
    let newLine = newStart;
    const rows = lines
      .filter((line) => !line.startsWith('\\'))
      .map((line) => {
        const added = line.startsWith('+');
        const removed = line.startsWith('-');
        const marked = !added && oldLine === markedLine;
        return html(
          'div',
          { class: classNames({ line: true, added, removed, marked }) },
          html('span', { class: 'gutter' }, added ? '' : String(oldLine++)),
          kind === 'diff' && html('span', { class: 'gutter' }, removed ? '' : String(newLine++)),
          html('code', {}, line),
        );
      });
    return html('div', { class: 'hunk' }, ...rows);
  });
  return html('div', { class: 'listing', tabindex: 0, role: 'group', 'aria-label': `Code ${kind}` }, ...blocks);
}

/** Scrolls a listing that is on screen to its marked line, without moving the page. */
export function revealMarkedLine(within: HTMLElement): void {
  const marked = within.querySelector<HTMLElement>('.marked');
  const listing = marked?.closest('.listing');
  if (marked && listing) listing.scrollTop = marked.offsetTop - listing.clientHeight / 3;
}
