export function append<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/** The first answer that `check` gives. */
export function firstOf<T, R>(items: Iterable<T>, check: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const result = check(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** The roots and all that they lead to, nearest first. */
export function reachable<N>(roots: Iterable<N>, successors: (node: N) => Iterable<N>): Set<N> {
  const found = new Set(roots);
  for (const node of found) for (const next of successors(node)) found.add(next);
  return found;
}

/** For answers that no change to a file can outdate. */
export function cached<K, V>(compute: (key: K) => V): (key: K) => V {
  const answers = new Map<K, V>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined && !answers.has(key)) answers.set(key, (answer = compute(key)));
    return answer as V;
  };
}

/** Numbers the strongly connected components reachable from `roots`. Iterative, since a cycle may be very long. */
export function components<N>(roots: Iterable<N>, successors: (node: N) => readonly N[]): Map<N, number> {
  const component = new Map<N, number>();
  const order = new Map<N, number>();
  const open: N[] = [];
  const path: { node: N; next: readonly N[]; done: number; low: number }[] = [];
  const enter = (node: N): void => {
    path.push({ node, next: successors(node), done: 0, low: order.size });
    order.set(node, order.size);
    open.push(node);
  };
  for (const root of roots) {
    if (!order.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.done < top.next.length) {
        const next = top.next[top.done++];
        if (!order.has(next)) enter(next);
        else if (!component.has(next)) top.low = Math.min(top.low, order.get(next)!);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.low = Math.min(parent.low, top.low);
      if (top.low !== order.get(top.node)) continue;
      for (const member of open.splice(open.lastIndexOf(top.node))) component.set(member, top.low);
    }
  }
  return component;
}

/** Which nodes of a graph lie on a cycle together. Only what is reachable from a node is looked at, and only once. */
export class Loops<N> {
  private readonly loops = new Map<N, Set<N>>();
  private readonly joinedSuccessors = cached((node: N) =>
    this.successors(node).filter((each) => this.areJoined(node, each)),
  );

  constructor(private readonly successors: (node: N) => readonly N[]) {}

  /** The node, and those that it reaches and that reach it. All of them get the same set. */
  around(node: N): ReadonlySet<N> {
    if (!this.loops.has(node)) {
      const found = components([node], (each) => this.successors(each).filter((next) => !this.loops.has(next)));
      const loopNumbered = cached((_number: number) => new Set<N>());
      for (const [member, number] of found) this.loops.set(member, loopNumbered(number).add(member));
    }
    return this.loops.get(node)!;
  }

  areJoined(node: N, other: N): boolean {
    return this.around(node).has(other);
  }

  /** A shortest path between two joined nodes, both included. The search gives up after `limit` nodes. */
  path(from: N, to: N, limit = Infinity): N[] | undefined {
    const previous = new Map<N, N | undefined>([[from, undefined]]);
    let visited = 0;
    for (const node of previous.keys()) {
      if (previous.has(to) || ++visited > limit) break;
      for (const next of this.joinedSuccessors(node)) if (!previous.has(next)) previous.set(next, node);
    }
    if (!previous.has(to)) return undefined;
    const path: N[] = [];
    for (let step: N | undefined = to; step !== undefined; step = previous.get(step)) path.push(step);
    return path.reverse();
  }
}
