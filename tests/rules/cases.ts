// A short way to write RuleTester cases: findings are marked «like this», and the container's imports are implied.
import type { InvalidTestCase, ValidTestCase } from '@typescript-eslint/rule-tester';
import type { OptionValues } from '../../rules/rule';
import { positionsIn } from '../../wiring/source/text';
import { type ContainerName, type Layout, inProject } from './projects';

const IMPORTS: Record<string, string> = {
  nest: "import { Inject, Injectable, Module, Optional, Scope } from '@nestjs/common';\nimport { ModuleRef } from '@nestjs/core';",
  inversify:
    "import { Container, decorate, inject, injectable, injectFromBase, multiInject, named, optional, tagged, unmanaged } from 'inversify';",
  typedi: "import { Container, Inject, Service } from 'typedi';",
  tsyringe: "import { autoInjectable, container, inject, injectable, injectAll } from 'tsyringe';",
  loopback: "import { Context, config, inject, injectable } from '@loopback/core';",
  midway: "import { Config, Configuration, Inject, Provide, getCurrentApplicationContext } from '@midwayjs/core';",
  tsed: "import { Inject, Injectable, inject, injector } from '@tsed/di';",
  angular: "import { Inject, Injectable, Injector, Optional, inject, runInInjectionContext } from '@angular/core';",
};

type Replacement = [before: string, after: string];
type Options = [OptionValues?];

export interface Expected<Id extends string> {
  messageId: Id;
  data?: Record<string, string | number>;
  /** The one suggestion: its message id, then what it changes. */
  suggests?: [Id, ...Replacement[]];
}

interface Extras extends Layout {
  options?: OptionValues;
  fixes?: Replacement[];
}

/** Code that begins with an import of its own gets none added. */
export function withImports(container: ContainerName, code: string): string {
  return code.startsWith('import') ? code : `${IMPORTS[container.replace(/\d+$/, '')]}\n${code}`;
}

export function valid(
  name: string,
  container: ContainerName,
  code: string,
  { options, ...layout }: Extras = {},
): ValidTestCase<Options> {
  return {
    name: `${container}: ${name}`,
    ...inProject(container, withImports(container, code), layout),
    ...(options && { options: [options] }),
  };
}

export function invalid<Id extends string>(
  name: string,
  container: ContainerName,
  marked: string,
  expected: (Id | Expected<Id>)[],
  { fixes, ...extras }: Extras = {},
): InvalidTestCase<Id, Options> {
  const base = valid(name, container, marked.replace(/[«»]/g, ''), extras);
  const positionAt = positionsIn(base.code);
  const marks = [...withImports(container, marked).matchAll(/«[^»]*»/g)];
  if (marks.length !== expected.length)
    throw new Error(`${name}: ${marks.length} marks for ${expected.length} findings`);
  const errors = marks.map(({ index, 0: mark }, count) => {
    const wanted = expected[count];
    const { suggests, ...message }: Expected<Id> = typeof wanted === 'string' ? { messageId: wanted } : wanted;
    const start = index - 2 * count;
    const { line: endLine, column: endColumn } = positionAt(start + mark.length - 2);
    const [messageId, ...changes] = suggests ?? [];
    const suggestions = messageId ? [{ messageId, output: replaced(base.code, changes) }] : null;
    return { ...message, ...positionAt(start), endLine, endColumn, suggestions };
  });
  return { ...base, errors, output: fixes ? replaced(base.code, fixes) : null };
}

function replaced(code: string, changes: Replacement[]): string {
  return changes.reduce((text, [before, after]) => text.replace(before, () => after), code);
}
