// An extraction as advice: a name for the new service, and the command that makes it.
import fs from 'node:fs';
import { ClassReferences } from '../../wiring/analysis/class-references';
import type { Model } from '../../wiring/model/model';
import { usesName } from '../../wiring/syntax/occurrences';
import { isVariableName } from '../print/names';
import type { Extraction } from '../refactorings/extract-service/extraction';
import { servicePath, wordsOf } from '../refactorings/extract-service/naming';
import { commandNameOf } from '../verdicts/class-names';
import type { Proposal } from '../verdicts/results';

export type { Proposal };

/** Words of a method's name that say what it does, and not what it is about. */
const FILLERS = new Set(
  `add all an and any apply as at build by can check count create current delete do ensure execute fetch find for from get
  handle has if in init internal is list load make many new of on one or process remove run save set should the to try
  update with without id ids async data info since next service repo repository`.split(/\s+/),
);
/** The last word of a class's name, where it gives the kind of class. */
const ROLES = new Set(
  'Service Controller Component Resolver Gateway Manager Handler Helper Provider Contribution Impl'.split(' '),
);

/** `taken` holds the names of other proposals that may be followed along with this one. */
export function proposalOf(model: Model, extraction: Extraction, taken: ReadonlySet<string> = new Set()): Proposal {
  const { owner, named, loses } = extraction;
  const members = named.map(({ name }) => name);
  const into = freeName(model, extraction, taken);
  const words = ['--only', commandNameOf(model, owner), '--members', members.join(','), '--into', into];
  return {
    class: owner.name,
    members,
    into,
    command: `npx di-migrate --transform extract-service ${words.map(shellWord).join(' ')}`,
    loses: loses.map(({ name }) => name),
  };
}

/** `items$` and `#total` mean something to a shell. */
function shellWord(word: string): string {
  return /^[\p{L}\p{N}_.,:/@+-]+$/u.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function freeName(model: Model, extraction: Extraction, taken: ReadonlySet<string>): string {
  const { owner, listings } = extraction;
  const namings = model.get(ClassReferences).to(owner.facts.binding!);
  const edited = [...new Set([owner, ...listings, ...namings].map(({ file }) => file))];
  const classes = model.classes();
  const isFree = (name: string): boolean =>
    isVariableName(name) &&
    !taken.has(name) &&
    !classes.some((each) => each.name === name) &&
    !edited.some((file) => usesName(file, name)) &&
    !fs.existsSync(servicePath(model, owner, name));
  const own = wordsOf(owner.name);
  const stem = (own.length > 1 && ROLES.has(own.at(-1)!) ? own.slice(0, -1) : own).join('');
  const services = classes.filter(({ marking }) => marking.managed);
  const isUsual = services.filter(({ name }) => name.endsWith('Service')).length * 8 >= services.length;
  const suffix = own.at(-1) === 'Service' || isUsual ? 'Service' : '';
  const topics = topicsOf(extraction);
  const found = topics.map((topic) => stem + topic + suffix).find(isFree);
  for (let count = 2; found === undefined; count++) {
    const numbered = `${stem}${topics[0]}${count}${suffix}`;
    if (isFree(numbered)) return numbered;
  }
  return found;
}

/** What the methods are about, best first: `Invoice` for `sendInvoice` and `getInvoices`. */
function topicsOf({ owner, named, loses }: Extraction): string[] {
  const keyOf = (word: string): string => word.toLowerCase().replace(/(?<![su]|i)s$/, '');
  const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);
  const split = (name: string): string[] =>
    wordsOf(name.replace(/[^\p{L}\p{N}]/gu, '_')).filter((word) => /^\p{L}/u.test(word));
  const own = new Set(wordsOf(owner.name).map(keyOf));
  const isTelling = (word: string): boolean => !FILLERS.has(word.toLowerCase()) && !own.has(keyOf(word));
  const scores = new Map<string, { topic: string; score: number }>();
  const count = (words: string[], score: number): void => {
    if (!words.every(isTelling)) return;
    const key = words.map(keyOf).join(' ');
    const known = scores.get(key) ?? { topic: words.map(capitalized).join(''), score: 0 };
    scores.set(key, { ...known, score: known.score + score });
  };
  for (const words of named.map(({ name }) => split(name))) {
    for (const [index, word] of words.entries()) {
      // The first word is mostly a verb. Two words that always come together say more than either.
      count([word], index === 0 ? 0.6 : 1);
      if (index > 1) count([words[index - 1], word], 1.2);
    }
  }
  for (const word of loses.flatMap(({ name }) => split(name))) count([word], 0.3);
  const ranked = [...scores.values()].sort((a, b) => b.score - a.score).map(({ topic }) => topic);
  const onlyReads = named.every(({ name }) => /^(get|find|fetch|load|list)$/.test(split(name)[0] ?? ''));
  return [
    ...ranked.slice(0, 4),
    ...(onlyReads ? ['Lookup'] : []),
    split(named[0].name).map(capitalized).join('') || 'Part',
  ];
}
