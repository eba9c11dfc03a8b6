// Migrating in steps, and what keeps a member apart from its own code.
import { expect, test } from 'vitest';
import { layOut, migrateSafely, migrates } from '../harness';

const FILES = {
  'core/base.ts': `
    @Injectable()
    export class Base {
      @Inject(Db) db!: Db;
    }`,
  'shop/orders.ts': `
    import { Base } from '../core/base';

    @Injectable()
    export class Orders extends Base {
      @Inject(Mailer) mailer!: Mailer;

      constructor(@Inject(Clock) public clock: Clock) {
        super();
      }
    }`,
};
const on = ['nest11', 'inversify6', 'typedi'];

migrates('--only converts a base, and mends the subclass without converting it', {
  on,
  files: FILES,
  options: { only: ['Base'] },
  converts: 'Base.db',
  keeps: { 'Orders.mailer': 'not-selected' },
  contains: ['super(db)', 'public clock'],
});

migrates('--only converts a subclass alone', {
  on,
  files: FILES,
  options: { only: ['Orders'] },
  converts: 'Orders.mailer',
  keeps: { 'Base.db': 'not-selected' },
});

migrates('paths keep a base whose subclass lies outside them', {
  on: 'nest11',
  files: FILES,
  options: { paths: ['core/'] },
  keeps: { 'Base.db': 'outside-paths' },
  check: ({ plan }) => expect(plan.members[0].cause.file).toMatch(/orders\.ts$/),
});

migrates('paths convert a subclass whose base lies outside them', {
  on: 'nest11',
  files: FILES,
  options: { paths: ['shop/'] },
  converts: 'Orders.mailer',
  check: ({ plan }) => expect(plan.files).toHaveLength(1),
});

test.for(on)('a subclass first and its base later ends with everything converted (%s)', async (container) => {
  const workspace = layOut({ container, files: FILES });
  await migrateSafely(workspace, { container, options: { only: ['Orders'] } });
  await migrateSafely(workspace, { container });
  expect(workspace.plan().members).toEqual([]);
});

migrates('--style assign serves a hierarchy', {
  on: [...on, 'loopback'],
  files: FILES,
  options: { style: 'assign' },
  converts: 'Base.db Orders.mailer',
  contains: ['readonly db: Db;', 'this.db = db;', 'this.mailer = mailer;'],
});

migrates('add-readonly alone moves nothing', {
  on: 'nest11',
  files: FILES,
  options: { transforms: ['add-readonly'] },
  keeps: { 'Base.db': 'not-selected', 'Orders.mailer': 'not-selected' },
  contains: ['@Inject(Db) readonly db!: Db;', 'public readonly clock'],
});

const reasonsOf = ({ members }) => Object.fromEntries(members.map(({ member, reason }) => [member, reason]));

test('a move that the compiler rejected is kept with the error, and the rest goes on', () => {
  const workspace = layOut({ container: 'nest11', files: FILES });
  const { id } = workspace.plan().members.find(({ member }) => member === 'db');
  const plan = workspace.plan({ rejected: new Map([[id, 'TS0000: No.']]) });
  expect(reasonsOf(plan)).toEqual({ db: 'verify-failed', mailer: undefined });
  expect(plan.members.find((member) => member.id === id).message).toContain('TS0000');
});

test('a file that does not parse keeps the members of the classes that it mentions', () => {
  const workspace = layOut({ container: 'nest11', files: { ...FILES, 'broken.ts': 'class Refunds extends Orders {' } });
  expect(reasonsOf(workspace.plan())).toEqual({ db: 'unreadable-file', mailer: 'unreadable-file' });
});

test('a base that is not installed keeps the members of a class without a constructor', () => {
  const source = `
    import { Widget } from 'not-installed';

    @Injectable()
    export class Editor extends Widget {
      @Inject(Db) db!: Db;
    }

    @Injectable()
    export class Viewer extends Widget {
      @Inject(Clock) clock!: Clock;

      constructor() {
        super();
      }
    }`;
  expect(reasonsOf(layOut({ container: 'nest11', source }).plan())).toEqual({
    db: 'unreadable-base',
    clock: undefined,
  });
});
