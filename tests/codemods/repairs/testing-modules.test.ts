import { leaves, repairs, service } from './repairs';

const CLASSES = {
  Prices: service(),
  Post: service("@Inject('URL') readonly url: string"),
  Basket: service('readonly prices: Prices, readonly post: Post'),
};

const spec = ({ before = '', providers = 'Basket', steps = '' }) => ({
  withHelpers: true,
  classes: CLASSES,
  files: {
    'main.ts': "import 'reflect-metadata';\nexport { main } from './basket.spec';",
    'basket.spec.ts': `import { Test } from '@nestjs/testing';
import { Basket } from './basket';
${(before + steps).includes('(Post)') || before.includes(': Post') ? "import { Post } from './post';" : ''}
export async function main() {
  ${before}
  await Test.createTestingModule({ providers: [${providers}] })${steps}.compile();
}`,
  },
});
const does = ['Prices', 'Post'].map((name) => `Add ${name} to the providers of the testing module.`);

repairs('gives a test its double, and a service that needs nothing', {
  ...spec({ before: 'const mockPost = {};\n  console.log(mockPost);' }),
  does,
  contains: { 'basket.spec.ts': '[Basket, Prices, { provide: Post, useValue: mockPost }]' },
});

repairs('turns an override of what is not there into a provider', {
  ...spec({ steps: ".overrideProvider(Post).useValue({ url: '' })" }),
  does,
  contains: { 'basket.spec.ts': "{ provide: Post, useValue: { url: '' } }" },
  lacks: { 'basket.spec.ts': 'overrideProvider' },
});

repairs("copies the double of the file's other testing module", {
  ...spec({ before: 'await Test.createTestingModule({ providers: [{ provide: Post, useValue: {} }] }).compile();' }),
  does,
  contains: { 'basket.spec.ts': '[Basket, Prices, { provide: Post, useValue: {} }]' },
});

leaves('a test that would still lack a provider', spec({}));
leaves('a double that is out of scope', spec({ before: '{ const mockPost = {}; console.log(mockPost); }' }));
leaves(
  'a provider whose names are out of scope',
  spec({
    before:
      '{ const url = {}; await Test.createTestingModule({ providers: [{ provide: Post, useValue: url }] }).compile(); }',
  }),
);
leaves('a double that has no value yet', spec({ before: 'let mockPost;\n  console.log(mockPost);' }));
