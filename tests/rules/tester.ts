import { type InvalidTestCase, RuleTester, type ValidTestCase } from '@typescript-eslint/rule-tester';
import type { TSESLint } from '@typescript-eslint/utils';
import { afterAll, describe, it } from 'vitest';
import { toEslintRule } from '../../rules/eslint/adapter';
import type { OptionValues, Rule } from '../../rules/rule';

Object.assign(RuleTester, { afterAll, describe, it });

type Options = [OptionValues?];

/** Runs cases made with `valid` and `invalid` through ESLint. */
export function testRule<Id extends string>(
  rule: Rule<Id>,
  cases: { valid: ValidTestCase<Options>[]; invalid: InvalidTestCase<NoInfer<Id>, Options>[] },
): void {
  new RuleTester().run(rule.name, toEslintRule(rule) as unknown as TSESLint.RuleModule<Id, Options>, cases);
}
