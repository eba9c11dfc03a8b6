import type { RunResult } from '../results';
import { costLead } from './cost';
import { withCurrentLines } from './current-lines';
import { oneLine } from './escape';
import { extractionLines } from './extraction';
import { packageFinder } from './packages';
import { checkContent } from './page-check';
import { PageCode } from './page-code';
import { type BareRow, baseName } from './page-content';
import { PageGraph } from './page-graph';
import { migrationContent } from './page-migration';
import { pageTangles } from './page-tangles';
import type { PageData } from './page-types';
import { headline, nextSteps, placeText } from './summary';

export function pageData(result: RunResult): PageData {
  const context = { code: new PageCode(result), graph: new PageGraph(result) };
  const content = result.command === 'migrate' ? migrationContent(result, context) : checkContent(result, context);
  const unreadable = result.errors.map((error): BareRow => ({
    status: 'unreadable',
    file: error.file,
    place: placeText(error),
    subject: baseName(error.file),
    message: error.message,
    notes: [{ text: 'The file was left alone.' }],
    code: [],
  }));
  const packageOf = packageFinder(result);
  const splits = content.splits.map(({ file, owner, ...split }) => {
    const marked = context.graph.marked(file, owner);
    if (marked) Object.assign(marked, { oversized: true, dependencies: split.dependencies });
    return { ...split, classIndex: context.graph.indexOf(owner) };
  });
  const rows = [...unreadable, ...content.rows].map(({ file, otherFiles = [], owner, ...row }) => ({
    ...row,
    message: oneLine(row.message),
    packages: [...new Set([file, ...otherFiles].map(packageOf))],
    classIndex: context.graph.indexOf(owner),
  }));
  const extraction = result.command === 'migrate' && result.extraction ? extractionLines(result.extraction) : [];
  const graph = context.graph.data();
  return {
    ...content,
    headline: headline(result),
    notices: [extraction.join(' '), ...costLead(result), ...result.notices].filter(Boolean).map(oneLine),
    nextSteps: nextSteps(withCurrentLines(result)),
    packages: [...new Set([...result.packages.map(({ name }) => name), ...rows.flatMap((row) => row.packages)])].sort(),
    rows,
    tangles: pageTangles(result, graph),
    splits: splits.sort((a, b) => b.dependencies - a.dependencies || b.loses - a.loses),
    listings: context.code.listings,
    graph,
  };
}
