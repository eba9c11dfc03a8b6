// The graph for the page. The rows put their marks on it, so that its counts are those of the lists.
import path from 'node:path';
import type { ClassSpan, GraphOverview } from '../../wiring/graph/overview';
import { components, groupBy } from '../../wiring/util/collections';
import type { RunResult } from '../results';
import { packageFinder } from './packages';
import type { Graph, GraphClass, GraphEdge } from './page-types';

const NO_MODULE = '(no module)';

export class PageGraph {
  private readonly classes: GraphClass[] = [];
  private readonly edges = new Map<string, GraphEdge>();
  private readonly indexById = new Map<string, number>();
  private readonly packageOf: (file: string) => string;
  private readonly packagesWithModules: Set<string>;

  constructor(private readonly result: RunResult) {
    const { classes, edges } = result.graph();
    this.packageOf = packageFinder(result);
    this.packagesWithModules = new Set(classes.flatMap(({ module, file }) => (module ? this.packageOf(file) : [])));
    for (const each of classes) this.add(each);
    for (const { from, to, member, inCycle } of edges) {
      const edge = this.edgeBetween(from, to);
      edge?.members.push(member);
      if (edge && inCycle) edge.inCycle = true;
    }
    for (const [index, { id, base }] of classes.entries())
      if (base !== undefined) this.classes[index].base = this.edgeBetween(id, base)?.to;
    this.numberTangles();
  }

  /** Undefined for a class that takes no part in injection. */
  indexOf(span: Pick<ClassSpan, 'id'> | undefined): number | undefined {
    return span && this.indexById.get(span.id);
  }

  /** A class to put a mark on. One that the graph lacks, such as a test's, is added. */
  marked(file: string, span: ClassSpan | undefined): GraphClass | undefined {
    return span && this.classes[this.indexOf(span) ?? this.add({ ...span, file, dependencies: 0, inCycle: false })];
  }

  data(): Graph {
    const { classes } = this;
    const isKept = (index: number | undefined, member: string): boolean =>
      index !== undefined && (classes[index].keptMembers.includes(member) || isKept(classes[index].base, member));
    const edges = [...this.edges.values()];
    return {
      classes,
      edges: edges.map((edge) => ({ ...edge, kept: edge.members.some((at) => isKept(edge.from, at)) })),
    };
  }

  private add({ id, name, file, line, dependencies, inCycle, module }: GraphOverview['classes'][number]): number {
    const groups = this.groupsOf(file, module);
    this.indexById.set(id, this.classes.length);
    this.classes.push({ name, file, line, path: groups, dependencies, inCycle, oversized: false, keptMembers: [] });
    return this.classes.length - 1;
  }

  private groupsOf(file: string, module: string | undefined): string[] {
    const { cwd, packages } = this.result;
    const owner = this.packageOf(file);
    const root = path.resolve(cwd, packages.find(({ name }) => name === owner)?.folder ?? '.');
    const steps = path.relative(root, path.resolve(cwd, file)).split(path.sep).slice(0, -1);
    return [owner, ...(this.packagesWithModules.has(owner) ? [module ?? NO_MODULE] : []), ...steps];
  }

  private edgeBetween(fromId: string, toId: string): GraphEdge | undefined {
    const from = this.indexById.get(fromId);
    const to = this.indexById.get(toId);
    if (from === undefined || to === undefined) return undefined;
    const edge = this.edges.get(`${from} ${to}`) ?? { from, to, members: [], inCycle: false, kept: false };
    this.edges.set(`${from} ${to}`, edge);
    return edge;
  }

  private numberTangles(): void {
    const cyclic = [...this.edges.values()].filter(({ inCycle }) => inCycle);
    const leaving = groupBy(cyclic, ({ from }) => from);
    const component = components(leaving.keys(), (index) => leaving.get(index)?.map(({ to }) => to) ?? []);
    for (const { from, to } of cyclic)
      if (component.get(from) === component.get(to)) this.classes[from].tangle = component.get(from);
  }
}
