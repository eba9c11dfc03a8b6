import type { PageData } from '../page-types';
import { go, hashWith, jump, param, scrollToSection, showAddress } from './address';
import { button, html } from './dom';
import { graphSection } from './graph-section';
import { revealMarkedLines } from './listing';
import { splitsSection, tanglesSection } from './plan-sections';
import { summarySection } from './summary-section';
import { tableSection } from './table-section';

function themeButton(): HTMLButtonElement {
  const root = document.documentElement;
  const isDark = (): boolean =>
    root.dataset.theme ? root.dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  return button({}, () => (root.dataset.theme = isDark() ? 'light' : 'dark'), 'Light or dark');
}

function sectionLink({ id }: HTMLElement): HTMLElement {
  const link = html('a', { href: hashWith({ at: id }) }, id[0].toUpperCase() + id.slice(1));
  link.addEventListener('click', (event) => {
    event.preventDefault();
    jump({ at: id });
  });
  return link;
}

function start(data: PageData): void {
  const graph = graphSection(data.graph);
  const sections = [summarySection(data), tanglesSection(data), splitsSection(data), graph.element, tableSection(data)];
  const shown = sections.filter((section) => section !== undefined);
  const links = html('nav', {}, ...shown.map(sectionLink));
  document.body.append(
    html('header', {}, html('strong', {}, document.title), links, themeButton()),
    html('main', {}, ...shown),
  );
  // An address such as `report.html#details` names a section alone.
  const anchor = shown.find(({ id }) => location.hash === `#${id}`);
  if (anchor) go({ [anchor.id]: '', at: anchor.id }, { amends: true });
  revealMarkedLines(document.body);
  scrollToSection();
  document.querySelector(`#${CSS.escape(param('at') || 'summary')} .row-details`)?.scrollIntoView({ block: 'nearest' });
  // Laying out a large graph takes a moment, and the rest of the page should not wait for it.
  requestAnimationFrame(() => setTimeout(graph.draw));
  addEventListener('popstate', showAddress);
  document.addEventListener('keydown', (event) => {
    // A closed list takes typed letters too, to find an option such as `@scope/name`.
    const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping) return;
    event.preventDefault();
    document.querySelector<HTMLElement>('#details input')?.focus();
  });
}

start(JSON.parse(document.getElementById('report-data')?.textContent ?? '') as PageData);
