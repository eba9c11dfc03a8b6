// Turns plain objects, arrays and maps into bytes and back, keeping shared parts and cycles. It exists because
// `v8.deserialize`, MessagePack and CBOR each take about as long to read a file's facts as the parser does to make them.
//
// A packed value is a list of 32-bit words, then a JSON `Tables`. The words are: their own count, the number of nodes,
// each node's form, and each node's content. A word of content is a small whole number, or else the complement of an
// index into [...fixed values, ...given values, ...strings, ...numbers, ...nodes].

type Node = Record<string, unknown> | unknown[] | Map<unknown, unknown>;

interface Tables {
  strings: string[];
  /** As text, since JSON has no infinity. */
  numbers: string[];
  /** The keys of each form of object. A form past these is a map; a negative one, the complement of an array's length. */
  shapes: string[][];
}

const FIXED = [undefined, null, false, true];
const WORD = Int32Array.BYTES_PER_ELEMENT;
const MAX_SMALL = 2 ** 30;

const isSmall = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < MAX_SMALL && !Object.is(value, -0);

function contentOf(node: Node): unknown[] {
  if (Array.isArray(node)) return node;
  if (node instanceof Map) return [node.size, ...[...node].flat()];
  if (Object.getPrototypeOf(node) !== Object.prototype) throw new TypeError('Only plain data can be packed.');
  return Object.values(node);
}

/** `given` are values to leave out, which `unpack` will be given again. */
export function pack(root: object, given: unknown[]): Buffer {
  const nodes = new Set([root as Node]);
  const [strings, numbers] = [new Set<string>(), new Set<number>()];
  const known = new Set([...FIXED, ...given]);
  const content: unknown[] = [];
  for (const node of nodes) {
    for (const value of contentOf(node)) {
      content.push(value);
      if (isSmall(value) || known.has(value)) continue;
      if (typeof value === 'string') strings.add(value);
      else if (typeof value === 'number' && !Object.is(value, -0)) numbers.add(value);
      else if (typeof value === 'object') nodes.add(value as Node);
      else throw new TypeError('Only plain data can be packed.');
    }
  }
  const indexes = new Map([...FIXED, ...given, ...strings, ...numbers, ...nodes].map((value, index) => [value, index]));
  const { forms, shapes } = formsOf([...nodes]);
  const words = new Int32Array(2 + forms.length + content.length);
  words.set([words.length, forms.length]);
  words.set(forms, 2);
  content.forEach((value, at) => (words[2 + forms.length + at] = isSmall(value) ? value : ~indexes.get(value)!));
  const tables: Tables = { strings: [...strings], numbers: [...numbers].map(String), shapes };
  return Buffer.concat([Buffer.from(words.buffer), Buffer.from(JSON.stringify(tables))]);
}

function formsOf(nodes: Node[]): { forms: number[]; shapes: string[][] } {
  const shapes: string[][] = [];
  const numbered = new Map<string, number>();
  const forms = nodes.map((node) => {
    if (Array.isArray(node)) return ~node.length;
    if (node instanceof Map) return MAX_SMALL;
    const keys = Object.keys(node);
    const name = JSON.stringify(keys);
    if (!numbered.has(name)) numbered.set(name, shapes.push(keys) - 1);
    return numbered.get(name)!;
  });
  return { forms, shapes };
}

export function unpack(packed: Buffer, given: unknown[]): unknown {
  const bytes = packed.byteOffset % WORD === 0 ? packed : Buffer.from(new Uint8Array(packed).buffer);
  const [length, count] = new Int32Array(bytes.buffer, bytes.byteOffset, 2);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, length);
  const { strings, numbers, shapes } = JSON.parse(bytes.toString('utf8', length * WORD)) as Tables;
  const values = (FIXED as unknown[]).concat(given, strings, numbers.map(Number));
  const first = values.length;
  const forms = words.subarray(2, 2 + count);
  addEmptyNodes(values, forms, shapes.length);
  fill(values, first, forms, words.subarray(2 + count), shapes);
  return values[first];
}

function addEmptyNodes(values: unknown[], forms: Int32Array, shapeCount: number): void {
  for (let index = 0; index < forms.length; index++) {
    const form = forms[index];
    values.push(form < 0 ? [] : form < shapeCount ? {} : new Map());
  }
}

function fill(values: unknown[], first: number, forms: Int32Array, content: Int32Array, shapes: string[][]): void {
  let at = 0;
  for (let index = 0; index < forms.length; index++) {
    const form = forms[index];
    const node = values[first + index];
    if (form < 0) {
      for (let item = ~form; item > 0; item--) {
        const word = content[at++];
        (node as unknown[]).push(word < 0 ? values[~word] : word);
      }
    } else if (form < shapes.length) {
      const keys = shapes[form];
      for (let key = 0; key < keys.length; key++) {
        const word = content[at++];
        (node as Record<string, unknown>)[keys[key]] = word < 0 ? values[~word] : word;
      }
    } else {
      for (let entry = content[at++]; entry > 0; entry--) {
        const [key, word] = [content[at++], content[at++]];
        (node as Map<unknown, unknown>).set(key < 0 ? values[~key] : key, word < 0 ? values[~word] : word);
      }
    }
  }
}
