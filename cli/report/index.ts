import type { RunResult } from '../results';
import { renderJson } from './json';
import { renderText } from './text';

export const FORMATS = ['text', 'json'] as const;
export type Format = (typeof FORMATS)[number];

/** The whole report, ending in a newline. `color` matters to `text` only. */
export function renderReport(result: RunResult, format: Format, options: { color: boolean }): string {
  switch (format) {
    case 'text':
      return renderText(result, options.color);
    case 'json':
      return renderJson(result);
  }
}
