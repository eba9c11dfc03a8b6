// Turns plain objects, arrays, maps and sets into bytes and back, keeping shared parts and cycles. `v8.serialize` would
// do that too, but it repeats every key and string, and its output takes about twice as long to read.
//
// The bytes are a count of 32-bit words, the words, and a JSON list of strings and shapes (the keys of an object).
// Nodes come in the order of their first mention: a size or a shape, then one word for each value.

type Node = Record<string, unknown> | unknown[] | Map<unknown, unknown> | Set<unknown>;

/** A word's low bits say what its high bits hold. */
const [SMALL, CONSTANT, STRING, NUMBER, SEEN_NODE, NEW_NODE] = [0, 1, 2, 3, 4, 5];
const TAG_BITS = 3;
const CONSTANTS: unknown[] = [undefined, null, false, true];
const PROTOTYPES: unknown[] = [Object.prototype, Array.prototype, Map.prototype, Set.prototype];

/** A tree of the lists of keys seen so far, which finds an object's shape without joining its keys. */
class Shape {
  index = -1;
  private readonly longer: Shape[] = [];

  constructor(private readonly key: string) {}

  with(key: string): Shape {
    const { longer } = this;
    for (let at = 0; at < longer.length; at++) if (longer[at].key === key) return longer[at];
    return longer[longer.push(new Shape(key)) - 1];
  }
}

class Packer {
  private words = new Int32Array(1 << 14);
  private size = 1;
  private readonly nodes: Node[] = [];
  private readonly indexes = new Map<object, number>();
  private readonly strings = new Map<string, number>();
  private readonly shapes: string[][] = [];
  private readonly empty = new Shape('');

  pack(root: object): Buffer {
    this.encode(root);
    for (let index = 0; index < this.nodes.length; index++) {
      const node = this.nodes[index];
      if (Array.isArray(node)) this.addItems(node);
      else if (node instanceof Map) this.addItems([...node].flat());
      else if (node instanceof Set) this.addItems([...node]);
      else this.addObject(node);
    }
    this.words[0] = this.size;
    const names = JSON.stringify([[...this.strings.keys()], this.shapes]);
    return Buffer.concat([Buffer.from(this.words.buffer, 0, this.size * 4), Buffer.from(names)]);
  }

  private addItems(items: unknown[]): void {
    this.add(items.length);
    for (let at = 0; at < items.length; at++) this.add(this.encode(items[at]));
  }

  private addObject(node: Record<string, unknown>): void {
    const head = this.size;
    this.add(0);
    let shape = this.empty;
    for (const key in node) {
      shape = shape.with(key);
      this.add(this.encode(node[key]));
    }
    if (shape.index < 0) shape.index = this.shapes.push(Object.keys(node)) - 1;
    this.words[head] = shape.index;
  }

  private add(word: number): void {
    if (this.size === this.words.length) {
      const larger = new Int32Array(this.size * 4);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[this.size++] = word;
  }

  private encode(value: unknown): number {
    if (value === undefined) return CONSTANT;
    if (typeof value === 'string') return (this.indexOf(value) << TAG_BITS) | STRING;
    if (typeof value === 'number') {
      const word = value << TAG_BITS;
      if (Object.is(word >> TAG_BITS, value)) return word;
      return (this.indexOf(Object.is(value, -0) ? '-0' : `${value}`) << TAG_BITS) | NUMBER;
    }
    if (value === null || typeof value === 'boolean') return (CONSTANTS.indexOf(value) << TAG_BITS) | CONSTANT;
    const seen = this.indexes.get(value);
    if (seen !== undefined) return (seen << TAG_BITS) | SEEN_NODE;
    const kind = PROTOTYPES.indexOf(Object.getPrototypeOf(value));
    if (kind < 0) throw new TypeError('Only plain data can be packed.');
    this.indexes.set(value, this.nodes.push(value as Node) - 1);
    return (kind << TAG_BITS) | NEW_NODE;
  }

  private indexOf(text: string): number {
    return this.strings.get(text) ?? this.strings.set(text, this.strings.size).size - 1;
  }
}

/** `root` is a plain object. Throws on anything that `unpack` would not give back. */
export function pack(root: object): Buffer {
  return new Packer().pack(root);
}

export function unpack(bytes: Buffer): object {
  // A copy, since words must start at a multiple of four bytes.
  const { buffer } = new Uint8Array(bytes);
  const words = new Int32Array(buffer, 0, new Int32Array(buffer, 0, 1)[0]);
  const [strings, shapes] = JSON.parse(bytes.toString('utf8', words.byteLength)) as [string[], string[][]];
  const nodes: Node[] = [{}];
  let at = 1;

  function next(): unknown {
    const index = words[at] >> TAG_BITS;
    const tag = words[at++] & ((1 << TAG_BITS) - 1);
    if (tag === SMALL) return index;
    if (tag === CONSTANT) return CONSTANTS[index];
    if (tag === STRING) return strings[index];
    if (tag === SEEN_NODE) return nodes[index];
    if (tag === NUMBER) return Number(strings[index]);
    return nodes[nodes.push(index === 0 ? {} : index === 1 ? [] : index === 2 ? new Map() : new Set()) - 1];
  }

  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    const head = words[at++];
    const end = at + head;
    if (Array.isArray(node)) while (at < end) node.push(next());
    else if (node instanceof Map) while (at < end) node.set(next(), next());
    else if (node instanceof Set) while (at < end) node.add(next());
    else for (let keys = shapes[head], key = 0; key < keys.length; key++) node[keys[key]] = next();
  }
  return nodes[0];
}
