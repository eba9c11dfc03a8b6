// The words in which every report tells what the base classes cost.
import type { BaseCost } from '../../codemods/verdicts/results';
import type { RunResult } from '../results';
import { convertedMembers, count } from './summary';

export const COST_TITLE = 'Base classes whose subclasses must forward';

const NAMED_BASES = 3;

export function baseCostText({ members, subclasses, forwardingOnly, testCalls }: BaseCost): string {
  const reach = `${count(subclasses, 'subclass', 'subclasses')} and ${count(testCalls, 'test call')}`;
  return `${count(members.length, 'member')} to pass in ${reach}; nothing else changes in ${forwardingOnly} of the subclasses.`;
}

/** The sentences that lead the summary where forwarding is most of the diff. They hold class names. */
export function costLead(result: RunResult): string[] {
  if (result.command !== 'migrate' || !result.recommendation) return [];
  const { maxForwarding, converted, changedFiles, forwardingOnly } = result.recommendation;
  const dear = result.bases.filter(({ subclasses }) => subclasses > maxForwarding);
  const names = dear.slice(0, NAMED_BASES).map((base) => `${base.class} (${base.subclasses})`);
  const others = dear.length > NAMED_BASES ? ` and ${dear.length - NAMED_BASES} more` : '';
  const forwarded = result.bases.flatMap(({ members }) => members).reduce((sum, each) => sum + each.subclasses, 0);
  const cost =
    result.forwardingOnly > convertedMembers(result).length
      ? `${result.forwardingOnly} classes change only to pass parameters to super. Most are`
      : `${forwarded} new parameters are only passed on to super. Most are in`;
  return [
    `${cost} subclasses of ${names.join(', ')}${others}.`,
    `With --max-forwarding ${maxForwarding}: ${converted} converted, ${count(changedFiles, 'file')} changed, ${count(forwardingOnly, 'class', 'classes')} with only forwarding.`,
  ];
}
