// Turns planned signatures into text edits.
import type { WiredClass } from '../../wiring/model/classes';
import { append, groupBy } from '../../wiring/util/collections';
import type { Model } from '../../wiring/model/model';
import { indentAt, spansLines } from '../../wiring/source/lines';
import { type Range, contains } from '../../wiring/source/text';
import type { CallExpr, FileFacts, MemberFacts, ParameterFacts, WriteFacts } from '../../wiring/syntax/facts';
import { readonlyOffset } from '../../wiring/analysis/writes';
import { foldMocks } from './mocks';
import type { Move } from './move';
import { mayBeReadonly, mutableHolders } from './readonly';
import type { Change, PlanOptions } from '../verdicts/results';
import { Sites } from './sites';
import { type Signature, newMoves } from './slots';
import { extendCall, newArguments } from './write-calls';
import { writeSignature } from './write-constructors';
import { FileEditor } from '../print/file-editor';
import { removeStatement } from '../print/statements';
import { reindent } from '../print/trivia';

export interface Placeholder {
  file: FileFacts;
  start: number;
  owner: WiredClass;
  names: string[];
}

export class Rewrite {
  readonly placeholders: Placeholder[] = [];
  private readonly editors = new Map<FileFacts, FileEditor>();
  private readonly regions = new Map<Move, Change['regions']>();
  private readonly readonlyChanges: Change[] = [];
  private readonly foldedWrites = new Set<WriteFacts>();
  /** Members and parameters that a signature has dealt with. */
  private readonly handled = new Set<MemberFacts | ParameterFacts | undefined>();
  private readonly decorated = new Set<WiredClass>();

  constructor(
    private readonly model: Model,
    private readonly options: Pick<PlanOptions, 'style' | 'transforms' | 'rejected'>,
  ) {}

  /** Callers come first, since a folded mock no longer stands in the way of `readonly`. */
  writeSignatures(signatures: Signature[]): void {
    const growing = signatures.filter(({ slots }) => slots.some(({ isNew }) => isNew));
    const calls = groupBy(
      growing.flatMap(({ owner }) =>
        this.model
          .get(Sites)
          .of(owner)
          .map(({ call }) => call!),
      ),
      ({ file }) => file,
    );
    for (const signature of growing) this.writeCallers(signature, calls);
    for (const signature of signatures) {
      const { owner, slots, kind, parent } = signature;
      const moves = newMoves([...slots, ...(parent?.slots ?? [])]);
      this.noteRegion(new Set(moves), owner.file, owner.facts);
      if (kind === 'inherited') continue;
      for (const { origin, role } of slots) if (role === 'own') this.handled.add((origin as Move).field);
      this.handled.add(signature.dropped?.parameter ?? signature.dropped?.member);
      if (slots.some(({ role, repair, decorators }) => repair ?? (role !== 'written' && decorators!.length > 0)))
        this.decorated.add(owner);
      writeSignature(this.editorOf(owner.file), signature, {
        style: this.options.style,
        mayBeReadonly: (move) => this.mayMoveReadonly(move),
      });
    }
  }

  addReadonly(owner: WiredClass): void {
    const { file, id: classId } = owner;
    for (const declaration of mutableHolders(owner, this.decorated.has(owner))) {
      const id = `readonly ${classId}.${declaration.name}`;
      if (this.handled.has(declaration) || this.options.rejected?.has(id)) continue;
      if (!mayBeReadonly(this.model, owner, declaration, (write) => this.foldedWrites.has(write))) continue;
      this.editorOf(file).insert(readonlyOffset(file, declaration), 'readonly ');
      this.readonlyChanges.push({
        id,
        kind: 'readonly',
        regions: [{ file: file.path, start: owner.facts.start, end: owner.facts.end }],
      });
    }
  }

  changes(): Change[] {
    return [
      ...[...this.regions].map(([{ id }, regions]): Change => ({ id, kind: 'move', regions })),
      ...this.readonlyChanges,
    ];
  }

  files(): FileEditor[] {
    return [...this.editors.values()];
  }

  private readonly editorOf = (file: FileFacts): FileEditor => {
    if (!this.editors.has(file)) this.editors.set(file, new FileEditor(this.model, file, this.editorOf));
    return this.editors.get(file)!;
  };

  private noteRegion(moves: Iterable<Move>, file: FileFacts, { start, end }: Range): void {
    for (const move of moves) append(this.regions, move, { file: file.path, start, end });
  }

  private mayMoveReadonly({ field, owner, obsoleteSetter, lookups, point, delivery }: Move): boolean {
    if (!field) return !point;
    if (point && !this.options.transforms.includes('add-readonly')) return false;
    const gone = [obsoleteSetter, ...(lookups ?? []).map(({ statement }) => statement)];
    const isRemoved = (write: WriteFacts): boolean =>
      this.foldedWrites.has(write) ||
      (write.file === owner.file && gone.some((range) => range && contains(range, write.start)));
    return mayBeReadonly(this.model, owner, field, isRemoved, delivery !== 'property');
  }

  private writeCallers({ owner, slots }: Signature, calls: Map<FileFacts, CallExpr[]>): void {
    const moves = newMoves(slots);
    for (const { call, file } of this.model.get(Sites).of(owner)) {
      const editor = this.editorOf(file);
      const { values, statements, writes } = foldMocks(this.model, owner, call!, moves, calls.get(file)!);
      const added = newArguments(slots, call!.args.length, ({ origin }) => values.get(origin as Move));
      const own = indentAt(file.text, call!.start);
      const isLong = added.some((item) => spansLines(item.render('')));
      extendCall(
        editor,
        call!,
        isLong
          ? added.map((item) => ({ ...item, render: (indent) => reindent(item.render(indent), own, indent || own) }))
          : added,
      );
      editor.add(...statements.map((statement) => removeStatement(file, statement)));
      for (const write of writes) this.foldedWrites.add(write);
      this.noteRegion(moves, file, call!);
      const names = added.filter(({ isPlaceholder }) => isPlaceholder).map(({ slot }) => slot.name);
      if (names.length > 0) this.placeholders.push({ file, start: call!.start, owner, names });
    }
  }
}
