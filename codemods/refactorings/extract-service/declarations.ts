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
import { extentOfStatement } from './extents';
import { referencesInMarkers } from './marker';
import { type Objection, objection } from './objection';
import { type Part, rangesOf } from './parts';

export interface Declarations {
  /** With the top-level statements that declare each, in source order. */
  moved: Map<Binding, Node[]>;
  /** They stay, and the new file imports them as types. */
  types: Binding[];
}

type Moved = Declarations['moved'];

/** `const a = 1, b = 2` declares two, and is listed once. */
export function statementsOf(moved: Moved): Node[] {
  return [...new Set([...moved.values()].flat())];
}

export function declarationsFor(model: Model, division: Division): Declarations | Objection {
  const { owner } = division;
  const { file } = owner;
  const moved: Moved = new Map();
  const next = (): Binding | undefined =>
    unmovedReferences(model, division, moved).find((reference) => mustFollow(division, moved, reference))?.binding;
  for (let needed = next(); needed; needed = next()) {
    const places = [needed, ...(needed.statements ?? [])];
    const statements = treeOf(file).program.body.filter((node) =>
      places.some(({ start }) => contains(extentOfStatement(file, node), start)),
    );
    // `const a = 1, b = 2` moves whole.
    for (const binding of file.bindings.values())
      if (binding === needed || statements.some((node) => contains(node, binding.start)))
        moved.set(binding, statements);
  }

  for (const binding of moved.keys()) {
    const reason = reasonToStay(model, division, moved, binding);
    if (!reason) continue;
    const message = `The moved code needs ${binding.name}, which is declared beside ${owner.name} and ${reason}. Give ${binding.name} a file of its own first.`;
    return objection(undefined, message, file, binding);
  }
  const types = unmovedReferences(model, division, moved).flatMap(({ inType, binding }) => (inType ? binding! : []));
  return { moved: new Map([...moved].sort(([a], [b]) => a.start - b.start)), types: [...new Set(types)] };
}

function codeOf(file: FileFacts, parts: Part[], moved: Moved): Range[] {
  return [...parts.flatMap(rangesOf), ...statementsOf(moved).map((node) => extentOfStatement(file, node))];
}

/** Where the new file's code names something that is still declared in the old file. */
function unmovedReferences(model: Model, { owner, moving }: Division, moved: Moved): Reference[] {
  const inCode = codeOf(owner.file, moving, moved).flatMap((range) => referencesIn(owner.file, range));
  return [...inCode, ...referencesInMarkers(model, owner)].filter(
    ({ binding }) => binding?.topLevel && !binding.imported && !moved.has(binding),
  );
}

function staysBehind(division: Division, moved: Moved, offset: number): boolean {
  return !codeOf(division.owner.file, leaving(division), moved).some((range) => contains(range, offset));
}

/** A value always moves. A type moves only where nothing else has a use for it. */
function mustFollow(division: Division, moved: Moved, reference: Reference): boolean {
  const { owner, moving } = division;
  const { file } = owner;
  const binding = reference.binding!;
  if (binding === owner.facts.binding) return false;
  // The compiler records the class in `constructor(rates: Rates)` as a value.
  const isRecorded =
    binding.kind === 'class' && moving.some(({ point }) => point?.type && contains(point.type, reference.start));
  if (!reference.inType || isRecorded) return true;
  if (file.exports.has(binding.name)) return false;
  return !file.references.some((each) => each.binding === binding && staysBehind(division, moved, each.start));
}

function reasonToStay(model: Model, division: Division, moved: Moved, binding: Binding): string | undefined {
  const { file, name, facts } = division.owner;
  const statements = moved.get(binding)!;
  const declared = classOf({ kind: 'binding', binding });
  if (declared && model.classOf(declared).container) return 'is a service itself';
  if (statements.some((node) => isType(node, 'ExportDefaultDeclaration'))) return 'is the default export';
  const references = statements.flatMap((node) => referencesIn(file, node));
  if (references.some((each) => each.binding === facts.binding && !each.inType)) return `needs ${name}`;
  const tree = treeOf(file);
  const variable = firstOf(tree.find(statements[0], 'Identifier'), (node) =>
    node.name === binding.name ? tree.variableOf(node) : undefined,
  );
  if (variable?.references.some((each) => each.isWrite() && staysBehind(division, moved, each.identifier.range[0])))
    return 'is assigned by code that stays';
  const runsNothing = binding.kind !== 'variable' || ['literal', 'function'].includes(binding.init?.kind ?? '');
  return !runsNothing && model.get(Entries).runsCode(file) ? 'may depend on the statements there' : undefined;
}
