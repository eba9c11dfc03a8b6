import type { Graph } from '../page-types';
import { button, html, number, setChildren } from './dom';
import { GraphCanvas } from './graph-canvas';
import { type Layout, layOut } from './graph-layout';
import { classListPanel, neighbourPanel, type PanelActions } from './graph-panel';
import { neighbourView, type Scope, SCOPES, scopeView } from './graph-views';

interface GraphSection {
  element: HTMLElement;
  /** Call once the element is on the page. */
  draw: () => void;
  /** Takes the reader to a class and its neighbours. */
  showClass: (classIndex: number) => void;
}

const FEW_CLASSES = 10;

export function graphSection(graph: Graph, showRows: (file: string) => void): GraphSection {
  const scopes = SCOPES.filter(({ holds }) => graph.classes.some(holds));
  if (scopes.length === 0) return emptySection();
  const layouts = new Map<Scope, Layout>();
  let currentScope = scopes[0];

  const showScope = (scope: Scope): void => {
    const view = scopeView(graph, scope);
    const layout = layouts.get(scope) ?? layOut(graph, view);
    layouts.set(scope, layout);
    currentScope = scope;
    canvas.draw(layout, undefined);
    settle(`${view.note} Click a class to see its neighbours. Drag to move; Ctrl and the wheel zoom.`, scope);
    setChildren(panel, classListPanel(graph, view.classes, actions));
  };
  const choose = (classIndex: number): void => {
    const view = neighbourView(graph, classIndex);
    canvas.draw(layOut(graph, view), classIndex);
    settle(`${graph.classes[classIndex].name} and its neighbours. ${view.note} Esc goes back.`, undefined);
    setChildren(panel, neighbourPanel(graph, classIndex, actions));
    // Whatever had the focus has just been replaced.
    panel.querySelector('h3')?.focus({ preventScroll: true });
  };
  const settle = (hint: string, pressed: Scope | undefined): void => {
    caption.textContent = hint;
    search.value = '';
    panel.scrollTop = 0;
    scopeButtons.forEach((item, index) => item.setAttribute('aria-pressed', String(scopes[index] === pressed)));
  };

  const actions: PanelActions = { choose, showRows };
  const canvas = new GraphCanvas(graph, choose);
  const panel = html('div', { class: 'panel' });
  const caption = html('span', { class: 'caption', role: 'status' });
  const search = classSearch(graph, panel, actions);
  const scopeButtons = scopes.map((scope) =>
    button({}, () => showScope(scope), `${scope.name} (${number(graph.classes.filter(scope.holds).length)})`),
  );
  const picture = html('div', { class: 'picture' }, canvas.element, zoomButtons(canvas));
  const element = html(
    'section',
    { id: 'graph' },
    html('div', { class: 'toolbar' }, html('h2', {}, 'Dependency graph'), ...scopeButtons),
    html(
      'div',
      { class: graph.classes.length > FEW_CLASSES ? 'card graph' : 'card graph short' },
      picture,
      html('aside', {}, search, panel),
    ),
    html('div', { class: 'legend' }, ...legend(graph), caption),
  );
  element.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape') return;
    showScope(currentScope);
    canvas.element.focus({ preventScroll: true });
  });
  return {
    element,
    draw: () => showScope(currentScope),
    showClass: (classIndex) => {
      choose(classIndex);
      element.scrollIntoView();
    },
  };
}

function emptySection(): GraphSection {
  const note = html('p', { class: 'card empty' }, 'No class here takes part in dependency injection.');
  const heading = html('div', { class: 'toolbar' }, html('h2', {}, 'Dependency graph'));
  const nothingToDraw = (): void => undefined;
  return { element: html('section', { id: 'graph' }, heading, note), draw: nothingToDraw, showClass: nothingToDraw };
}

function classSearch(graph: Graph, panel: HTMLElement, actions: PanelActions): HTMLInputElement {
  const search = html('input', { type: 'search', placeholder: 'Find a class', 'aria-label': 'Find a class' });
  const query = (): string => search.value.trim().toLowerCase();
  const names = graph.classes.map(({ name }) => name.toLowerCase());
  search.addEventListener('input', () => {
    const found = [...names.keys()].filter((index) => names[index].includes(query()));
    setChildren(panel, classListPanel(graph, found, actions));
  });
  search.addEventListener('keydown', ({ key }) => {
    if (key !== 'Enter' || query() === '') return;
    const exact = names.indexOf(query());
    if (exact >= 0) actions.choose(exact);
    else panel.querySelector('button')?.click();
  });
  return search;
}

function zoomButtons(canvas: GraphCanvas): HTMLElement {
  return html(
    'div',
    { class: 'zoom' },
    button({ 'aria-label': 'Zoom in' }, () => canvas.zoomBy(1), '+'),
    button({ 'aria-label': 'Zoom out' }, () => canvas.zoomBy(-1), '−'),
    button({}, () => canvas.fit(), 'Fit'),
  );
}

function legend({ classes, edges, maxDependencies }: Graph): HTMLElement[] {
  const marks = [
    ['in-cycle', 'In a cycle'],
    ['oversized', `More than ${maxDependencies} dependencies`],
  ];
  if (classes.some(({ keptMembers }) => keptMembers.length > 0)) marks.push(['has-kept', 'Has kept members']);
  return [
    ...marks.map(([mark, meaning]) => html('span', {}, html('span', { class: `swatch node ${mark}` }), meaning)),
    html('span', {}, '→ Depends on', edges.some(({ kept }) => kept) && ' (dashed: through a kept member)'),
  ];
}
