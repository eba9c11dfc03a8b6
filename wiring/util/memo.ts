import { components } from './collections';

interface Cell {
  state: 'stale' | 'running' | 'fresh';
  value: unknown;
  readers: Set<Cell> | undefined;
  inputs: Cell[] | undefined;
}

interface Store<K> {
  get(key: K): Cell | undefined;
  set(key: K, cell: Cell): unknown;
}

const createCell = (): Cell => ({ state: 'stale', value: undefined, readers: undefined, inputs: undefined });

/**
 * Caches that know which files they read. When a file changes, only the answers that depended on it are computed
 * again, which keeps a keystroke cheap in a large project. Never cache a linked fact in a plain map beside these.
 */
export class Memo {
  private running: Cell | undefined;
  private inputs = new Map<string, Cell>();
  private generation = 0;

  /** A run in which no file is likely to change need not track what was read. A first change then clears everything. */
  constructor(private tracking: boolean) {}

  /** Caches by object, and lets go of the answer with its key. `onCycle` answers a call made from within itself. */
  perObject<K extends object, V>(compute: (key: K) => V, onCycle?: V): (key: K) => V {
    return this.cached(() => new WeakMap(), compute, onCycle);
  }

  /** Caches an answer that builds on the parent's, as along a class hierarchy. In a loop, one goes without it. */
  inherited<K extends object, V>(
    parentOf: (key: K) => K | undefined,
    compute: (key: K, above: V | undefined) => V,
  ): (key: K) => V {
    const parentsOf = (key: K): K[] => {
      const parent = parentOf(key);
      return parent ? [parent] : [];
    };
    return this.derived<K, V>(parentsOf, (key, [above]) => compute(key, above));
  }

  /** Caches an answer that builds on others. Those are computed first, so that a long chain needs no deep recursion. */
  derived<K extends object, V>(
    inputsOf: (key: K) => readonly K[],
    compute: (key: K, inputs: (V | undefined)[]) => V,
  ): (key: K) => V {
    let store = new WeakMap<K, Cell>();
    const isStale = (key: K): boolean => (store.get(key)?.state ?? 'stale') === 'stale';
    const read: (key: K) => V = this.cached(
      () => (store = new WeakMap()),
      (key) => {
        const inputs = inputsOf(key);
        if (inputs.some(isStale))
          for (const each of components(inputs.filter(isStale), (other) => inputsOf(other).filter(isStale)).keys())
            read(each);
        return compute(key, inputs.map(read));
      },
      undefined,
    );
    return read;
  }

  perName<V>(compute: (key: string) => V, onCycle?: V): (key: string) => V {
    return this.cached(() => new Map(), compute, onCycle);
  }

  once<V>(compute: () => V): () => V {
    const read = this.perName(compute);
    return () => read('');
  }

  /** Notes that the running computation read this file. */
  dependOn(file: string): void {
    if (!this.tracking) return;
    let cell = this.inputs.get(file);
    if (!cell) this.inputs.set(file, (cell = createCell()));
    this.track(cell);
  }

  /** Reads something without the running computation coming to depend on it. */
  untracked<V>(read: () => V): V {
    const { running } = this;
    this.running = undefined;
    try {
      return read();
    } finally {
      this.running = running;
    }
  }

  invalidate(file: string): void {
    if (!this.tracking) {
      this.tracking = true;
      return this.clear();
    }
    const pending = [...(this.inputs.get(file)?.readers ?? [])];
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      if (cell.state === 'stale') continue;
      cell.state = 'stale';
      cell.value = undefined;
      for (const input of cell.inputs ?? []) input.readers?.delete(cell);
      cell.inputs = undefined;
      for (const reader of cell.readers ?? []) pending.push(reader);
    }
  }

  clear(): void {
    this.inputs = new Map();
    this.generation += 1;
  }

  private track(cell: Cell): void {
    const { running } = this;
    if (!running || !this.tracking || cell.readers?.has(running)) return;
    (cell.readers ??= new Set()).add(running);
    (running.inputs ??= []).push(cell);
  }

  private cached<K, V>(createStore: () => Store<K>, compute: (key: K) => V, onCycle: V | undefined): (key: K) => V {
    let store = createStore();
    let { generation } = this;
    return (key) => {
      if (generation !== this.generation) [store, generation] = [createStore(), this.generation];
      let cell = store.get(key);
      if (!cell) store.set(key, (cell = createCell()));
      this.track(cell);
      if (cell.state !== 'stale') return (cell.state === 'fresh' ? cell.value : onCycle) as V;
      const outer = this.running;
      this.running = cell;
      cell.state = 'running';
      try {
        cell.value = compute(key);
        cell.state = 'fresh';
        return cell.value as V;
      } finally {
        if (cell.state === 'running') cell.state = 'stale';
        this.running = outer;
      }
    };
  }
}
