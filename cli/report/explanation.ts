// The text of `check --explain`.
import type { ExplainedDependency, ExplainedProvider, Explanation } from '../explanation';
import { printable } from './escape';
import { type SplitLine, splitLines } from './splits';
import { placeText } from './summary';
import { shownCuts } from './tangles';

const WITHOUT_PROVIDER = {
  found: 'The container provides it.',
  missing: 'Nothing that it can see provides it.',
  ambiguous: 'Several registrations compete for it.',
  unknown: 'The source does not show what provides it.',
};

const indent = (line: string): string => `  ${line}`;
const withCommand = ({ text, command }: SplitLine): string[] => [text, ...(command ? [indent(command)] : [])];

/** Blocks of lines. */
export function explanationBlocks(explanation: Explanation, bold: (text: string) => string): string[][] {
  const { container, registrations, dependencies, consumers, cycles, cuts } = explanation;
  const block = (title: string, lines: string[]): string[] => [
    bold(printable(title)),
    ...lines.map(printable).map(indent),
  ];
  const unregistered = container ? 'No registration was found.' : 'No container is seen to build it.';
  return [
    block(`${explanation.class}  ${placeText(explanation)}`, [
      ...(container ? [`Container: ${container}`] : []),
      ...registrations.flatMap((each) => [
        `Registered${each.token && each.token !== explanation.class ? ` as ${each.token}` : ''} ${whereText(each)}`,
        indent(`Scope: ${each.scope} (${each.scopeReason})`),
      ]),
      ...(registrations.length === 0 ? [unregistered] : []),
    ]),
    block(`Dependencies (${dependencies.length})`, dependencies.flatMap(dependencyLines)),
    block(
      `Consumers (${consumers.length})`,
      consumers.flatMap((each) => [
        `${each.class}.${each.member}  ${placeText(each)}`,
        ...(each.uses ? [indent(`uses ${each.uses.join(', ') || 'nothing of it'}`)] : []),
      ]),
    ),
    block(
      `Cycles (${cycles.length})`,
      cycles.map(({ member, path }) => `${member}: ${path.join(' -> ')}`),
    ),
    cuts.length > 0 ? block(`Cuts (${cuts.length})`, shownCuts(explanation).flatMap(withCommand)) : [],
    block(`Splits (${explanation.proposals.length})`, splitLines(explanation).flatMap(withCommand)),
  ];
}

function whereText(provider: ExplainedProvider): string {
  return `${provider.module ? `in ${provider.module} ` : ''}at ${placeText(provider)}`;
}

function dependencyLines({ member, token, optional, inheritedFrom, status, providers }: ExplainedDependency): string[] {
  const notes = [optional ? 'optional' : [], inheritedFrom ? `from ${inheritedFrom}` : []].flat();
  const isFault = status === 'missing' || status === 'ambiguous';
  return [
    `${member}${token ? `: ${token}` : ''}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`,
    ...(isFault || providers.length === 0 ? [indent(WITHOUT_PROVIDER[status])] : []),
    ...providers.map((each) => {
      const what = each.kind === 'class' ? (each.class ?? 'a class') : `a ${each.kind}`;
      return indent(`${what} ${whereText(each)}, ${each.scope === 'unknown' ? 'scope unknown' : each.scope}`);
    }),
  ];
}
