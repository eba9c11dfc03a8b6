// The declarations beside the class that the moved code needs. The new file imports no value from the old one.
import { Entries } from '../../../wiring/analysis/loading/entries';
import { classOf } from '../../../wiring/link/types';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { Binding, FileFacts, Reference } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { type Node, isType, treeOf } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { type Division, leaving } from './division';
import { type Objection, objection } from './objection';
import { rangesOf } from './parts';

export interface Declarations {
  /** With the top-level statements that declare each, in source order. */
  moved: Map<Binding, Node[]>;
  /** They stay, and the new file imports them as types. */
  types: Binding[];
}

/** With its decorators, which may stand ahead of `export`. */
export function extentOfStatement(file: FileFacts, node: Node): Range {
  const inner = file.classes.find(({ body }) => body.end === node.end);
  return { start: Math.min(node.start, inner?.decorators[0]?.start ?? Infinity), end: node.end };
}

export function declarationsFor(model: Model, division: Division): Declarations | Objection {
  const { owner, moving } = division;
  const { file } = owner;
  const statementsOf = (binding: Binding): Node[] =>
    treeOf(file).program.body.filter((node) =>
      [binding, ...(binding.statements ?? [])].some(({ start }) => contains(extentOfStatement(file, node), start)),
    );
  const moved = new Map<Binding, Node[]>();
  const movedRanges = (): Range[] => [...moved.values()].flat().map((node) => extentOfStatement(file, node));
  const own = (): Reference[] =>
    [...moving.flatMap(rangesOf), ...movedRanges()]
      .flatMap((range) => referencesIn(file, range))
      .filter(({ binding }) => binding?.topLevel && !binding.imported && !moved.has(binding));
  const isOutside = ({ start }: Range): boolean =>
    ![...leaving(division).flatMap(rangesOf), ...movedRanges()].some((range) => contains(range, start));
  const isRecorded = ({ binding, start }: Reference): boolean =>
    binding!.kind === 'class' && moving.some(({ point }) => point?.type && contains(point.type, start));
  const follows = (reference: Reference): boolean => {
    const binding = reference.binding!;
    if (binding === owner.facts.binding) return false;
    if (!reference.inType || isRecorded(reference)) return true;
    return (
      !file.exports.has(binding.name) && !file.references.some((each) => each.binding === binding && isOutside(each))
    );
  };
  for (let next = own().find(follows); next; next = own().find(follows)) {
    const statements = statementsOf(next.binding!);
    // `const a = 1, b = 2` moves whole.
    for (const binding of file.bindings.values())
      if (binding === next.binding || statements.some((node) => contains(node, binding.start)))
        moved.set(binding, statements);
  }

  const refused = firstOf(moved, ([binding, statements]) => {
    const against = (reason: string): Objection =>
      objection(
        undefined,
        `The moved code needs ${binding.name}, which is declared beside ${owner.name} and ${reason}. Give ${binding.name} a file of its own first.`,
        file,
        binding,
      );
    const facts = classOf({ kind: 'binding', binding });
    if (facts && model.classOf(facts).container) return against('is a service itself');
    if (statements.some((node) => isType(node, 'ExportDefaultDeclaration'))) return against('is the default export');
    if (
      statements
        .flatMap((node) => referencesIn(file, node))
        .some((each) => each.binding === owner.facts.binding && !each.inType)
    )
      return against(`needs ${owner.name}`);
    const tree = treeOf(file);
    const variable = tree
      .find(statements[0], 'Identifier')
      .map((node) => node.name === binding.name && tree.variableOf(node))
      .find(Boolean);
    if (
      variable &&
      variable.references.some((each) => each.isWrite() && isOutside(each.identifier as unknown as Range))
    )
      return against('is assigned by code that stays');
    const isPlain = binding.kind !== 'variable' || ['literal', 'function'].includes(binding.init?.kind ?? '');
    return !isPlain && model.get(Entries).runsCode(file) ? against('may depend on the statements there') : undefined;
  });
  const types = own()
    .filter(({ inType }) => inType)
    .map(({ binding }) => binding!);
  return refused ?? { moved: new Map([...moved].sort(([a], [b]) => a.start - b.start)), types: [...new Set(types)] };
}
