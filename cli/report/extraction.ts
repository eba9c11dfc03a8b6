// What `extract-service` did, or why it did nothing.
import type { ExtractionVerdict } from '../../codemods/verdicts/results';

export function extractionLines(verdict: ExtractionVerdict | undefined): string[] {
  if (!verdict) return [];
  const { class: owner, members, into, message, cause, alternative } = verdict;
  const listing = (names: string[] | undefined, sentence: (list: string) => string): string[] =>
    names?.length ? [sentence(names.join(', '))] : [];
  if (verdict.status === 'kept')
    return [
      `${members.join(', ')} cannot move from ${owner} to ${into}. ${message}`,
      ...(cause ? [`See ${cause.file}:${cause.line}`] : []),
      alternative
        ? `This would work: --members ${alternative.join(',')}`
        : 'No other choice among these members would work.',
    ];
  return [
    `${into}, in ${verdict.createdFile}, has ${members.join(', ')} from ${owner}.`,
    ...listing(verdict.alsoMoved, (list) => `With them go: ${list}.`),
    ...listing(verdict.lostDependencies, (list) => `${owner} no longer depends on: ${list}.`),
    ...listing(verdict.consumers, (list) => `These take ${into} in place of ${owner}: ${list}.`),
    ...listing(verdict.delegates, (list) => `For its other callers, ${owner} delegates: ${list}.`),
  ];
}
