import { maxDependencies } from '../../rules/max-dependencies';
import { inProject, testRule } from './tester';

const code = `import { Inject, Injectable } from '@nestjs/common';
@Injectable()
export class Orders {
  @Inject('a') a!: A;
  constructor(b: B) {}
}`;

testRule(maxDependencies, {
  valid: [{ name: 'within the limit', ...inProject('nest11', code) }],
  invalid: [
    {
      name: 'fields and parameters',
      ...inProject('nest11', code),
      options: [{ max: 1 }],
      errors: [{ messageId: 'tooMany', line: 3, column: 14 }],
    },
  ],
});
