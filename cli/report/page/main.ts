import type { PageData } from '../page-types';
import { button, html } from './dom';
import { graphSection } from './graph-section';
import { summarySection } from './summary-section';
import { tableSection } from './table-section';

function themeButton(): HTMLButtonElement {
  const root = document.documentElement;
  const isDark = (): boolean =>
    root.dataset.theme ? root.dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  return button({}, () => (root.dataset.theme = isDark() ? 'light' : 'dark'), 'Light or dark');
}

function header(): HTMLElement {
  const links = ['Summary', 'Graph', 'Details'].map((name) => html('a', { href: `#${name.toLowerCase()}` }, name));
  return html('header', {}, html('strong', {}, document.title), html('nav', {}, ...links), themeButton());
}

function start(data: PageData): void {
  const table = tableSection(data, (classIndex) => graph.showClass(classIndex));
  const graph = graphSection(data.graph, (file) => table.showOnly({ query: file }));
  document.body.append(header(), html('main', {}, summarySection(data, table.showOnly), graph.element, table.element));
  // Laying out a large graph takes a moment, and the rest of the page should not wait for it.
  requestAnimationFrame(() => setTimeout(graph.draw));
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    table.focusSearch();
  });
}

start(JSON.parse(document.getElementById('report-data')?.textContent ?? '') as PageData);
