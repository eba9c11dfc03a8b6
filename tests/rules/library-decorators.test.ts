import { noIneffectiveInjection } from '../../rules/no-ineffective-injection';
import { invalid } from './cases';
import { testRule } from './tester';

const files = {
  'node_modules/kit/package.json': '{ "name": "kit", "main": "index.js", "types": "index.d.ts" }',
  'node_modules/kit/index.d.ts': 'export declare class Base { db: object; }',
  'node_modules/kit/index.js': `const inversify_1 = require('inversify');
    let Base = class Base {};
    __decorate([(0, inversify_1.inject)('db')], Base.prototype, 'db', void 0);
    exports.Base = Base = __decorate([(0, inversify_1.injectable)()], Base);`,
};

testRule(noIneffectiveInjection, {
  valid: [],
  invalid: [
    invalid(
      "a compiled base's decorator, as its author wrote it",
      'inversify60',
      "import { inject, injectable } from 'inversify'; import { Base } from 'kit'; @injectable() class Shop extends Base { @inject('store') «db»: object; }",
      [
        {
          messageId: 'baseTokenWins',
          data: { container: 'Inversify', name: 'db', base: 'Base', leaked: "@inject('db')" },
        },
      ],
      { files },
    ),
  ],
});
