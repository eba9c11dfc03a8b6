// ESLint's comments: `eslint-disable` in its four forms, and `eslint rule: setting`.
import type { Position } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { readInlineConfig } from './inline-config';

interface Switch {
  /** Empty for every rule. */
  rules: string[];
  justification: string;
}

const DIRECTIVE = /^(eslint(?:-enable|-disable(?:(?:-next)?-line)?)?)(?:\s|$)/;

export class Directives {
  /** By rule id, as written. */
  readonly settings = new Map<string, unknown>();
  private readonly blocks: (Switch & { start: number; disables: boolean })[] = [];
  private readonly lines: (Switch & { line: number })[] = [];

  constructor(
    { text, comments }: FileFacts,
    private readonly positionAt: (offset: number) => Position,
  ) {
    if (!text.includes('eslint')) return;
    for (const { start, end } of comments) {
      if (!/^\s*eslint/.test(text.slice(start + 2, end))) continue;
      const isBlock = text[start + 1] === '*';
      const [, directive, justification = ''] = /^([^]*?)(?:\s-{2,}\s([^]*))?$/.exec(
        text.slice(start + 2, isBlock ? end - 2 : end),
      )!;
      const label = DIRECTIVE.exec(directive.trim())?.[1];
      if (!label) continue;
      const value = directive.trim().slice(label.length);
      const toggle = { rules: ruleList(value), justification: justification.trim() };
      if (label === 'eslint-disable-next-line') this.lines.push({ ...toggle, line: positionAt(end).line + 1 });
      else if (label === 'eslint-disable-line') {
        const { line } = positionAt(start);
        if (line === positionAt(end).line) this.lines.push({ ...toggle, line });
      } else if (isBlock && label === 'eslint') this.configure(value);
      else if (isBlock) this.blocks.push({ ...toggle, start, disables: label === 'eslint-disable' });
    }
  }

  /** The justification of each comment that silences this rule at this offset. */
  silencing(ruleId: string, offset: number): string[] {
    const covers = ({ rules }: Switch): boolean => rules.length === 0 || rules.includes(ruleId);
    const passed = this.blocks.filter((block) => block.start <= offset && covers(block));
    const inForce = passed.slice(passed.findLastIndex((block) => !block.disables) + 1);
    const onLine = this.lines.filter((each) => covers(each) && each.line === this.positionAt(offset).line);
    return [...inForce, ...onLine].map((each) => each.justification);
  }

  private configure(value: string): void {
    // As in ESLint, the first comment that sets a rule wins.
    for (const [id, setting] of Object.entries(readInlineConfig(value)))
      if (!this.settings.has(id)) this.settings.set(id, setting);
  }
}

function ruleList(value: string): string[] {
  return value
    .split(',')
    .map((name) => name.trim().replace(/^(['"])(.*)\1$/s, '$2'))
    .filter(Boolean);
}
