import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { groupBy } from '../../wiring/util/collections';
import type { RunResult } from '../results';
import { markdownText, oneLine, printableJson } from './escape';
import { sha256 } from './hash';
import { ownVersion } from './installation';
import {
  checkContent,
  type Level,
  migrationContent,
  type SarifContent,
  type SarifEntry,
  type SarifRule,
} from './sarif-entries';

const SOURCE_ROOT = '%SRCROOT%';
/** GitHub rejects the whole upload where a run has more. */
const MAX_RESULTS = 25_000;
const LEVELS: Level[] = ['error', 'warning', 'note'];

type Region = Pick<SarifEntry, 'file'> & Partial<Pick<SarifEntry, 'line' | 'column' | 'endLine' | 'endColumn'>>;

export function renderSarif(result: RunResult): string {
  const { rules, entries, cutNotices } = limitedContent(result);
  const fingerprintOf = fingerprinter();
  const run = {
    tool: { driver: { name: 'di-migrate', version: ownVersion(), rules: rules.map(ruleDescriptor) } },
    // A category for each command, so that uploading one does not close the other's alerts.
    automationDetails: { id: `di-migrate/${result.command}/` },
    originalUriBaseIds: { [SOURCE_ROOT]: { uri: pathToFileURL(path.join(result.cwd, path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    invocations: [invocation(result, cutNotices)],
    results: entries.map((entry) => ({
      ruleId: entry.ruleId,
      ruleIndex: rules.findIndex(({ id }) => id === entry.ruleId),
      level: entry.level,
      message: sarifMessage(entry.message),
      locations: [location(entry)],
      relatedLocations: entry.cause && [
        { id: 1, ...location(entry.cause), message: { text: 'This stands in the way.' } },
      ],
      // GitHub's upload action adds `primaryLocationLineHash`, and warns of any other value under that name.
      partialFingerprints: { 'diMigrate/v1': fingerprintOf(entry) },
    })),
  };
  return printableJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, 2);
}

/** What the SARIF report leaves out, if anything. */
export function sarifCutNotices(result: RunResult): string[] {
  return limitedContent(result).cutNotices;
}

function limitedContent(result: RunResult): SarifContent & { cutNotices: string[] } {
  const { rules, entries } = result.command === 'check' ? checkContent(result) : migrationContent(result);
  if (entries.length <= MAX_RESULTS) return { rules, entries, cutNotices: [] };
  const ranked = entries.toSorted((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const cut = Array.from(
    groupBy(ranked.slice(MAX_RESULTS), ({ ruleId }) => ruleId),
    ([ruleId, own]) => `${own.length} of ${ruleId}`,
  );
  const notice =
    `GitHub takes at most ${MAX_RESULTS} results, so the ${entries.length - MAX_RESULTS} least severe of ${entries.length} ` +
    `were left out: ${cut.join(', ')}. --format json lists all.`;
  return { rules, entries: ranked.slice(0, MAX_RESULTS), cutNotices: [notice] };
}

function ruleDescriptor({ id, title, help, level, url }: SarifRule): object {
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: help },
    help: { text: help, markdown: markdownText(help) },
    helpUri: url,
    defaultConfiguration: { level },
    properties: { tags: ['maintainability', 'dependency-injection'] },
  };
}

function invocation({ errors, notices }: RunResult, cutNotices: string[]): object {
  return {
    executionSuccessful: errors.length === 0,
    toolExecutionNotifications: [
      ...errors.map((error) => ({
        level: 'error',
        message: sarifMessage(error.message),
        locations: [location(error)],
      })),
      ...cutNotices.map((notice) => ({ level: 'warning', message: sarifMessage(notice) })),
      ...notices.map((notice) => ({ level: 'note', message: sarifMessage(notice) })),
    ],
  };
}

/** SARIF reads `[text](target)` as a link and `{0}` as a placeholder, even in plain text. */
function sarifMessage(message: string): { text: string } {
  const text = oneLine(message).replace(/\{\d+\}/g, '{$&}');
  return { text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text };
}

function location({ file, line, column, endLine, endColumn }: Region): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: SOURCE_ROOT },
      region: line === undefined ? undefined : { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}

/** No line number goes in, so an alert stays the same one when code above it moves. Twins are numbered. */
function fingerprinter(): (entry: SarifEntry) => string {
  const occurrences = new Map<string, number>();
  return ({ ruleId, file, identity }) => {
    const hash = sha256(JSON.stringify([ruleId, file, identity]), 'hex').slice(0, 16);
    const occurrence = (occurrences.get(hash) ?? 0) + 1;
    occurrences.set(hash, occurrence);
    return `${hash}:${occurrence}`;
  };
}
