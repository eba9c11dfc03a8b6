import { Graph as DagreGraph, layout } from '@dagrejs/dagre';
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { Graph, GraphClass, GraphEdge } from '../page-types';
import type { GraphGroup } from './graph-groups';
import type { View } from './graph-views';

export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` are the centre. */
export interface PlacedClass extends Point {
  classIndex: number;
  label: string;
  width: number;
  height: number;
}

export interface Layout {
  /** Named boxes in columns where they fit. Otherwise groups are tiles in rows, and classes a map of dots. */
  shape: 'boxes' | 'tiles' | 'dots';
  classes: PlacedClass[];
  edges: { edge: GraphEdge; points: Point[] }[];
}

const MAX_BOXES = 40;
const MAX_GROUP_LINKS = 40;
const MAX_LABEL_LENGTH = 36;
const BOX_HEIGHT = 26;
const PICTURE_HEIGHT = 540;
const TILE_GAP = 8;
const SIMULATION_STEPS = 120;
/** Of the 12px monospace font that labels use. */
export const CHARACTER_WIDTH = 7.3;

/** `width` is that of the picture, in pixels. */
export function layOut(graph: Graph, view: View, width = 940): Layout {
  const { classes, edges, centre, isGrouped } = view;
  if (centre !== undefined) return layeredLayout(graph, view, 'LR');
  const isSparse = classes.length <= MAX_BOXES && (!isGrouped || edges.length <= MAX_GROUP_LINKS);
  for (const direction of isSparse ? (['LR', 'TB'] as const) : []) {
    const layered = layeredLayout(graph, view, direction);
    // Fitting a larger layout into the picture would shrink its names to less than two thirds.
    if (layered.classes.every((box) => box.x + box.width / 2 < 1.5 * width && box.y < 1.5 * PICTURE_HEIGHT))
      return layered;
  }
  return isGrouped ? tileLayout(graph, view, width) : forceLayout(graph, view, width);
}

function labelOf(graphClass: GraphClass | GraphGroup): string {
  const { name } = graphClass;
  const short = name.length > MAX_LABEL_LENGTH ? `${name.slice(0, MAX_LABEL_LENGTH - 1)}…` : name;
  return 'size' in graphClass ? `${short} (${graphClass.size})` : short;
}

function boxOf(graph: Graph, classIndex: number): PlacedClass {
  const label = labelOf(graph.classes[classIndex]);
  return { classIndex, label, width: label.length * CHARACTER_WIDTH + 24, height: BOX_HEIGHT, x: 0, y: 0 };
}

/** Rows of boxes, the most used first. No arrangement untangles the links of many packages, so they show on demand. */
function tileLayout(graph: Graph, { classes, edges }: View, width: number): Layout {
  const uses = (index: number): number =>
    edges.reduce((sum, { to, members }) => sum + (to === index ? members.length : 0), 0);
  const tiles = classes.toSorted((a, b) => uses(b) - uses(a)).map((index) => boxOf(graph, index));
  // A wide picture takes longer rows and shrinks them to fit. A phone's has no size to spare.
  const area = tiles.reduce((sum, tile) => sum + (tile.width + TILE_GAP) * (BOX_HEIGHT + TILE_GAP), 0);
  const rowLength = width > PICTURE_HEIGHT ? Math.max(width, Math.sqrt((1.15 * area * width) / PICTURE_HEIGHT)) : width;
  let [left, top] = [0, 0];
  for (const tile of tiles) {
    if (left > 0 && left + tile.width > rowLength) [left, top] = [0, top + BOX_HEIGHT + TILE_GAP];
    Object.assign(tile, { x: left + tile.width / 2, y: top });
    left += tile.width + TILE_GAP;
  }
  const tileOf = new Map(tiles.map((tile) => [tile.classIndex, tile]));
  const routes = edges.map((edge) => {
    const [from, to] = [tileOf.get(edge.from)!, tileOf.get(edge.to)!];
    const side = ({ x, y }: Point, other: Point): Point => ({ x, y: y + (other.y > y ? BOX_HEIGHT : -BOX_HEIGHT) / 2 });
    const bend = from.y === to.y ? [{ x: (from.x + to.x) / 2, y: from.y - BOX_HEIGHT }] : [];
    return { edge, points: [side(from, to), ...bend, side(to, from)] };
  });
  return { shape: 'tiles', classes: tiles, edges: routes };
}

function layeredLayout(graph: Graph, { classes, edges }: View, rankdir: 'LR' | 'TB'): Layout {
  const layered = new DagreGraph().setGraph({ rankdir, nodesep: 10, edgesep: 8, ranksep: rankdir === 'LR' ? 64 : 36 });
  const boxes = classes.map((classIndex) => boxOf(graph, classIndex));
  const routes = edges.filter(({ from, to }) => from !== to).map((edge) => ({ edge, points: [] }));
  // Dagre writes its positions into the objects that it is given.
  for (const box of boxes) layered.setNode(String(box.classIndex), box);
  for (const route of routes) layered.setEdge(String(route.edge.from), String(route.edge.to), route);
  layout(layered);
  return { shape: 'boxes', classes: boxes, edges: [...routes, ...loops(boxes, edges)] };
}

function forceLayout(graph: Graph, { classes, edges }: View, pictureWidth: number): Layout {
  const degrees = new Map<number, number>();
  for (const index of edges.flatMap(({ from, to }) => [from, to])) degrees.set(index, (degrees.get(index) ?? 0) + 1);
  // NaN asks the simulation for its own starting position, which is the same on every run.
  const dots = classes.map((classIndex): PlacedClass => {
    const size = 9 + 3 * Math.sqrt(degrees.get(classIndex) ?? 0);
    return { classIndex, label: labelOf(graph.classes[classIndex]), width: size, height: size, x: NaN, y: NaN };
  });
  const dotOf = new Map(dots.map((dot) => [dot.classIndex, dot]));
  const links = edges.flatMap((edge) => {
    const source = dotOf.get(edge.from);
    const target = dotOf.get(edge.to);
    return source && target && source !== target ? [{ edge, source, target }] : [];
  });
  forceSimulation(dots)
    .alphaDecay(1 - 0.005 ** (1 / SIMULATION_STEPS))
    .force('link', forceLink(links).distance(50))
    .force('repel', forceManyBody().strength(-140).theta(1.2))
    .force(
      'collide',
      forceCollide<PlacedClass>(({ width }) => width / 2 + 4),
    )
    // The picture is wider than it is tall.
    .force('x', forceX().strength(0.07))
    .force('y', forceY().strength(0.19))
    .stop()
    .tick(SIMULATION_STEPS);
  stretch(dots, 'x', 0.7 * pictureWidth);
  stretch(dots, 'y', 0.8 * PICTURE_HEIGHT);
  const routes = links.map(({ edge, source, target }) => ({ edge, points: [source, rimOf(target, source)] }));
  return { shape: 'dots', classes: dots, edges: [...routes, ...loops(dots, edges)] };
}

/** A few dots gather in the middle, where their names have no room. */
function stretch(dots: Point[], axis: keyof Point, length: number): void {
  const values = dots.map((dot) => dot[axis]);
  const factor = Math.max(1, length / (Math.max(...values) - Math.min(...values) || length));
  for (const dot of dots) dot[axis] *= factor;
}

/** Neither library can route an edge from a class to itself. */
function loops(classes: PlacedClass[], edges: GraphEdge[]): Layout['edges'] {
  return edges
    .filter(({ from, to }) => from === to)
    .flatMap((edge) => {
      const placed = classes.find(({ classIndex }) => classIndex === edge.from);
      if (!placed) return [];
      const { x, y, width, height } = placed;
      const at = (right: number, up: number): Point => ({ x: x + width / 2 + right, y: y - height / 4 - up });
      return [{ edge, points: [at(0, 0), at(22, 0), at(22, 24), at(-10, 24), at(-10, height / 4)] }];
    });
}

/** Where a line from `origin` meets the dot, so that the dot does not cover the arrowhead. */
function rimOf(dot: PlacedClass, origin: Point): Point {
  const share = dot.width / 2 / (Math.hypot(origin.x - dot.x, origin.y - dot.y) || 1);
  return { x: dot.x + (origin.x - dot.x) * share, y: dot.y + (origin.y - dot.y) * share };
}
