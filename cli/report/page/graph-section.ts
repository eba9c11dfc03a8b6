import type { Graph } from '../page-types';
import { type Changes, go, param, watch } from './address';
import { button, type Child, html, number, setChildren } from './dom';
import { GraphCanvas } from './graph-canvas';
import { type GraphGroup, groupFrom, groupsOf, isWithin, trailTo } from './graph-groups';
import { type Layout, layOut } from './graph-layout';
import { listPanel, neighbourPanel, type PanelActions } from './graph-panel';
import { neighbourView, type Scope, SCOPES, scopeView, tangleScope } from './graph-views';
import { classKey, WHOLE_GRAPH } from './links';

interface GraphSection {
  element: HTMLElement;
  /** Call once the element is on the page. */
  draw: () => void;
}

const FEW_CLASSES = 10;
/** Between the steps of a group's path in the address. */
const STEP = ' > ';

export function graphSection(graph: Graph): GraphSection {
  const scopes = SCOPES.filter(({ holds }) => graph.classes.some(holds));
  if (scopes.length === 0) return emptySection();
  const maps = new Map<string, Layout>();

  const move = (changes: Changes): void => {
    go({ ...changes, at: 'graph' });
    // Whatever had the focus has just been replaced.
    (panel.querySelector<HTMLElement>('h3[tabindex]') ?? canvas.element).focus({ preventScroll: true });
  };
  const actions: PanelActions = {
    choose: (classIndex) => move({ class: classKey(graph.classes[classIndex]) }),
    enter: (group) => move({ in: group.join(STEP), class: '', flat: '' }),
  };
  const showClass = (centre: number): string => {
    const view = neighbourView(graph, centre);
    canvas.draw(graph, layOut(graph, view), actions.choose, centre);
    setChildren(panel, neighbourPanel(graph, centre, actions));
    setChildren(
      trail,
      trailButtons(graph, graph.classes[centre].path, (group) => move({ ...WHOLE_GRAPH, in: group.join(STEP) })),
    );
    return `${graph.classes[centre].name} and its neighbours. ${view.note} Esc goes back.`;
  };
  const showScope = (whole: Scope): string => {
    const group = currentGroup(graph);
    const scope: Scope = { ...whole, holds: (each) => whole.holds(each) && isWithin(each, group) };
    const grouping = groupsOf(graph, scope);
    const isFlat = param('flat') !== '';
    const flatten = button(
      { 'aria-pressed': String(isFlat) },
      () => move({ flat: isFlat ? '' : 'yes' }),
      'Draw every class',
    );
    setChildren(trail, [...trailButtons(graph, group, actions.enter), grouping && flatten]);
    if (grouping && !isFlat) {
      const groups = grouping.graph.classes;
      const layout = layOut(grouping.graph, grouping.view, canvas.element.clientWidth);
      canvas.draw(grouping.graph, layout, (index) => actions.enter(groups[index].path));
      setChildren(panel, listOf(groups, []));
      const links = layout.shape === 'tiles' ? 'The most used come first. Point at one for its links. ' : '';
      return `${links}Click a group to go into it.`;
    }
    const view = scopeView(graph, scope);
    const key = JSON.stringify([whole.name, group, canvas.element.clientWidth]);
    const layout = maps.get(key) ?? layOut(graph, view, canvas.element.clientWidth);
    maps.set(key, layout);
    canvas.draw(graph, layout, actions.choose);
    setChildren(panel, listOf([], view.classes));
    return `${view.note} Click a class to see its neighbours. Drag to move; Ctrl and the wheel zoom.`;
  };
  const show = (): void => {
    const centre = graph.classes.findIndex((each) => classKey(each) === param('class'));
    const named = scopes.find(({ name }) => name === param('scope')) ?? scopes[0];
    const tangle = tangleScope(Number.parseInt(param('tangle')));
    const scope = graph.classes.some(tangle.holds) ? tangle : named;
    caption.textContent = centre < 0 ? (scope === tangle ? 'One tangle. ' : '') + showScope(scope) : showClass(centre);
    search.value = '';
    panel.scrollTop = 0;
    for (const [index, item] of scopeButtons.entries())
      item.ariaPressed = String(centre < 0 && scopes[index] === scope);
  };

  const canvas = new GraphCanvas();
  const listOf = listPanel(graph, actions);
  const panel = html('div', { class: 'panel' });
  const trail = html('div', { class: 'trail' });
  const caption = html('span', { class: 'caption', role: 'status' });
  const search = graphSearch(graph, panel, listOf, actions);
  search.addEventListener('input', () => search.value === '' && show());
  const scopeButtons = scopes.map(({ name, holds }, index) => {
    const label = `${name} (${number(graph.classes.filter(holds).length)})`;
    return button({}, () => go({ ...WHOLE_GRAPH, scope: index === 0 ? '' : name, at: 'graph' }), label);
  });
  const picture = html(
    'div',
    { class: 'picture' },
    html('div', { class: 'controls' }, trail, zoomButtons(canvas)),
    canvas.element,
  );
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
    if (event.key !== 'Escape' || search.value !== '') return;
    if (param('class')) move({ class: '' });
    else actions.enter(trailTo(graph, currentGroup(graph)).at(-2)?.path ?? []);
  });
  return { element, draw: () => watch(Object.keys(WHOLE_GRAPH), show) };
}

/** An address from an older report may name a group that is gone. */
function currentGroup({ classes }: Graph): string[] {
  const group = param('in').split(STEP);
  return classes.some((each) => isWithin(each, group)) ? group : [];
}

function trailButtons(graph: Graph, group: string[], enter: PanelActions['enter']): Child[] {
  const steps = trailTo(graph, group).map(({ name, path }) => button({ class: 'link' }, () => enter(path), name));
  return steps.length > 1 || param('class') ? steps : [];
}

function emptySection(): GraphSection {
  const note = html('p', { class: 'card empty' }, 'No class here takes part in dependency injection.');
  const heading = html('div', { class: 'toolbar' }, html('h2', {}, 'Dependency graph'));
  return { element: html('section', { id: 'graph' }, heading, note), draw: () => undefined };
}

function graphSearch(
  graph: Graph,
  panel: HTMLElement,
  listOf: (groups: GraphGroup[], classes: number[]) => Child[],
  actions: PanelActions,
): HTMLInputElement {
  const label = 'Find a class or package';
  const search = html('input', { type: 'search', placeholder: label, 'aria-label': label });
  const query = (): string => search.value.trim().toLowerCase();
  const names = graph.classes.map(({ name }) => name.toLowerCase());
  const packages = [...new Set(graph.classes.map(({ path }) => path[0]))].map((name) =>
    groupFrom(
      [name],
      graph.classes.filter(({ path }) => path[0] === name),
    ),
  );
  search.addEventListener('input', () => {
    const groups = packages.filter(({ name }) => name.toLowerCase().includes(query()));
    const found = [...names.keys()].filter((index) => names[index].includes(query()));
    setChildren(panel, listOf(groups, found));
  });
  search.addEventListener('keydown', ({ key }) => {
    if (key !== 'Enter' || query() === '') return;
    const exact = [...names.keys()].filter((index) => names[index] === query());
    if (exact.length === 1) actions.choose(exact[0]);
    // The reader chooses among classes of the same name.
    else if (exact.length === 0) panel.querySelector<HTMLElement>('.link')?.click();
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

function legend({ classes, edges }: Graph): HTMLElement[] {
  const marks = SCOPES.filter(({ mark, holds }) => mark && classes.some(holds));
  const lines = [
    '→ Depends on',
    edges.some(({ kept }) => kept) && 'dashed: through a kept member',
    classes.some(({ base }) => base !== undefined) && 'dotted: extends',
  ];
  return [
    ...marks.map(({ mark, name }) => html('span', {}, html('span', { class: `swatch node ${mark}` }), name)),
    html('span', {}, lines.filter(Boolean).join('; ')),
  ];
}
