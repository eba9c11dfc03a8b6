// The words for a proposed split, in every report.
import type { Proposal, Splitting } from '../../codemods/verdicts/results';

/** A sentence, and the command that goes with it. */
export interface SplitLine {
  text: string;
  command?: string;
}

export function proposalLine({ into, loses, command }: Proposal): SplitLine {
  return { text: `${into} would take over ${loses.join(', ')}:`, command };
}

/** `from` is 1 where a message has named the best proposal already. */
export function splitLines({ proposals = [], obstacle }: Partial<Splitting> = {}, from = 0): SplitLine[] {
  return obstacle ? [{ text: `No clean split was found. ${obstacle}` }] : proposals.slice(from).map(proposalLine);
}
