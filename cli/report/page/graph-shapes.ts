import type { GraphClass, GraphEdge } from '../page-types';
import { classNames, count, svg } from './dom';
import type { GraphGroup } from './graph-groups';
import type { Layout, PlacedClass, Point } from './graph-layout';

const MEMBERS_SHOWN = 10;

export function arrowheads(): SVGElement {
  const markers = ['plain', 'cycle', 'kept'].map((tone) =>
    svg(
      'marker',
      {
        id: `arrow-${tone}`,
        viewBox: '0 0 10 10',
        refX: 10,
        refY: 5,
        markerUnits: 'userSpaceOnUse',
        markerWidth: 8,
        markerHeight: 8,
        orient: 'auto',
      },
      svg('path', { d: 'M0 1L10 5L0 9z' }),
    ),
  );
  return svg('defs', {}, ...markers);
}

export function edgeShape(edge: GraphEdge, points: Point[]): SVGElement {
  const tones = classNames({
    edge: true,
    'in-cycle': edge.inCycle,
    'has-kept': edge.kept,
    extends: edge.members.length === 0,
  });
  return svg(
    'path',
    { class: tones, d: smoothPath(points) },
    svg('title', {}, edge.members.slice(0, MEMBERS_SHOWN).join(', ') || 'extends'),
  );
}

/** Bends through the midpoints of the segments, so that a route has no corners. */
function smoothPath(points: Point[]): string {
  const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const bends = points.slice(1, -1).map((point, index) => {
    const next = points[index + 2];
    return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  return `M${at(points[0])}${bends.join('')}L${at(points[points.length - 1])}`;
}

export function markClasses({ inCycle, oversized, keptMembers }: GraphClass): string {
  return classNames({ node: true, 'in-cycle': inCycle, oversized, 'has-kept': keptMembers.length > 0 });
}

export function markWords(graphClass: GraphClass | GraphGroup): string[] {
  if ('summary' in graphClass) return graphClass.summary;
  const { inCycle, oversized, dependencies, keptMembers } = graphClass;
  return [
    inCycle && 'in a cycle',
    oversized && count(dependencies, 'dependency', 'dependencies'),
    keptMembers.length > 0 && `${keptMembers.length} kept`,
  ].filter((word) => word !== false);
}

/** Each mark has a means of its own (outline, corners, fill), so that they combine and need no colour vision. */
export function classShape(graphClass: GraphClass, placed: PlacedClass, shape: Layout['shape']): SVGElement {
  const { x, y, width, height, label, classIndex } = placed;
  const radius = shape === 'dots' ? height / 2 : 9;
  const description = [graphClass.name, ...markWords(graphClass)].join(', ');
  return svg(
    'g',
    {
      class: markClasses(graphClass),
      transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})`,
      'data-class': classIndex,
      role: 'button',
      'aria-label': description,
      // Hundreds of dots would be hundreds of tab stops. The side panel reaches every class by keyboard.
      ...(shape !== 'dots' && { tabindex: 0 }),
    },
    svg('title', {}, description),
    svg('rect', { x: -width / 2, y: -height / 2, width, height, rx: graphClass.oversized ? 0 : radius }),
    shape !== 'dots' && svg('text', {}, label),
  );
}
