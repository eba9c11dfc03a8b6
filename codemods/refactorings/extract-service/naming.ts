// The new service's file, named as the project names its files, and how other files import it.
import path from 'node:path';
import { toPosix } from '../../../wiring/config/config-files';
import { EXTENSION } from '../../../wiring/link/resolver';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { camelCase } from '../../print/names';
import { Specifiers, relativeTo } from '../../print/specifiers';

const stemOf = (file: string): string => path.basename(file).replace(EXTENSION, '');
export const wordsOf = (name: string): string[] => name.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[^\p{Lu}_]+/gu) ?? [name];
const joined =
  (separator: string) =>
  (name: string): string =>
    wordsOf(name).join(separator).toLowerCase();

type Case = (name: string) => string;

/** Where the examples fit several, the first is taken. */
const CASES: Case[] = [joined('-'), (name) => name, camelCase, joined('_'), joined('.')];

export function servicePath(model: Model, owner: WiredClass, name: string): string {
  const services = model.classes().filter(({ marking, file }) => marking.managed && !model.isTest(file));
  const stem = stemFor(name, owner, services, caseOf(owner, services));
  return path.join(path.dirname(owner.file.path), stem + path.extname(owner.file.path));
}

/** The class itself decides, then its folder, then the project. */
function caseOf(owner: WiredClass, services: WiredClass[]): Case {
  // `OrderTotalsService` is in `order-totals-service.ts` or `order-totals.service.ts`.
  const fits = (spell: Case, { name, file }: WiredClass): boolean =>
    [name, wordsOf(name).slice(0, -1).join('')].some((each) => each && spell(each) === stemOf(file.path).split('.')[0]);
  const neighbours = services.filter(({ file }) => path.dirname(file.path) === path.dirname(owner.file.path));
  let best = CASES;
  for (const examples of [[owner], neighbours, services]) {
    if (best.length === 1) break;
    const counts = best.map((spell) => examples.filter((wired) => fits(spell, wired)).length);
    best = best.filter((_, index) => counts[index] === Math.max(...counts));
  }
  return best[0];
}

/** `service` for `orders.service.ts`. */
const suffixOf = ({ file }: WiredClass): string | undefined => stemOf(file.path).split('.').slice(1).at(-1);
const lastWordOf = (name: string): string => wordsOf(name).at(-1)!.toLowerCase();

function stemFor(name: string, owner: WiredClass, services: WiredClass[], spell: Case): string {
  const suffixes = services.map(suffixOf);
  const hasSuffix = suffixOf(owner) !== undefined;
  const last = lastWordOf(name);
  // Beside `orders-service.ts`, another `...Service` gets no suffix. `order-helper.ts` says nothing on that.
  const endsInSuffix = hasSuffix
    ? last === 'service' || suffixes.includes(last)
    : last !== lastWordOf(owner.name) && suffixes.includes(last);
  if (endsInSuffix && wordsOf(name).length > 1) return `${spell(name.slice(0, -last.length))}.${last}`;
  // `totals.service.ts` for `Totals`, also beside `orders.controller.ts`.
  const isDotFile = stemOf(owner.file.path).startsWith('.');
  return spell(name) + (hasSuffix && !isDotFile && suffixes.includes('service') ? '.service' : '');
}

/** How the file imports `neighbour` by its own name, as against through a barrel or a package's entry. */
function wayTo(model: Model, file: FileFacts, neighbour: FileFacts): string | undefined {
  const { own, others } = model.get(Specifiers).to(file, neighbour.path, true);
  return [...own, ...others].find((each) => stemOf(each) === stemOf(neighbour.path) && each.includes('/'));
}

/** Another package may reach only what the entry of this one exports. */
export function canImportBeside(model: Model, file: FileFacts, neighbour: FileFacts): boolean {
  const { packageOf, nxProjectOf } = model.project.config;
  const isNear = [packageOf, nxProjectOf].every((homeOf) => homeOf(file.path) === homeOf(neighbour.path));
  return (
    isNear || (wayTo(model, file, neighbour) !== undefined && packageOf(neighbour.path)?.manifest.exports === undefined)
  );
}

/** How `file` would import a new file that lies beside `neighbour`. */
export function specifierBeside(model: Model, file: FileFacts, neighbour: FileFacts, target: string): string {
  const [old, stem] = [stemOf(neighbour.path), stemOf(target)];
  const way = wayTo(model, file, neighbour);
  const extension =
    path.basename(way ?? '').slice(old.length) || (model.project.config.isEsModule(file.path) && !way ? '.js' : '');
  if (way) return `${path.posix.dirname(way)}/${stem}${extension}`.replace(/^\.\/\.\//, './');
  return relativeTo(file, toPosix(path.join(path.dirname(target), stem))) + extension;
}
