// How a command names one class: `Orders`, or `src/shop/orders.ts:Orders` among namesakes.
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { slashedRelative } from '../../wiring/source/paths';
import { nearMiss } from '../../wiring/util/spelling';
import { BadRequest } from './bad-request';

class ClassNames {
  readonly named: (name: string) => WiredClass[];

  constructor(model: Model) {
    this.named = model.project.indexByName(({ classes }) => classes.map(model.classOf));
  }
}

function namesakesOf(model: Model, name: string): WiredClass[] {
  const all = model
    .get(ClassNames)
    .named(name)
    .filter((each) => model.project.isWritable(each.file.path));
  const inProduction = all.filter(({ file }) => !model.isTest(file));
  return inProduction.length > 0 ? inProduction : all;
}

const pathOf = ({ project }: Model, { file }: WiredClass): string => slashedRelative(project.root, file.path);

/** The shortest name that `findClass` takes for it. */
export function commandNameOf(model: Model, wired: WiredClass): string {
  return namesakesOf(model, wired.name).every((each) => each === wired)
    ? wired.name
    : `${pathOf(model, wired)}:${wired.name}`;
}

/** The path may be any end of the file's. `flag` starts the error's message. */
export function findClass(model: Model, given: string, flag: string, inScope?: (file: string) => boolean): WiredClass {
  const colon = given.lastIndexOf(':');
  const [place, name] = [
    given.slice(0, Math.max(colon, 0)).replaceAll('\\', '/').replace(/^\.\//, ''),
    given.slice(colon + 1),
  ];
  const named = place ? model.classes().filter((each) => each.name === name) : namesakesOf(model, name);
  if (named.length === 0) {
    const meant = nearMiss(name, new Set(model.classes().map((each) => each.name)));
    throw new BadRequest(`${flag}: the project has no class ${name}${meant ? `; did you mean ${meant}?` : ''}`);
  }
  const exact = named.filter((each) => pathOf(model, each) === place);
  const placed =
    exact.length > 0 ? exact : named.filter((each) => `/${pathOf(model, each)}`.endsWith(place && `/${place}`));
  const found = placed.length > 1 && inScope ? placed.filter(({ file }) => inScope(file.path)) : placed;
  if (found.length === 1) return found[0];
  const choices = named.map((each) => `${pathOf(model, each)}:${name}`).join(', ');
  throw new BadRequest(
    `${flag}: ${placed.length === 0 ? `${place} has no class ${name}` : `several classes are called ${name}`}; write one of ${choices}`,
  );
}
