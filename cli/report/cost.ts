// The words in which every report tells what the base classes cost.
import type { BaseCost, PushDown } from '../../codemods/verdicts/results';
import type { RunResult } from '../results';
import { count, placeText } from './summary';

export const COST_TITLE = 'Base classes whose subclasses must forward';

export const PUSH_DOWN_TITLE = 'Members that only subclasses read';

const NAMED_BASES = 3;

export function baseCostText({ members, subclasses, forwardingOnly, testCalls }: BaseCost): string {
  const reach = `${count(subclasses, 'subclass', 'subclasses')} and ${count(testCalls, 'test call')}`;
  return `${count(members.length, 'member')} to pass in ${reach}; nothing else changes in ${forwardingOnly} of the subclasses.`;
}

export function pushDownText({ class: owner, member, to, status, message, cause }: PushDown): string {
  if (status === 'moved') return `${owner}.${member} moves to ${to.join(', ')}.`;
  return `${owner}.${member} stays in its base. ${message}${cause ? ` See ${placeText(cause)}` : ''}`;
}

/** The sentences that lead the summary where forwarding is most of the diff. They hold class names. */
export function costLead(result: RunResult): string[] {
  if (result.command !== 'migrate' || !result.recommendation) return [];
  const { maxForwarding, converted, changedFiles, forwardingOnly } = result.recommendation;
  const dear = result.bases.filter(({ subclasses }) => subclasses > maxForwarding);
  const names = dear.slice(0, NAMED_BASES).map((base) => `${base.class} (${base.subclasses})`);
  const others = dear.length > NAMED_BASES ? ` and ${dear.length - NAMED_BASES} more` : '';
  return [
    `${result.forwardingOnly} classes change only to pass parameters to super. Most are subclasses of ${names.join(', ')}${others}.`,
    `With --max-forwarding ${maxForwarding}: ${converted} converted, ${count(changedFiles, 'file')} changed, ${count(forwardingOnly, 'class', 'classes')} with only forwarding.`,
  ];
}
