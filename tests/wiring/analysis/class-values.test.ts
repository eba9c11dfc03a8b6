import { migrates } from '../../harness';

const WIDGET = `
  @Injectable()
  export class Widget {
    @Inject(Clock) clock!: Clock;
    constructor(readonly size = 1) {}
  }`;

migrates('keeps the members of a class that the container hands out as a constructor', {
  on: 'inversify6',
  source: WIDGET,
  files: {
    'main.ts': `
      import { Container } from 'inversify';
      import { Widget } from './app';

      export function main() {
        const container = new Container();
        container.bind('kind').toConstructor(Widget);
        const Kind = container.get<any>('kind');
        return new Kind(7).size;
      }`,
  },
  prints: '7',
  keeps: { 'Widget.clock': 'manual-construction' },
});

migrates('keeps the members of a class that a collection holds as a constructor with no parameters', {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Job {
      @Inject(Clock) clock!: Clock;
    }

    export const jobs = new Map<string, new () => Job>();
    jobs.set('nightly', Job);`,
  keeps: { 'Job.clock': 'manual-construction' },
});

migrates('converts a class whose constructor type takes any further arguments', {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Command {
      @Inject(Clock) clock!: Clock;
      constructor(@Inject(Db) readonly db: Db) {}
    }

    export const kinds: (new (db: Db, ...rest: any[]) => object)[] = [Command];`,
  converts: 'Command.clock',
});

migrates('converts a class that an auto factory resolves', {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Panel {
      @Inject(Clock) clock!: Clock;
    }`,
  files: {
    'main.ts': `
      import { Container } from 'inversify';
      import { Panel } from './app';

      export function main() {
        const container = new Container({ autoBindInjectable: true });
        container.bind('factory').toAutoFactory(Panel);
        return container.get<() => Panel>('factory')();
      }`,
  },
  prints: 'clock: Clock#',
  converts: 'Panel.clock',
});

migrates("converts a class that is looked up in a function which only its variable's type ties to the container", {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Panel {
      @Inject(Clock) clock!: Clock;
    }`,
  files: {
    'main.ts': `
      import { Container, type interfaces } from 'inversify';
      import { Panel } from './app';

      const creator: interfaces.FactoryCreator<Panel> = ({ container }) => () => {
        const child = container.createChild();
        return child.get(Panel);
      };

      export function main() {
        const container = new Container({ autoBindInjectable: true });
        container.bind('factory').toFactory(creator);
        return container.get<() => Panel>('factory')();
      }`,
  },
  prints: 'clock: Clock#',
  converts: 'Panel.clock',
});
