// How far a statement reaches, with what must move along with it.
import type { Range } from '../../../wiring/source/text';
import type { FileFacts, MemberFacts } from '../../../wiring/syntax/facts';
import { type Node, treeOf } from '../../../wiring/syntax/tree';
import { leadingComments, trailingComments } from '../../print/trivia';

/** With its decorators, which may stand ahead of `export`. */
export function extentOfStatement(file: FileFacts, node: Node): Range {
  const inner = file.classes.find(({ body }) => body.end === node.end);
  return { start: Math.min(node.start, inner?.decorators[0]?.start ?? Infinity), end: node.end };
}

/** With its decorators and comments. */
export function topLevelExtent(file: FileFacts, node: Node): Range {
  const siblings = treeOf(file).program.body.map((each) => extentOfStatement(file, each));
  return withComments(file, extentOfStatement(file, node), siblings, 0);
}

/** With its comments. */
export function constructorStatementExtent({ owner, body }: MemberFacts, statement: Range): Range {
  return withComments(owner.file, statement, body!.statements, body!.start + 1);
}

function withComments(file: FileFacts, statement: Range, siblings: readonly Range[], floor: number): Range {
  const above = siblings.findLast(({ end }) => end <= statement.start)?.end ?? floor;
  const below = siblings.find(({ start }) => start >= statement.end)?.start ?? Infinity;
  return {
    start: leadingComments(file, above, statement)[0]?.start ?? statement.start,
    end: trailingComments(file, statement, below).at(-1)?.end ?? statement.end,
  };
}
