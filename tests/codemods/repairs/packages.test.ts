import { expect, test } from 'vitest';
import { fix, leaves, leftIn, module, programOf, repairs, service } from './repairs';

const from = (name, names) => `import { ${names} } from '${name}';\n`;
const JWT = from('@nestjs/jwt', 'JwtModule');
const SESSIONS = from('@nestjs/jwt', 'JwtService') + service('readonly jwt: JwtService');

repairs("imports a package's module that needs no options", {
  withPackages: true,
  classes: {
    Forecasts: from('@nestjs/axios', 'HttpService') + service('readonly http: HttpService'),
    App: module('{ providers: [Forecasts] }'),
  },
  does: 'Add HttpModule to the imports of App.',
  contains: { 'app.ts': "import { HttpModule } from '@nestjs/axios';\nimport { Module } from '@nestjs/common';" },
});

repairs('shares one that has options, through the module that gave them', {
  withPackages: true,
  classes: {
    Sessions: SESSIONS,
    AuthModule: JWT + module("{ imports: [JwtModule.register({ secret: 'example' })] }"),
    App: module('{ imports: [AuthModule], providers: [Sessions] }'),
  },
  does: 'Add JwtModule to the exports of AuthModule.',
});

leaves('one whose options only the user knows', {
  withPackages: true,
  classes: { Sessions: SESSIONS, App: module('{ providers: [Sessions] }') },
});

repairs('gives async options the import that they lack', {
  withPackages: true,
  classes: {
    Keys: service(),
    KeysModule: module('{ providers: [Keys], exports: [Keys] }'),
    App: JWT + module('{ imports: [KeysModule, JwtModule.registerAsync({ inject: [Keys], useFactory: () => ({}) })] }'),
  },
  does: 'Add KeysModule to the imports of JwtModule.registerAsync().',
  contains: { 'app.ts': 'registerAsync({\n  imports: [KeysModule],\n  inject' },
});

const ENTITY = `${from('typeorm', 'Entity, PrimaryColumn')}@Entity()\nclass _ { @PrimaryColumn() id!: number; }`;

repairs('starts a list of entities, and adds to it', {
  withPackages: true,
  classes: {
    Room: ENTITY,
    Guest: ENTITY,
    Bookings:
      from('@nestjs/typeorm', 'InjectRepository') +
      service('@InjectRepository(Room) rooms: object, @InjectRepository(Guest) guests: object'),
    BookingsModule: module('{ providers: [Bookings] }'),
    App:
      from('@nestjs/typeorm', 'TypeOrmModule') +
      module("{ imports: [TypeOrmModule.forRoot({ type: 'sqljs', autoLoadEntities: true }), BookingsModule] }"),
  },
  does: ['Room', 'Guest'].map((name) => `Add ${name} to TypeOrmModule.forFeature() in BookingsModule.`),
  contains: { 'bookings-module.ts': 'imports: [TypeOrmModule.forFeature([Room, Guest])]' },
});

repairs('lists a model with its schema', {
  withPackages: true,
  classes: {
    Cat: `${from('@nestjs/mongoose', 'Schema, SchemaFactory')}@Schema()\nclass _ {}\nexport const CatSchema = SchemaFactory.createForClass(Cat);`,
    Cats: from('@nestjs/mongoose', 'InjectModel') + service('@InjectModel(Cat.name) cats: object'),
    // A connection that is never opened.
    Database: `${from('mongoose', 'createConnection')}@Global()\n${module(
      "{ providers: [{ provide: 'DatabaseConnection', useFactory: () => createConnection() }], exports: ['DatabaseConnection'] }",
    )}`,
    App: module('{ imports: [Database], providers: [Cats] }'),
  },
  does: 'Add Cat to MongooseModule.forFeature() in App.',
  contains: { 'app.ts': 'MongooseModule.forFeature([{ name: Cat.name, schema: CatSchema }])' },
});

const BULL = from('@nestjs/bullmq', 'BullModule');
const queued = (imports) => ({
  withPackages: true,
  classes: {
    Names: "export enum Names { Mail = 'mail' }",
    Letters: from('@nestjs/bullmq', 'InjectQueue') + service('@InjectQueue(Names.Mail) queue: object'),
    QueuesModule: BULL + module(`{ imports: [${imports}], exports: [BullModule] }`),
    App: module('{ imports: [QueuesModule], providers: [Letters] }'),
  },
});

// A queue connects to a server when it is built, so this is not started.
test.for([
  ['imports none', ''],
  ['has all the others', "BullModule.registerQueue({ name: 'a' }), BullModule.registerQueue({ name: 'b' })"],
])('registers a queue by its constant, in the module that exports queues and %s', async ([, imports]) => {
  const result = await fix(programOf(queued(imports)));
  expect(leftIn(result)).toEqual([]);
  expect(result.repairs.files).toMatchObject([
    { file: 'queues-module.ts', after: expect.stringContaining('BullModule.registerQueue({ name: Names.Mail })') },
  ]);
});

repairs("imports a package's module where it is exported", {
  withPackages: true,
  classes: {
    Forecasts: from('@nestjs/axios', 'HttpService') + service('readonly http: HttpService'),
    SharedModule: from('@nestjs/axios', 'HttpModule') + module('{ exports: [HttpModule] }'),
    App: module('{ imports: [SharedModule], providers: [Forecasts] }'),
  },
  does: 'Add HttpModule to the imports of SharedModule.',
});

repairs('adds an entity to the module around it, which passes its repositories on', {
  withPackages: true,
  classes: {
    Bookings: `${from('@nestjs/typeorm', 'InjectRepository')}${from('./rooms/room', 'Room')}${service('@InjectRepository(Room) rooms: object')}`,
    App:
      from('@nestjs/typeorm', 'TypeOrmModule') +
      from('./bookings/module', 'BookingsModule') +
      module("{ imports: [TypeOrmModule.forRoot({ type: 'sqljs', autoLoadEntities: true }), BookingsModule] }"),
  },
  files: {
    'rooms/room.ts': ENTITY.replace('class _', 'export class Room'),
    'rooms/module.ts': `${from('@nestjs/typeorm', 'TypeOrmModule')}@Module({ imports: [TypeOrmModule.forFeature([])], exports: [TypeOrmModule] })\nexport class RoomsModule {}`,
    'bookings/module.ts': `${from('../bookings', 'Bookings')}${from('../rooms/module', 'RoomsModule')}@Module({ imports: [RoomsModule], providers: [Bookings] })\nexport class BookingsModule {}`,
  },
  does: 'Add Room to TypeOrmModule.forFeature() in RoomsModule.',
});
