// Reports show the findings of one tangle together, with the cuts that clear it.
import type { Cut } from '../../codemods/verdicts/results';
import type { Tangle } from '../../rules/check';
import { groupBy } from '../../wiring/util/collections';
import type { CheckResult } from '../results';
import { type Finding, count, placeText } from './summary';

const CLASSES_SHOWN = 12;
const MAX_CUTS = 30;

/** The first finding of a tangle stands for the others, and has the plan. */
export function byTangle({ tangles = [] }: CheckResult, findings: Finding[]): (Finding & { tangle?: Tangle })[] {
  const tangleAt = new Map(
    tangles.flatMap((tangle) => tangle.findings.map((each) => [`${each.ruleId} ${placeText(each)}`, tangle])),
  );
  const tangleOf = (finding: Finding): Tangle | undefined => tangleAt.get(`${finding.ruleId} ${placeText(finding)}`);
  return [...groupBy(findings, (each) => tangleOf(each) ?? each).values()].map(([first, ...rest]) => ({
    ...first,
    others: [...first.others, ...rest.flatMap((each) => [each, ...each.others])],
    tangle: tangleOf(first),
  }));
}

export function tangleTitle({ classes, cuts }: Tangle): string {
  const more = classes.length > CLASSES_SHOWN ? ` and ${classes.length - CLASSES_SHOWN} more` : '';
  const clears = cuts.length === 1 ? 'One cut clears it' : `${cuts.length} cuts clear it, cheapest first`;
  return `A tangle of ${count(classes.length, 'class', 'classes')}: ${classes.slice(0, CLASSES_SHOWN).join(', ')}${more}. ${clears}:`;
}

/** The cuts to show. One command may make several, and is given with the first. */
export function shownCuts({ cuts }: Pick<Tangle, 'cuts'>): (Cut & { text: string; command?: string })[] {
  const shown = cuts.slice(0, MAX_CUTS);
  return shown.map((cut) => {
    const { advice, extraction } = cut;
    if (!extraction) return { ...cut, text: `${advice}.` };
    return shown.find((each) => each.extraction?.command === extraction.command) === cut
      ? { ...cut, text: `${advice}:`, command: extraction.command }
      : { ...cut, text: `${advice}: the command for ${extraction.into} does that too.` };
  });
}

export function moreCuts({ cuts }: Tangle): string[] {
  return cuts.length > MAX_CUTS ? [`and ${cuts.length - MAX_CUTS} more; --format json lists all.`] : [];
}
