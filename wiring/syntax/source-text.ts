// The only uses of a file's raw text outside the parser and the printers. What code means comes from facts or the tree.
import type { Range } from '../source/text';
import type { FileFacts } from './facts';

/** For choosing which files to look at. True also when the word is only in a comment, a string or a longer word. */
export function mayMention(file: Pick<FileFacts, 'text'>, word: string): boolean {
  return file.text.includes(word);
}

/** A piece of code on one line, for a message. */
export function quote(file: FileFacts, { start, end }: Range): string {
  return file.text.slice(start, end).replace(/\s+/g, ' ');
}
