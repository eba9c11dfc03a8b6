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

/** A shortest path from `from` to `to`, both included. */
export function shortestPath<N>(from: N, to: N, successors: (node: N) => readonly N[]): N[] | undefined {
  const previous = new Map<N, N | undefined>([[from, undefined]]);
  for (const node of previous.keys()) {
    if (node === to) {
      const path: N[] = [];
      for (let step: N | undefined = node; step !== undefined; step = previous.get(step)) path.push(step);
      return path.reverse();
    }
    for (const next of successors(node)) if (!previous.has(next)) previous.set(next, node);
  }
  return undefined;
}

/** Which nodes of a graph lie on a cycle together. Only what is reachable from a node is looked at, and only once. */
export class Loops<N> {
  private readonly leader = new Map<N, N>();

  constructor(private readonly successors: (node: N) => readonly N[]) {}

  /** Whether each reaches the other. */
  areJoined(node: N, successor: N): boolean {
    if (!this.leader.has(node)) this.explore(node);
    return this.leader.get(node) === this.leader.get(successor);
  }

  /** A shortest path between two joined nodes. The search gives up after `limit` nodes. */
  path(from: N, to: N, limit = Infinity): N[] | undefined {
    let visited = 0;
    return shortestPath(from, to, (node) =>
      ++visited > limit ? [] : this.successors(node).filter((each) => this.areJoined(to, each)),
    );
  }

  private explore(start: N): void {
    const leaders = new Map<number, N>();
    for (const [node, number] of components([start], (each) =>
      this.successors(each).filter((next) => !this.leader.has(next)),
    )) {
      if (!leaders.has(number)) leaders.set(number, node);
      this.leader.set(node, leaders.get(number)!);
    }
  }
}
