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
interface Shape {
  longer: Map<string, Shape>;
  index?: number;
}

/** `root` is a plain object. Throws on anything that `unpack` would not give back. */
export function pack(root: object): Buffer {
  const words = [0];
  const nodes = new Map<object, number>([[root, 0]]);
  const strings = new Map<string, number>();
  const shapes: string[][] = [];
  const empty: Shape = { longer: new Map() };
  const indexOf = (text: string): number => strings.get(text) ?? strings.set(text, strings.size).size - 1;

  function encode(value: unknown): number {
    if (typeof value === 'string') return (indexOf(value) << TAG_BITS) | STRING;
    if (typeof value === 'number') {
      const word = value << TAG_BITS;
      return Object.is(word >> TAG_BITS, value)
        ? word
        : (indexOf(Object.is(value, -0) ? '-0' : `${value}`) << TAG_BITS) | NUMBER;
    }
    if (value == null || typeof value === 'boolean') return (CONSTANTS.indexOf(value) << TAG_BITS) | CONSTANT;
    const seen = nodes.get(value);
    if (seen !== undefined) return (seen << TAG_BITS) | SEEN_NODE;
    const kind = PROTOTYPES.indexOf(Object.getPrototypeOf(value));
    if (kind < 0) throw new TypeError('Only plain data can be packed.');
    nodes.set(value, nodes.size);
    return (kind << TAG_BITS) | NEW_NODE;
  }

  for (const node of nodes.keys() as Iterable<Node>) {
    if (Array.isArray(node) || node instanceof Map || node instanceof Set) {
      const items = Array.isArray(node) ? node : node instanceof Map ? [...node].flat() : [...node];
      words.push(items.length);
      for (const item of items) words.push(encode(item));
      continue;
    }
    const head = words.push(0) - 1;
    let shape = empty;
    for (const key in node) {
      shape = shape.longer.get(key) ?? shape.longer.set(key, { longer: new Map() }).get(key)!;
      words.push(encode(node[key]));
    }
    words[head] = shape.index ??= shapes.push(Object.keys(node)) - 1;
  }
  words[0] = words.length;
  return Buffer.concat([
    Buffer.from(new Int32Array(words).buffer),
    Buffer.from(JSON.stringify([[...strings.keys()], shapes])),
  ]);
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
