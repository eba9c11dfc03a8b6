// A dependency that nothing reads goes, from its class, from the subclasses that forward it, and from each call.
import { type Unread, unreadDependencies } from '../../../wiring/analysis/unread-dependencies';
import type { Model } from '../../../wiring/model/model';
import type { TextEdit } from '../../../wiring/source/text';
import { Draft } from '../../print/draft';
import { namesOf } from '../../verdicts/assumptions';
import { type Obstacle, blockerAmong, obstacle } from '../../verdicts/obstacle';
import type { Change } from '../../verdicts/results';
import type { Refactoring } from '../refactoring';
import { Constructors } from './constructors';
import { LoadTrial, mayChangeLoading } from './loading';
import { type Removal, removalOf } from './removal';
import { removedCode, writeRemovals } from './write';

const idOf = ({ point, name }: Unread): string => `remove ${point.owner.id}.${name}`;

export const removeUnusedDependency: Refactoring<'remove-unused-dependency'> = {
  transforms: { 'remove-unused-dependency': 'optional' },
  prepares: true,

  plan(model, { transforms, inScope, only, rejected, concurrent, assumeSafe = [] }, draft) {
    if (!transforms.includes('remove-unused-dependency')) return {};
    const removals = model
      .classes()
      .filter(({ file, name }) => inScope(file.path) && (only?.includes(name) ?? true))
      .flatMap((wired) => unreadDependencies(model, wired))
      .map((unread) => removalOf({ model, inScope }, unread));
    const blockerOf = ({ declarations: [{ point, name }], obstacles }: Removal): Obstacle | undefined =>
      blockerAmong(
        obstacles,
        namesOf(point.owner.name, name).some((each) => assumeSafe.includes(each)),
      );
    for (const removal of removals) {
      const error = rejected?.get(idOf(removal.declarations[0]));
      if (error !== undefined) removal.obstacles.unshift(obstacle(error));
      if (concurrent && mayChangeLoading(model, [removal]))
        removal.obstacles.push(
          obstacle('Its import may decide the order of loading. Use the di-migrate command, or --run-in-band.'),
        );
    }

    const open = removals.filter((each) => !blockerOf(each));
    const trial = new LoadTrial(model, open);
    const obstaclesTo = (all: Removal[], added: Removal[]): Obstacle[] =>
      [
        ...added.map(({ declarations }) => new Constructors(model, all).obstacleBelow(declarations[0].point.owner)),
        trial.obstacleTo(all),
      ].filter((each) => each !== undefined);
    const accepted: Removal[] = [];
    const overridden = new Set<string>();
    const keyOf = ({ message, cause }: Obstacle): string => `${message} ${cause?.file.path}`;
    // Removals bear on each other, so they are tried together, and halved until those at fault stand alone.
    const admit = (group: Removal[]): void => {
      const found = obstaclesTo([...accepted, ...group], group).filter((each) => !overridden.has(keyOf(each)));
      if (found.length === 0) return void accepted.push(...group);
      if (group.length > 1) return [group.slice(0, group.length >> 1), group.slice(group.length >> 1)].forEach(admit);
      group[0].obstacles.push(...found);
      if (blockerOf(group[0])) return;
      accepted.push(group[0]);
      for (const each of found) overridden.add(keyOf(each));
    };
    admit(open);
    writeRemovals(draft, accepted);

    return {
      removals: removals.map((removal) => {
        const [{ point, name, nameRange }] = removal.declarations;
        const blocker = blockerOf(removal);
        return { owner: point.owner, name, at: nameRange.start, blocker, assumed: blocker ? [] : removal.obstacles };
      }),
      changes: accepted.map(({ declarations, args }): Change => {
        const places = [...declarations.map(({ point }) => point.owner.facts), ...args.map(({ call }) => call)];
        const regions = places.map(({ file, start, end }) => ({ file: file.path, start, end }));
        return { id: idOf(declarations[0]), kind: 'removal', regions };
      }),
    };
  },
};

export type RemovalSuggestion =
  | { kind: 'local'; edits: () => TextEdit[] }
  /** It edits other files, or takes the command's trial of the order of loading. */
  | { kind: 'project' }
  | { kind: 'kept'; message: string };

export function suggestRemoval(model: Model, unread: Unread): RemovalSuggestion {
  const { owner } = unread.point;
  const removal = removalOf({ model, inScope: () => true }, unread);
  const blocker = blockerAmong(removal.obstacles) ?? new Constructors(model, [removal]).obstacleBelow(owner);
  if (blocker) return { kind: 'kept', message: blocker.message };
  if (removedCode(model, [removal]).some(({ file }) => file !== owner.file) || mayChangeLoading(model, [removal]))
    return { kind: 'project' };
  return {
    kind: 'local',
    edits() {
      const draft = new Draft(model);
      writeRemovals(draft, [removal]);
      return draft.finish()[0].edits;
    },
  };
}
