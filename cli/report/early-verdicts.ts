// The words in which every report tells what was removed or pushed down, and what stays.
import type { EarlyVerdict, Place } from '../../codemods/verdicts/results';
import { groupBy } from '../../wiring/util/collections';
import type { MigrationResult } from '../results';
import { keptMessage } from './causes';
import { placeText } from './summary';

export interface VerdictList {
  title: string;
  items: (Place & { text: string })[];
}

export function earlyVerdictLists({ unused = [], pushDowns = [] }: MigrationResult): VerdictList[] {
  const withStatus = (wanted: string): EarlyVerdict[] => unused.filter(({ status }) => status === wanted);
  return [
    { title: 'Unused dependencies that go', items: withStatus('removed').map((each) => itemOf(each, 'is removed')) },
    { title: 'Unused dependencies that stay', items: withStatus('kept').map((each) => itemOf(each, 'stays')) },
    {
      title: 'Members that only subclasses read',
      items: pushDowns.map((each) =>
        itemOf(each, each.status === 'kept' ? 'stays in its base' : `moves to ${each.to.join(', ')}`),
      ),
    },
  ];
}

function itemOf(verdict: EarlyVerdict, outcome: string): VerdictList['items'][number] {
  const { file, line, class: owner, member, cause, assumed = [] } = verdict;
  const doubts = [...groupBy(assumed, ({ message }) => message)].map(([message, same]) => {
    const places = same.flatMap((each) => (each.cause ? placeText(each.cause) : []));
    return `Assumed safe: ${message}${places.length > 0 ? ` (${places.join(', ')})` : ''}`;
  });
  const sentences = [
    `${owner}.${member} ${outcome}.`,
    keptMessage(verdict),
    cause && `See ${placeText(cause)}`,
    ...doubts,
  ];
  return { file, line, text: sentences.filter(Boolean).join(' ') };
}
