import { Graph as DagreGraph, layout } from '@dagrejs/dagre';
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { Graph, GraphEdge } from '../page-types';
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
  /** Named boxes in columns where they fit, and otherwise a map of dots. */
  shape: 'boxes' | 'dots';
  classes: PlacedClass[];
  edges: { edge: GraphEdge; points: Point[] }[];
}

const MAX_BOXES = 40;
const MAX_LABEL_LENGTH = 36;
const BOX_HEIGHT = 26;
const SIMULATION_STEPS = 120;
/** Of the 12px monospace font that labels use. */
export const CHARACTER_WIDTH = 7.3;

export function layOut(graph: Graph, view: View): Layout {
  if (view.centre !== undefined) return layeredLayout(graph, view);
  const layered = view.classes.length <= MAX_BOXES ? layeredLayout(graph, view) : undefined;
  return layered?.classes.every(isWithinReadableArea) ? layered : forceLayout(graph, view);
}

/** Fitting a larger layout into the picture would shrink its names to less than two thirds. */
function isWithinReadableArea({ x, y }: Point): boolean {
  return x < 1400 && y < 820;
}

function labelOf(name: string): string {
  return name.length > MAX_LABEL_LENGTH ? `${name.slice(0, MAX_LABEL_LENGTH - 1)}…` : name;
}

function layeredLayout(graph: Graph, { classes, edges }: View): Layout {
  const layered = new DagreGraph().setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 8, ranksep: 64 });
  const boxes = classes.map((classIndex): PlacedClass => {
    const label = labelOf(graph.classes[classIndex].name);
    return { classIndex, label, width: label.length * CHARACTER_WIDTH + 24, height: BOX_HEIGHT, x: 0, y: 0 };
  });
  const routes = edges.filter(({ from, to }) => from !== to).map((edge) => ({ edge, points: [] }));
  // Dagre writes its positions into the objects that it is given.
  for (const box of boxes) layered.setNode(String(box.classIndex), box);
  for (const route of routes) layered.setEdge(String(route.edge.from), String(route.edge.to), route);
  layout(layered);
  return { shape: 'boxes', classes: boxes, edges: [...routes, ...loops(boxes, edges)] };
}

function forceLayout(graph: Graph, { classes, edges }: View): Layout {
  const degrees = new Map<number, number>();
  for (const index of edges.flatMap(({ from, to }) => [from, to])) degrees.set(index, (degrees.get(index) ?? 0) + 1);
  // NaN asks the simulation for its own starting position, which is the same on every run.
  const dots = classes.map((classIndex): PlacedClass => {
    const size = 9 + 3 * Math.sqrt(degrees.get(classIndex) ?? 0);
    return { classIndex, label: labelOf(graph.classes[classIndex].name), width: size, height: size, x: NaN, y: NaN };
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
  const routes = links.map(({ edge, source, target }) => ({ edge, points: [source, rimOf(target, source)] }));
  return { shape: 'dots', classes: dots, edges: [...routes, ...loops(dots, edges)] };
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
