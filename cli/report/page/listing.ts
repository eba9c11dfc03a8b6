import type { Code, Listing } from '../page-types';
import { classNames, html } from './dom';

/** A diff or a source excerpt with line numbers. */
export function listingView({ kind, hunks }: Listing, { caption, markedLine }: Code): HTMLElement {
  const atMark: HTMLElement[] = [];
  const blocks = hunks.map(({ oldStart, newStart, lines }) => {
    let oldLine = oldStart;
    let newLine = newStart;
    const rows = lines
      .filter((line) => !line.startsWith('\\'))
      .map((line) => {
        const added = line.startsWith('+');
        const removed = line.startsWith('-');
        const isAtMark = oldLine === markedLine;
        const row = html(
          'div',
          { class: classNames({ line: true, added, removed }) },
          html('span', { class: 'gutter' }, added ? '' : String(oldLine++)),
          kind === 'diff' && html('span', { class: 'gutter' }, removed ? '' : String(newLine++)),
          html('code', {}, line),
        );
        if (isAtMark) atMark.push(row);
        return row;
      });
    return html('div', { class: 'hunk' }, ...rows);
  });
  // The line itself where it is removed, and otherwise what is inserted above it.
  (atMark.find((row) => row.classList.contains('removed')) ?? atMark.at(0))?.classList.add('marked');
  return html(
    'figure',
    {},
    html('figcaption', { class: 'place' }, caption),
    html('div', { class: 'listing', tabindex: 0, role: 'group', 'aria-label': `Code ${kind}` }, ...blocks),
  );
}

/** Scrolls the listings that are on screen to their marked lines, without moving the page. */
export function revealMarkedLines(within: HTMLElement): void {
  for (const marked of within.querySelectorAll<HTMLElement>('.marked')) {
    const listing = marked.closest('.listing');
    if (listing) listing.scrollTop = marked.offsetTop - listing.clientHeight / 3;
  }
}
