const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** Whether it can follow a dot. */
export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

export function isVariableName(name: string): boolean {
  return isIdentifier(name) && !RESERVED.has(name);
}

export function camelCase(text: string): string {
  const [first = '', ...others] = text
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
  const name =
    first.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll})|^./u, (head) => head.toLowerCase()) + others.map(capitalized).join('');
  return isIdentifier(name) ? name : 'dependency';
}

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

/** The first that is free of `name`, `prefixName`, `prefixName2` and so on. */
export function freeName(name: string, prefix: string, isFree: (name: string) => boolean): string {
  let free = name;
  for (let count = 1; !isFree(free); count++) free = `${prefix}${capitalized(name)}${count > 1 ? count : ''}`;
  return free;
}
