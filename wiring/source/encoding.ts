import { isUtf8 } from 'node:buffer';
import { applyEdits, type TextEdit } from './text';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'legacy';

/** Windows-1252 from 0x80 to 0x9f; elsewhere it equals Latin-1. Node 20's TextDecoder gets this range wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const NON_ASCII_RUN = /[\u0080-\uffff]+/g;

function detect(bytes: Buffer): { encoding: Encoding; markLength: number } {
  const head = bytes.toString('hex', 0, 4);
  if (head === 'fffe0000' || head === '0000feff') throw new Error('the file is saved as UTF-32; save it as UTF-8');
  if (head.startsWith('fffe')) return { encoding: 'utf-16le', markLength: 2 };
  if (head.startsWith('feff')) return { encoding: 'utf-16be', markLength: 2 };
  // Without a mark, UTF-16 shows in the zero halves of the ASCII characters that code starts with.
  if (/^((?!00)..00){2}$/.test(head)) return { encoding: 'utf-16le', markLength: 0 };
  if (/^(00(?!00)..){2}$/.test(head)) return { encoding: 'utf-16be', markLength: 0 };
  const markLength = head.startsWith('efbbbf') ? 3 : 0;
  if (isUtf8(bytes)) return { encoding: 'utf-8', markLength };
  if (bytes.includes(0)) throw new Error('the file holds binary data, not text');
  return { encoding: 'legacy', markLength };
}

export function isLegacy(bytes: Buffer): boolean {
  return detect(bytes).encoding === 'legacy';
}

/** The text of a file, without its byte-order mark. */
export function decode(bytes: Buffer): string {
  const { encoding, markLength } = detect(bytes);
  if (encoding === 'utf-8') return bytes.toString('utf8', markLength);
  const body = bytes.subarray(markLength);
  if (encoding === 'legacy') return decodeLegacy(body).text;
  const units = body.subarray(0, body.length - (body.length % 2));
  return (encoding === 'utf-16le' ? units : Buffer.from(units).swap16()).toString('utf16le');
}

/** Applies edits, made against `decode(bytes)`, in the file's own encoding. Every byte outside them is kept. */
export function encodeEdited(bytes: Buffer, edits: readonly TextEdit[]): Buffer {
  const { encoding, markLength } = detect(bytes);
  const mark = bytes.subarray(0, markLength);
  if (encoding === 'legacy') return Buffer.concat([mark, editLegacy(bytes.subarray(markLength), edits)]);
  const text = applyEdits(decode(bytes), edits);
  if (encoding === 'utf-8') return Buffer.concat([mark, Buffer.from(text)]);
  const units = Buffer.from(text, 'utf16le');
  const strayByte = bytes.subarray(bytes.length - (bytes.length % 2));
  return Buffer.concat([mark, encoding === 'utf-16le' ? units : units.swap16(), strayByte]);
}

/**
 * Valid UTF-8 sequences are read as such and any other byte as Windows-1252, so a pasted Latin-1 comment does not
 * change the names around it. Text in another code page looks wrong, but is only ever copied.
 */
function decodeLegacy(bytes: Buffer): { text: string; byteOffsets: number[] } {
  let text = '';
  const byteOffsets: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at];
    const length = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    const isSequence = byte >= 0xc2 && isUtf8(bytes.subarray(at, at + length));
    text += isSequence ? bytes.toString('utf8', at, at + length) : legacyCharacter(byte);
    while (byteOffsets.length < text.length) byteOffsets.push(at);
    at += isSequence ? length : 1;
  }
  byteOffsets.push(bytes.length);
  return { text, byteOffsets };
}

function legacyCharacter(byte: number): string {
  return WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
}

function legacyByte(character: string): string {
  const index = WINDOWS_1252.indexOf(character);
  if (index >= 0) return String.fromCharCode(0x80 + index);
  if (character <= '\xff') return character;
  throw new Error(`the file's legacy encoding cannot hold "${character}"; save it as UTF-8`);
}

/** Works on strings of one character per byte. */
function editLegacy(bytes: Buffer, edits: readonly TextEdit[]): Buffer {
  const { text, byteOffsets } = decodeLegacy(bytes);
  const raw = bytes.toString('latin1');
  // Inserted text is mostly moved text, which must get back the very bytes that it had.
  const spellings = new Map<string, string>();
  for (const { 0: run, index } of text.matchAll(NON_ASCII_RUN)) {
    spellings.set(run, raw.slice(byteOffsets[index], byteOffsets[index + run.length]));
  }
  const spell = (run: string): string => spellings.get(run) ?? Array.from(run, legacyByte).join('');
  const byteEdits = edits.map((edit) => ({
    start: byteOffsets[edit.start],
    end: byteOffsets[edit.end],
    text: edit.text.replace(NON_ASCII_RUN, spell),
  }));
  return Buffer.from(applyEdits(raw, byteEdits), 'latin1');
}
