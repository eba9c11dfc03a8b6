import { scratch } from '../../wiring/source/scratch';

const NAMES = [...'ABCDEFG'];
const LIST = NAMES.join(', ');

/** A Nest project whose `ShopService` has this body, and the dependencies `a` to `g`. */
export function shop(body, { files = {}, asFields = false } = {}) {
  const members = NAMES.map((name) => `private readonly ${name.toLowerCase()}: ${name}`);
  const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true, target: 'ES2020' };
  return scratch({
    'package.json': JSON.stringify({ dependencies: { '@nestjs/common': '^11.0.0', '@nestjs/core': '^11.0.0' } }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'src/parts.ts': `import { Injectable } from '@nestjs/common';
${NAMES.map((name) => `@Injectable()\nexport class ${name} {}`).join('\n')}`,
    'src/shop.service.ts': `import { Get, Inject, Injectable } from '@nestjs/common';
import { ${LIST} } from './parts';

@Injectable()
export class ShopService {
  ${asFields ? members.map((each) => `@Inject() ${each};`).join('\n  ') : `constructor(${members.join(', ')}) {}`}
${body}
}
`,
    'src/shop.module.ts': `import { Module } from '@nestjs/common';
import { ${LIST} } from './parts';
import { ShopService } from './shop.service';

@Module({ providers: [ShopService, ${LIST}] })
export class ShopModule {}
`,
    ...files,
  });
}
