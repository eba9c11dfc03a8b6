import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, encodeEdited } from '../../../wiring/source/encoding';
import { readText } from '../../../wiring/source/read';
import { scratch } from './scratch';

const bytesOf = (text: string): Buffer => Buffer.from(text, 'latin1');

const SAVED_AS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => bytesOf(text.replaceAll('€', '\x80')),
};

describe.each(Object.entries(SAVED_AS))('%s', (_, save) => {
  const text = '// café €\r\nclass Größe {}\n';

  test('is read as the same text', () => {
    expect(readText(path.join(scratch({ 'a.ts': save(text) }), 'a.ts'))).toBe(text);
  });

  test('is edited in its own encoding', () => {
    const at = text.indexOf('}');
    const edited = encodeEdited(save(text), [{ start: at, end: at, text: 'señal = "€"' }]);
    expect(edited).toEqual(save('// café €\r\nclass Größe {señal = "€"}\n'));
  });
});

test('a stray legacy byte leaves the UTF-8 around it readable', () => {
  const bytes = Buffer.concat([bytesOf('// \xa9\n'), Buffer.from('class Größe {} // 😀')]);
  expect(decode(bytes)).toBe('// ©\nclass Größe {} // 😀');
});

test('a comment that moves keeps its bytes, whatever they are', () => {
  const word = fc.array(fc.integer({ min: 0x80, max: 0xff }), { minLength: 3 }).map((codes) => Buffer.from(codes));
  const property = fc.property(word, word, (moved, other) => {
    const bytes = Buffer.concat([bytesOf('/*'), moved, bytesOf('*/a;//'), other]);
    const text = decode(bytes);
    const end = text.indexOf('a;');
    const edits = [
      { start: 0, end, text: '' },
      { start: end + 1, end: end + 1, text: text.slice(0, end) },
    ];
    expect(encodeEdited(bytes, edits)).toEqual(Buffer.concat([bytesOf('a/*'), moved, bytesOf('*/;//'), other]));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('no edit gives back any bytes unchanged', () => {
  const marks = fc.constantFrom('', '\xef\xbb\xbf', '\xff\xfe', '\xfe\xff');
  const property = fc.property(marks, fc.uint8Array({ min: 1, maxLength: 40 }), (mark, body) => {
    const bytes = Buffer.concat([bytesOf(mark), body]);
    expect(encodeEdited(bytes, [])).toEqual(bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('text that a legacy file cannot hold is refused', () => {
  expect(() => encodeEdited(bytesOf('// \xe9'), [{ start: 0, end: 0, text: '名' }])).toThrow('cannot hold "名"');
});

test('what cannot be read is refused with its cause', () => {
  const folder = scratch({
    'video.ts': bytesOf('G@\x11\x10\0B\xf0%'),
    'wide.ts': bytesOf('\xff\xfe\0\0'),
    'empty.ts': '',
  });
  expect(() => readText(path.join(folder, 'video.ts'))).toThrow('binary data');
  expect(() => readText(path.join(folder, 'wide.ts'))).toThrow('UTF-32');
  expect(() => readText(path.join(folder, 'gone.ts'))).toThrow('no such file');
  expect(() => readText(folder)).toThrow('it is a folder');
  expect(readText(path.join(folder, 'empty.ts'))).toBe('');
});
