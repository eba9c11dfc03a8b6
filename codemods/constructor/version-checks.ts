// What the container's version has against a constructor that is otherwise right.
import path from 'node:path';
import type { Container } from '../../wiring/containers/description';
import type { Argument, ClassShape } from '../../wiring/containers/shapes';
import type { Model } from '../../wiring/model/model';
import { blocked } from '../verdicts/blocker';
import type { Failure } from './failures';
import { type Signature, newMoves } from './slots';

export function versionFailure(model: Model, container: Container, signature: Signature): Failure | undefined {
  return typesFailure(model, container, signature) ?? neighbourFailure(model, container, signature);
}

/** From TypeScript 5 on, a decorator typed `(target, key: string, index)` is an error on a constructor's parameter. */
function typesFailure(model: Model, container: Container, { owner, kind, slots }: Signature): Failure | undefined {
  if (!container.parameterDiffers.includes('strict-types') || kind === 'inherited') return undefined;
  const { packages, tsconfigs } = model.project.config;
  const major = packages.versionOf(path.dirname(owner.file.path), 'typescript')?.major;
  if ((major !== undefined && major < 5) || !tsconfigs.forFile(owner.file.path).strictNullChecks) return undefined;
  const decorated = slots.filter(
    ({ role, decorators, repair }) => repair || (role !== 'written' && decorators?.length),
  );
  if (decorated.length === 0) return undefined;
  const compiler = major === undefined ? 'TypeScript 5 or later' : `TypeScript ${major}`;
  const moves = newMoves(decorated);
  return {
    ...blocked(
      'toolchain',
      `Under ${compiler} with strictNullChecks, the decorators of this version of ${container.label} do not compile on a constructor parameter (TS1239). Upgrade ${container.spelling.module}.`,
    ),
    moves: moves.length > 0 ? moves : undefined,
  };
}

/** A version that is not described may follow any of its neighbours, so they must agree before and after the move. */
function neighbourFailure(model: Model, container: Container, { owner, shape }: Signature): Failure | undefined {
  const agrees = (neighbour: Container, each: ClassShape): boolean =>
    neighbour.forms.parameter === 'works' && areSame(container.argumentsFor(each), neighbour.argumentsFor(each));
  const isDisputed = container.standsIn?.neighbours.some(
    (neighbour) => !agrees(neighbour, shape) || !agrees(neighbour, model.hierarchy.shapeOf(owner)),
  );
  if (!isDisputed) return undefined;
  return blocked(
    owner.facts.base ? 'inheritance' : 'constructor-shape',
    `This version of ${container.label} is not a supported one, and the nearest that are differ in what they pass to ${owner.name}.`,
    owner.file,
    owner.facts.nameRange,
  );
}

function areSame(first: Argument[] | undefined, second: Argument[] | undefined): boolean {
  if (!first || !second) return first === second;
  const isSame = (a: Argument, b: Argument): boolean =>
    typeof a === 'string' || typeof b === 'string'
      ? a === b
      : a.from === b.from && a.byType === b.byType && a.optional === b.optional;
  return first.length === second.length && first.every((argument, index) => isSame(argument, second[index]));
}
