import { expect, test } from 'vitest';
import { RULES } from '../../../rules/all';
import { ANGULAR } from './angular';
import { follow } from './follow';
import { GRAPH } from './graph';
import { HARD_WIRED } from './hard-wired';
import { INEFFECTIVE } from './ineffective';
import { STYLE } from './style';

const EXAMPLES = [...INEFFECTIVE, ...GRAPH, ...ANGULAR, ...STYLE, ...HARD_WIRED];

/** The repairs of these rules are started by the tests of `check --fix`. */
const FIXED = ['no-unresolved-dependency', 'no-undefined-token', 'valid-module-metadata'];

const BY_MIGRATION = ['needsCommand', 'needsHand', 'move'];

/** The messages that need no example: labels of suggestions, and moves that the migration's tests run. */
const EXEMPT = {
  'max-dependencies': ['splittable'],
  'no-field-injection': BY_MIGRATION,
  'no-setter-injection': BY_MIGRATION,
  'no-ineffective-injection': ['write', 'add'],
  'no-unused-dependency': ['needsCommand', 'remove'],
  'prefer-token-constant': ['useConstant'],
  'require-optional-fallback': ['admitAbsence'],
  'require-qualifier': ['addToken', 'importValue'],
};

test.for(EXAMPLES.map((example) => [example.rule, example.id, example.on, example]))(
  '%s: following %s gives a program that works on %s',
  ([, , , example]) => follow(example),
);

test('each message has an example that follows its advice', () => {
  const lacking = RULES.filter(({ name }) => !FIXED.includes(name)).flatMap(({ name, messages }) =>
    Object.keys(messages)
      .filter((id) => !EXEMPT[name]?.includes(id) && !EXAMPLES.some((each) => each.rule === name && each.id === id))
      .map((id) => `${name}: ${id}`),
  );
  expect(lacking).toEqual([]);
});
