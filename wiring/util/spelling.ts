function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** The candidate that `word` is most likely a misspelling of. */
export function nearMiss(word: string, candidates: Iterable<string>, maxEdits = 3): string | undefined {
  let best: string | undefined;
  let limit = Math.min(maxEdits, Math.ceil(word.length / 3));
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > limit) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
  }
  return best;
}

/** Matches the strings that these parts may make, where an undefined part is any text. */
export function patternOf(parts: (string | undefined)[]): RegExp {
  return new RegExp(`^${parts.map((part) => part?.replace(/\W/g, '\\$&') ?? '.*').join('')}$`, 's');
}
