// Holds the findings of a run against a baseline's entries.
import { groupBy } from '../../wiring/util/collections';
import { shortRuleName } from '../report/summary';
import type { CheckedMessage } from '../results';
import { type Entry, idOf } from './file';

/** The findings of one file that have one key. */
export interface Group extends Entry {
  messages: CheckedMessage[];
  /** The entry that speaks for them. */
  entry?: Entry;
}

export function groupsIn(file: string, messages: CheckedMessage[]): Group[] {
  const byKey = groupBy(messages, ({ ruleId, subject = '' }) => `${shortRuleName(ruleId)} ${subject}`.trimEnd());
  return Array.from(byKey, ([key, own]) => {
    const isMeasured = own.some(({ measure }) => measure !== undefined);
    const amounts = isMeasured ? own.map(({ measure = 1 }) => measure).sort((a, b) => b - a) : [own.length];
    return { file, key, amounts, messages: own };
  });
}

/** Gives each group its entry. Those of a file that is gone may each go to one file that the baseline does not list. */
export function matched(groups: Group[], entries: Entry[], isGone: (file: string) => boolean): Group[] {
  const byId = new Map(entries.map((entry) => [idOf(entry), entry]));
  const listed = new Set(entries.map(({ file }) => file));
  const orphans = groupBy(
    entries.filter(({ file }) => isGone(file)),
    ({ key }) => key,
  );
  function adopt(group: Group): Entry | undefined {
    const candidates = listed.has(group.file) ? [] : (orphans.get(group.key) ?? []);
    // Several moved files may have a class of this name.
    const exact = candidates.findIndex(({ amounts }) => amounts.join() === group.amounts.join());
    return candidates.splice(Math.max(exact, 0), 1).at(0);
  }
  return groups.map((group) => ({ ...group, entry: byId.get(idOf(group)) ?? adopt(group) }));
}

export function exceeds(one: Entry, other: Entry | undefined): boolean {
  return one.amounts.some((amount, index) => amount > (other?.amounts[index] ?? 0));
}

/** A finding of a group that exceeds its entry. Nothing tells which of several is the new one, so each is reported. */
export function asReported(finding: CheckedMessage, { entry, messages }: Group): CheckedMessage {
  if (!entry) return finding;
  const had = finding.measure === undefined ? entry.amounts[0] : entry.amounts.length;
  const saying = (lead: string): CheckedMessage => ({ ...finding, message: `${lead}: ${finding.message}` });
  if (messages.length > had) return saying(`The baseline has ${had} of these ${messages.length}`);
  // A recorded measure is a ceiling, also where the rule only warns.
  const lead = finding.split ? `Up from ${entry.amounts.join(' and ')}` : 'Worse than';
  return { ...saying(`${lead} in the baseline`), severity: 2 };
}
