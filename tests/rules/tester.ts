import { isDeepStrictEqual } from 'node:util';
import { type InvalidTestCase, RuleTester, type ValidTestCase } from '@typescript-eslint/rule-tester';
import type { TSESLint } from '@typescript-eslint/utils';
import { afterAll, describe, expect, it } from 'vitest';
import { toEslintRule } from '../../rules/eslint/adapter';
import type { OptionValues, Rule } from '../../rules/rule';
import { parseFile } from '../../wiring/syntax/parse';

Object.assign(RuleTester, { afterAll, describe, it });

type Options = [OptionValues?];

/** Runs cases made with `valid` and `invalid` through ESLint. */
export function testRule<Id extends string>(
  rule: Rule<Id>,
  cases: { valid: ValidTestCase<Options>[]; invalid: InvalidTestCase<NoInfer<Id>, Options>[] },
): void {
  const tested = toEslintRule(leavingFactsAlone(rule));
  new RuleTester().run(rule.name, tested as unknown as TSESLint.RuleModule<Id, Options>, cases);
}

/** Every rule reads the same facts, so whatever one wrote into them would mislead the next. */
function leavingFactsAlone(rule: Rule): Rule {
  return {
    ...rule,
    check(model, file, options) {
      const findings = [...rule.check(model, file, options)];
      expect(isDeepStrictEqual(file, parseFile(file.path, file.text))).toBe(true);
      return findings;
    },
  };
}
