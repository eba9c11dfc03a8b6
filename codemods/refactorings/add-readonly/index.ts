// `constructor(private mailer: Mailer)` becomes `constructor(private readonly mailer: Mailer)`.
import { holdersIn } from '../../../wiring/analysis/writes';
import { readonlyOffset } from '../../print/members';
import type { WiredClass } from '../../../wiring/model/classes';
import type { MemberFacts, ParameterFacts } from '../../../wiring/syntax/facts';
import { mayBeReadonly } from '../../constructor/readonly';
import type { Change } from '../../verdicts/results';
import type { Refactoring } from '../refactoring';

export const addReadonly: Refactoring<'add-readonly'> = {
  transforms: { 'add-readonly': 'default' },

  plan(model, { transforms, inScope, only, rejected }, draft) {
    if (!transforms.includes('add-readonly')) return {};
    const changes: Change[] = [];
    for (const owner of model.classes()) {
      const { file, facts, name } = owner;
      if (!inScope(file.path) || (only && !only.includes(name))) continue;
      for (const declaration of mutableHolders(owner, draft.decorated.has(owner))) {
        const id = `readonly ${owner.id}.${declaration.name}`;
        if (draft.rewritten.has(declaration) || rejected?.has(id)) continue;
        if (!mayBeReadonly(model, owner, declaration, (write) => draft.rewritten.has(write))) continue;
        draft.editorOf(file).insert(readonlyOffset(file, declaration), 'readonly ');
        changes.push({ id, kind: 'readonly', regions: [{ file: file.path, start: facts.start, end: facts.end }] });
      }
    }
    return { changes };
  },
};

/** The members of a class that hold a dependency and lack `readonly`. `gainsToken`: its bare parameters become injected. */
function mutableHolders(owner: WiredClass, gainsToken: boolean): (MemberFacts | ParameterFacts)[] {
  const { marking, parameters = [] } = owner;
  const takesTypes =
    gainsToken || (!marking.factory && (marking.managed === true || parameters.some(({ injected }) => injected)));
  const injected = parameters.filter(
    ({ injected: hasToken, request }) => !request.unmanaged && (hasToken || takesTypes),
  );
  return holdersIn(owner, injected)
    .map(({ declaration }) => declaration)
    .filter(({ isReadonly }) => !isReadonly);
}
