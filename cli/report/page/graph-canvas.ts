import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { Graph } from '../page-types';
import { setChildren, svg } from './dom';
import { CHARACTER_WIDTH, type Layout, type PlacedClass } from './graph-layout';
import { arrowheads, classShape, edgeShape } from './graph-shapes';
import { prominence } from './graph-views';

const MARGIN = 24;
const MIN_TILE_SCALE = 0.65;
const MAX_LABELS = 40;
const LABEL_HEIGHT = 16;
const ZOOM_STEP = 1.4;
const PAN_KEYS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

/** Draws a layout, and lets the reader move through it and choose a class. */
export class GraphCanvas {
  private readonly scene = svg('g');
  private readonly labels = svg('g', { class: 'labels', 'aria-hidden': 'true' });
  readonly element = svg(
    'svg',
    { tabindex: 0, role: 'group', 'aria-label': 'Dependency graph. Arrow keys pan, plus and minus zoom, 0 fits.' },
    arrowheads(),
    this.scene,
    this.labels,
  );
  private readonly zoomer = zoom<SVGSVGElement, unknown>()
    .scaleExtent([0.05, 8])
    .clickDistance(4)
    // A plain wheel keeps scrolling the page. A pinch arrives as a wheel with Ctrl.
    .filter((event: MouseEvent) => (event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button))
    .wheelDelta(({ deltaY }: WheelEvent) => -Math.sign(deltaY) * Math.min(Math.abs(deltaY) / 50, 0.4))
    .on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => this.applyZoom(transform));
  private layout: Layout = { shape: 'boxes', classes: [], edges: [] };
  private labelOrder: PlacedClass[] = [];
  private edgeShapes: SVGElement[] = [];
  private classShapes: SVGElement[] = [];
  private onChoose?: (classIndex: number) => void;

  constructor() {
    select(this.element).call(this.zoomer).on('dblclick.zoom', null);
    this.element.addEventListener('click', (event) => this.choose(event));
    this.element.addEventListener('keydown', (event) => this.handleKey(event));
    this.element.addEventListener('mouseover', (event) => this.highlightEdges(classAt(event)));
    this.element.addEventListener('mouseleave', () => this.highlightEdges(undefined));
    this.element.addEventListener('focusin', (event) => this.highlightEdges(classAt(event)));
    new ResizeObserver(() => this.fit()).observe(this.element);
  }

  draw({ classes }: Graph, layout: Layout, onChoose: (classIndex: number) => void, centre?: number): void {
    this.onChoose = onChoose;
    const weight = ({ classIndex, width }: PlacedClass): number => prominence(classes[classIndex]) + 2 * width;
    this.layout = layout;
    this.labelOrder = layout.shape === 'dots' ? layout.classes.toSorted((a, b) => weight(b) - weight(a)) : [];
    this.edgeShapes = layout.edges.map(({ edge, points }) => edgeShape(edge, points));
    this.classShapes = layout.classes.map((placed) => {
      const shape = classShape(classes[placed.classIndex], placed, layout.shape);
      shape.classList.toggle('centre', placed.classIndex === centre);
      return shape;
    });
    this.element.setAttribute('class', layout.shape);
    setChildren(this.scene, [...this.edgeShapes, ...this.classShapes]);
    this.fit();
  }

  fit(): void {
    const box = this.scene.getBBox();
    const { clientWidth: width, clientHeight: height } = this.element;
    if (box.width === 0 || width === 0) return;
    const across = Math.min((width - 2 * MARGIN) / box.width, 1.25);
    const whole = Math.min(across, (height - 2 * MARGIN) / box.height);
    // Rows that would shrink past reading start at the top, and the reader drags to the rest.
    const scale = this.layout.shape === 'tiles' && whole < MIN_TILE_SCALE ? across : whole;
    const transform = zoomIdentity
      .translate(width / 2, Math.max(height / 2, MARGIN + (scale * box.height) / 2))
      .scale(scale)
      .translate(-box.x - box.width / 2, -box.y - box.height / 2);
    this.zoomer.transform(select(this.element), transform);
  }

  zoomBy(steps: number): void {
    this.zoomer.scaleBy(select(this.element), ZOOM_STEP ** steps);
  }

  private applyZoom(transform: ZoomTransform): void {
    this.scene.setAttribute('transform', transform.toString());
    setChildren(this.labels, this.visibleLabels(transform));
  }

  /** As on a map: the most prominent names that do not overlap, and others as the reader zooms in. */
  private visibleLabels(transform: ZoomTransform): SVGElement[] {
    const { clientWidth, clientHeight } = this.element;
    const taken: { x: number; y: number; reach: number; dot: PlacedClass }[] = [];
    for (const dot of this.labelOrder) {
      const [x, y] = transform.apply([dot.x, dot.y - dot.height / 2]);
      const reach = (dot.label.length * CHARACTER_WIDTH) / 2 + 8;
      if (x < reach || x > clientWidth - reach || y < LABEL_HEIGHT || y > clientHeight) continue;
      const overlaps = taken.some(
        (other) => Math.abs(other.x - x) < other.reach + reach && Math.abs(other.y - y) < 2 * LABEL_HEIGHT,
      );
      if (!overlaps) taken.push({ x, y, reach, dot });
      if (taken.length === MAX_LABELS) break;
    }
    return taken.map(({ x, y, dot }) => svg('text', { x, y: y - 8, 'data-class': dot.classIndex }, dot.label));
  }

  private highlightEdges(classIndex: number | undefined): void {
    const near = new Set([classIndex]);
    this.layout.edges.forEach(({ edge }, index) => {
      if (this.edgeShapes[index].classList.toggle('near', edge.from === classIndex || edge.to === classIndex))
        near.add(edge.from).add(edge.to);
    });
    this.layout.classes.forEach((placed, index) => {
      this.classShapes[index].classList.toggle('far', classIndex !== undefined && !near.has(placed.classIndex));
    });
  }

  private choose(event: Event): void {
    const classIndex = classAt(event);
    if (classIndex !== undefined) this.onChoose?.(classIndex);
  }

  private handleKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = PAN_KEYS[event.key];
    if (pan) {
      const scale = this.scene.getCTM()?.a ?? 1;
      this.zoomer.translateBy(select(this.element), pan[0] / scale, pan[1] / scale);
    } else if (event.key === '+' || event.key === '=') this.zoomBy(1);
    else if (event.key === '-') this.zoomBy(-1);
    else if (event.key === '0') this.fit();
    else if (event.key === 'Enter' || event.key === ' ') this.choose(event);
    else return;
    event.preventDefault();
  }
}

function classAt({ target }: Event): number | undefined {
  const index = target instanceof Element ? target.closest<SVGElement>('[data-class]')?.dataset.class : undefined;
  return index === undefined ? undefined : Number(index);
}
