// The only uses of a file's raw text outside the parser and the printers. What code means comes from facts or the tree.
import type { Range } from '../source/text';
import type { FileFacts } from './facts';

/** For choosing which files to look at. True also when the word is only in a comment, a string or a longer word. */
export function mayMention(file: Pick<FileFacts, 'text'>, word: string): boolean {
  return file.text.includes(word);
}

const IDENTIFIER_PART = /[\p{ID_Continue}$]/u;

/** Where a name first stands as a whole word, or -1. */
export function indexOfWord(text: string, word: string): number {
  for (let at = text.indexOf(word); at >= 0 && word; at = text.indexOf(word, at + 1))
    if (!IDENTIFIER_PART.test(text[at - 1] ?? '') && !IDENTIFIER_PART.test(text[at + word.length] ?? '')) return at;
  return -1;
}

/** Like `mayMention`, for a whole word, in the file or in a part of it. */
export function hasWord(file: Pick<FileFacts, 'text'>, word: string, range?: Range): boolean {
  return indexOfWord(file.text.slice(range?.start, range?.end), word) >= 0;
}

/** For choosing files: the name stands in quotes, or after a dot that does not follow `this`. */
export function mayReachInto({ text }: Pick<FileFacts, 'text'>, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const isKey = '.\'"`'.includes(text[at - 1]) && !IDENTIFIER_PART.test(text[at + name.length] ?? '');
    if (isKey && !text.endsWith('this.', at)) return true;
  }
  return false;
}

/** A piece of code on one line, for a message. */
export function quote(file: FileFacts, { start, end }: Range): string {
  return file.text.slice(start, end).replace(/\s+/g, ' ');
}
