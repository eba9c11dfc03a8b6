// Named methods move to a new service in a file of its own, with what only they use.
import fs from 'node:fs';
import type { Model } from '../../../wiring/model/model';
import { usesName } from '../../../wiring/syntax/occurrences';
import { Draft } from '../../print/draft';
import { BadRequest } from '../../verdicts/bad-request';
import type { FileChange } from '../../verdicts/results';
import type { Refactoring } from '../refactoring';
import type { Extraction } from './extraction';
import { Extractions } from './judge';
import { servicePath } from './naming';
import { type Objection, isObjection, objection } from './objection';
import { readRequest } from './request';
import { Service } from './service';
import { settle } from './settle';
import { writeCallers } from './write-callers';
import { writeClass } from './write-class';
import { switchConsumer } from './write-consumers';
import { writeListings } from './write-listings';
import { serviceText } from './write-service';

export const extractService: Refactoring<'extract-service'> = {
  transforms: { 'extract-service': 'optional' },
  runsAlone: true,

  plan(model, options, draft) {
    const { inScope, rejected } = options;
    const { owner, members, into } = readRequest(model, options);
    const path = servicePath(model, owner, into);
    if (fs.existsSync(path))
      throw new BadRequest('--into: the file for the new service exists already; choose another name', path);
    const extractions = model.get(Extractions);
    const id = `extract ${owner.id}`;
    const subject = { file: owner.file, at: owner.facts.nameRange.start, class: owner.name, members, into };
    const error = rejected?.get(id);
    const judged = error === undefined ? extractions.judge(owner, members, inScope) : objection(undefined, error);
    if (isObjection(judged)) {
      const other = error === undefined ? extractions.alternativeTo(owner, members, inScope) : undefined;
      const works = other && !isObjection(writeExtraction(model, other, into));
      const alternative = works ? other.named.map(({ name }) => name) : undefined;
      return { extraction: { ...subject, objection: judged, alternative } };
    }
    const written = writeExtraction(model, judged, into);
    if (isObjection(written)) return { extraction: { ...subject, objection: written } };
    const { files, delegates } = written;
    draft.adopt(files);
    const done = {
      createdFile: path,
      alsoMoved: judged.moving
        .filter((part) => !judged.named.includes(part) && !part.point && !judged.staying.includes(part))
        .map(({ name }) => name),
      lostDependencies: judged.loses.map(({ name }) => name),
      delegates,
      consumers: [...new Set(judged.switched.map(({ point }) => point.owner.name))],
    };
    const regions = files.map(({ file, before }) => ({ file, start: 0, end: before.length }));
    return { extraction: { ...subject, done }, changes: [{ id, kind: 'extraction', regions }] };
  },
};

/** The whole change, tried on the edited project. The model's classes are all read anew afterwards. */
export function writeExtraction(
  model: Model,
  extraction: Extraction,
  into: string,
): { files: FileChange[]; delegates: string[] } | Objection {
  const service = new Service(extraction, into, servicePath(model, extraction.owner, into));
  const draft = new Draft(model);
  const { delegates, position, imported } = writeClass(draft.editorOf(extraction.owner.file), service);
  draft.create(service.path, serviceText(draft, service, imported));
  writeCallers(draft, service, position);
  for (const consumer of extraction.switched) switchConsumer(draft, service, consumer);
  writeListings(draft, service);
  const changes = draft.finish();
  const taken = changes.find(({ file, created }) => !created && usesName(model.project.facts(file)!, into));
  if (taken) throw new BadRequest(`--into: the name ${into} is in use already`, taken.file);
  const files = settle(model, service, changes);
  return isObjection(files) ? files : { files, delegates };
}
