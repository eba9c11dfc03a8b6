import { Refusal } from '../refusal';
import type { RunResult } from '../results';
import { withCurrentLines } from './current-lines';
import { renderHtml } from './html';
import { renderJson } from './json';
import { renderMarkdown } from './markdown';
import { renderSarif } from './sarif';
import { renderText } from './text';

export const FORMATS = ['text', 'json', 'markdown', 'html', 'sarif'] as const;
export type Format = (typeof FORMATS)[number];

export function requireExplainable(format: Format): void {
  if (format !== 'text' && format !== 'json') throw new Refusal(`--explain prints text or json, not ${format}`);
}

/** The whole report, ending in a newline. `color` matters to `text` only. */
export function renderReport(result: RunResult, format: Format, options: { color: boolean }): string {
  if (result.command === 'check' && result.explanation) requireExplainable(format);
  switch (format) {
    case 'text':
      return renderText(withCurrentLines(result), options.color);
    case 'json':
      return renderJson(result);
    case 'markdown':
      return renderMarkdown(withCurrentLines(result));
    case 'html':
      return renderHtml(result);
    case 'sarif':
      return renderSarif(withCurrentLines(result));
  }
}
