// Checks the names that an extraction is asked for.
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { nearMiss } from '../../../wiring/util/spelling';
import { isVariableName } from '../../print/names';
import { BadRequest } from '../../verdicts/bad-request';
import { findClass } from '../../verdicts/class-names';
import type { PlanOptions } from '../../verdicts/results';
import { Parts } from './parts';

export interface ExtractionRequest {
  owner: WiredClass;
  members: string[];
  into: string;
}

export function readRequest(model: Model, { only = [], members = [], into, inScope }: PlanOptions): ExtractionRequest {
  if (only.length !== 1 || members.length === 0 || into === undefined)
    throw new BadRequest(
      'extract-service takes one class, its methods and a new name: --only Orders --members total,tax --into OrderTotals',
    );
  const owner = findClass(model, only[0], '--only', inScope);
  const parts = model.get(Parts).of(owner);
  const methods = parts.filter(({ kind }) => kind === 'method').map(({ name }) => name);
  const unknown = members.find((name) => !methods.includes(name));
  if (unknown !== undefined) {
    const meant = nearMiss(unknown, methods);
    const isField = parts.some(({ name }) => name === unknown);
    const hint = isField
      ? '; name the methods that use it, and it goes along'
      : meant
        ? `; did you mean ${meant}?`
        : '';
    throw new BadRequest(`--members: ${owner.name} has no method ${unknown}${hint}`);
  }
  if (!isVariableName(into)) throw new BadRequest(`--into: ${into} cannot be the name of a class`);
  const { packageOf } = model.project.config;
  const namesake = model
    .classes()
    .find(({ name, file }) => name === into && packageOf(file.path) === packageOf(owner.file.path));
  if (namesake) throw new BadRequest(`--into: there is a class ${into} already`, namesake.file.path);
  return { owner, members: [...new Set(members)], into };
}
