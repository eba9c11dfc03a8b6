import fc from 'fast-check';
import { marked } from 'marked';
import { describe, expect, it } from 'vitest';
import { renderReport } from '../../../cli/report';
import { markdownText } from '../../../cli/report/escape';
import type { RunResult } from '../../../cli/results';
import { AWKWARD_TEXT, AWKWARD_TEXT_SHOWN, check, largeMigration, migration, resultsHolding } from './results';

const markdown = (result: RunResult): string => renderReport(result, 'markdown', { color: true });
const toHtml = (source: string): string => marked.parse(source, { async: false, gfm: true });
const structureOf = (html: string): string[] => html.match(/<(?!\/|code>)[^>]*>/g) ?? [];

function visibleText(html: string): string {
  const entities: Record<string, string> = { lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };
  return html.replace(/<[^>]*>/g, '').replace(/&(lt|gt|quot|#39|amp);/g, (_, name: string) => entities[name]);
}

it('describes a migration for a pull request', () => {
  expect(markdown(migration({ written: true }))).toMatchInlineSnapshot(`
    "## Move injected dependencies into constructors

    **1 converted, 2 kept, 1 made readonly. 2 files changed.**

    | Package | Converted | Kept |
    | --- | --: | --: |
    | \`@shop/orders\` | 1 | 1 |
    | \`shop\` | 0 | 1 |

    <details>
    <summary>Changed files (2)</summary>

    - \`orders/order.service.ts\`
    - \`src/shop.test.ts\`

    </details>

    ### Kept members

    | Reason | Members | What to do |
    | --- | --: | --- |
    | Part of a dependency cycle (\`cycle\`) | 1 | Extract a third service or an event, then run again. |
    | An optional setter (\`optional-setter\`) | 1 | Nothing to do: this is what setters are for. |

    <details>
    <summary>Part of a dependency cycle (1)</summary>

    - \`OrderService.payments\` at \`orders/order.service.ts:3\`: OrderService -\\> PaymentService -\\> OrderService. See \`src/PaymentService.ts:4\`.

    </details>

    <details>
    <summary>An optional setter (1)</summary>

    - \`Catalog.logger\` at \`src/Catalog.ts:5\`

    </details>

    ### Advice

    <details>
    <summary>Classes to split (1)</summary>

    - \`CheckoutController\` at \`src/CheckoutController.ts:2\`: Its constructor takes 5 dependencies.
      - orders, payments: used by pay, refund

    </details>

    ### Next

    - Review the changes with git diff, then run your build and tests.
    - Work through the kept members: docs/kept-reasons.md has a section for each reason.
    "
  `);
});

it('tabulates a check by rule', () => {
  const report = markdown(check());
  expect(report).toContain('**3 errors and 1 warning in 1 of 2 files.**');
  expect(report).toContain('| `di-migrate/no-field-injection` | 2 | error | What no-field-injection asks for |');
  expect(report).toContain('- `orders/order.service.ts:6:3`: Breaks no-field-injection.');
});

it('shortens its lists to fit a pull request, and keeps the counts whole', () => {
  const result = largeMigration();
  const members = result.members.map((member) => ({ ...member, message: 'A long explanation. '.repeat(30) }));
  const report = markdown({ ...result, members });
  expect(report.length).toBeLessThanOrEqual(65_536);
  expect(report).toContain('2784 converted, 216 kept');
  expect(report).toContain('- and 590 more');
});

describe.each([0, 1])("text from the user's code, in report %i", (command) => {
  const html = toHtml(markdown(resultsHolding(AWKWARD_TEXT)[command]));
  const plainHtml = toHtml(markdown(resultsHolding('PLAIN')[command]));

  it('adds no element, and is shown as written', () => {
    expect(structureOf(html)).toEqual(structureOf(plainHtml));
    expect(visibleText(html)).toBe(visibleText(plainHtml).replaceAll('PLAIN', () => AWKWARD_TEXT_SHOWN));
  });

  it('mentions no GitHub user or issue', () => {
    expect(visibleText(html.replace(/<code>.*?<\/code>/g, ''))).not.toMatch(/@|#12/);
  });
});

it('shows any printable message as written', () => {
  const message = fc.string({ minLength: 1 }).filter((text) => text === text.trim());
  fc.assert(
    fc.property(message, (text) => {
      const html = toHtml(markdownText(text));
      expect(structureOf(html)).toEqual(['<p>']);
      expect(visibleText(html)).toBe(`${text}\n`);
    }),
    { numRuns: 2000, seed: 1 },
  );
});
