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
      expect(isDeepStrictEqual(flatten(file), flatten(parseFile(file.path, file.text)))).toBe(true);
      // Repairs are tested on whole programs, in tests/codemods/repairs/.
      return findings.map((finding) => ({ ...finding, problem: undefined }));
    },
  };
}

/** Each object's entries, with numbers for the objects among them. Facts can chain deeper than the call stack goes. */
function flatten(root: object): unknown[] {
  const ids = new Map([[root, 0]]);
  const idOf = (value: object): number => ids.get(value) ?? ids.set(value, ids.size).size - 1;
  return Array.from(ids.keys(), (each) =>
    (each instanceof Map ? [...each] : Object.entries(each)).map(([key, value]) =>
      typeof value === 'object' && value !== null ? [key, 'object', idOf(value)] : [key, value],
    ),
  );
}
