// The new service's file, named as the project names its files, and how other files import it.
import path from 'node:path';
import { EXTENSION } from '../../../wiring/link/resolver';
import { toPosix } from '../../../wiring/config/config-files';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { camelCase } from '../../print/names';
import { Specifiers } from '../../print/specifiers';

const stemOf = (file: string): string => path.basename(file).replace(EXTENSION, '');
export const wordsOf = (name: string): string[] => name.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[^\p{Lu}_]+/gu) ?? [name];
const joined =
  (separator: string) =>
  (name: string): string =>
    wordsOf(name).join(separator).toLowerCase();

/** Where the examples fit several, the first is taken. */
const CASES: ((name: string) => string)[] = [joined('-'), (name) => name, camelCase, joined('_'), joined('.')];

export function servicePath(model: Model, owner: WiredClass, name: string): string {
  const folder = path.dirname(owner.file.path);
  const services = model.classes().filter(({ marking, file }) => marking.managed && !model.isTest(file));
  const [ownStem, ...ownSuffixes] = stemOf(owner.file.path).split('.');
  const fits = (spell: (name: string) => string, wired: WiredClass): boolean =>
    [wired.name, wordsOf(wired.name).slice(0, -1).join('')].some(
      (each) => each && spell(each) === stemOf(wired.file.path).split('.')[0],
    );
  const circles = [[owner], services.filter(({ file }) => path.dirname(file.path) === folder), services];
  // The class itself decides, then its folder, then the project.
  const [spell] = circles.reduce((left, examples) => {
    if (left.length === 1) return left;
    const counts = left.map((each) => examples.filter((wired) => fits(each, wired)).length);
    return left.filter((_, index) => counts[index] === Math.max(...counts));
  }, CASES);
  // `orders.service.ts`, also beside `orders.controller.ts`.
  const last = wordsOf(name).at(-1)!.toLowerCase();
  const suffixes = services.flatMap(({ file }) => stemOf(file.path).split('.').slice(1).slice(-1));
  const isService =
    ownSuffixes.length > 0 &&
    ownStem !== '' &&
    (suffixes.includes('service') || ownSuffixes.at(-1) !== wordsOf(owner.name).at(-1)!.toLowerCase());
  // A class such as `order-helper.ts` says nothing on how the files of services end.
  const isSuffixed =
    ownSuffixes.length > 0 || (last !== wordsOf(owner.name).at(-1)!.toLowerCase() && suffixes.includes(last));
  const stem =
    isSuffixed && wordsOf(name).length > 1 && (last === 'service' || suffixes.includes(last))
      ? `${spell(name.slice(0, -last.length))}.${last}`
      : spell(name) + (isService && suffixes.includes('service') ? '.service' : '');
  return path.join(folder, stem + path.extname(owner.file.path));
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
  const relative = path.posix.relative(
    toPosix(path.dirname(file.path)),
    toPosix(path.join(path.dirname(target), stem)),
  );
  return relative.replace(/^(?!\.\.\/)/, './') + extension;
}
