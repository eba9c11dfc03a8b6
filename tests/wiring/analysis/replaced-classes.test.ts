// Class decorators that return something in the class's place.
import { migrates } from '../../harness';

const SUBCLASS = 'return class extends Target {};';
const FORWARDING = 'return class extends Target { constructor(...all: any[]) { super(...all); } };';
const FUNCTION = 'const made = function (...all: any[]) { return new Target(...all); };';

const decorator = (body) => `function Replace(Target: new (...all: any[]) => any): any { ${body} }`;

const orders = (body, decorators = '@Injectable() @Replace') => `
  ${decorator(body)}

  ${decorators}
  export class Orders {
    @Inject('url') url!: string;

    run() {
      return this.url;
    }
  }`;

const values = { url: "'db://orders'" };
const converts = (title, on, source) => migrates(title, { on, source, values, converts: 'Orders.url' });
const keeps = (title, on, source) => migrates(title, { on, source, values, keeps: { 'Orders.url': 'mixin' } });

const INHERITING = ['nest11', 'inversify6', 'inversify8', 'typedi', 'midway4', 'tsed'];

converts('moves a member where a decorator returns the class', ['nest11', 'loopback'], orders('return Target;'));
converts(
  'moves a member where a decorator adds to the class',
  'loopback',
  orders('return Object.assign(Target, { describe: () => Target.name });'),
);
converts('moves a member through a subclass with no constructor', [...INHERITING, 'loopback'], orders(SUBCLASS));
converts('moves a member through a forwarding subclass', INHERITING, orders(FORWARDING));

keeps('keeps a member where a forwarding subclass would hide the parameter', 'loopback', orders(FORWARDING));
keeps('keeps a member behind two subclasses', 'typedi', orders(SUBCLASS, '@Injectable() @Replace @Replace'));
keeps(
  'keeps a member where a subclass of the replaced class would lose it',
  'typedi',
  `${orders(SUBCLASS)}\n@Injectable() export class Archive extends Orders {}`,
);

keeps(
  'keeps a member whose assignment a returned proxy observes',
  'nest11',
  orders(`return class extends Target {
    constructor(...all: any[]) {
      super(...all);
      return new Proxy(this, { set: (real, key, value) => (console.log(key), Reflect.set(real, key, value)) });
    }
  };`),
);
keeps(
  'keeps a member where the subclass asks for members alone',
  'inversify8',
  orders(
    `@injectable() @injectFromBase({ extendConstructorArguments: false }) class Measured extends Target {}
    return Measured;`,
    '@Replace @Injectable()',
  ),
);

const STAND_INS = {
  'a function': `${FUNCTION} made.prototype = Target.prototype; return made;`,
  'a function with copied members': `${FUNCTION} return Object.assign(made, Target, { prototype: Target.prototype });`,
  'a proxy': 'return new Proxy(Target, { construct: (Real, all) => new Real(...all) });',
};

for (const [what, body] of Object.entries(STAND_INS))
  keeps(`keeps a member where a decorator returns ${what}`, ['inversify8', 'loopback', 'tsed'], orders(body));

migrates('keeps a lookup where a subclass would hide its token', {
  on: 'tsyringe',
  source: `
    ${decorator(SUBCLASS)}

    container.register('url', { useValue: 'db://orders' });

    @Injectable() @Replace
    export class Orders {
      run() {
        return container.resolve<string>('url');
      }
    }`,
  options: { transforms: ['lookup-to-constructor'] },
  keeps: { 'Orders.url': 'mixin' },
});

keeps(
  'keeps a member where a helper makes the subclass',
  'nest11',
  `const extend = (Base: new () => any) => class extends Base { constructor() { super(); } };
  ${orders('return extend(Target);')}`,
);
