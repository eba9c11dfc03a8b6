// Turns planned signatures into text edits.
import type { WiredClass } from '../../wiring/model/classes';
import { append, groupBy } from '../../wiring/util/collections';
import type { Model } from '../../wiring/model/model';
import { indentAt, spansLines, startsLine } from '../../wiring/source/lines';
import { type Range, contains } from '../../wiring/source/text';
import type { CallExpr, FileFacts, WriteFacts } from '../../wiring/syntax/facts';
import { FreshMocks } from './fresh-mocks';
import { foldMocks } from './mocks';
import type { Move } from './move';
import { mayBeReadonly } from './readonly';
import type { Change, PlanOptions } from '../verdicts/results';
import { ClassUses } from '../../wiring/analysis/class-uses';
import { type Signature, newMoves } from './slots';
import { extendCall, newArguments } from './write-calls';
import { writeSignature } from './write-constructors';
import type { Draft } from '../print/draft';
import { removeStatement } from '../print/statements';
import { reindent, textOf } from '../print/trivia';

export interface Placeholder {
  file: FileFacts;
  start: number;
  owner: WiredClass;
  names: string[];
}

export class Rewrite {
  readonly placeholders: Placeholder[] = [];
  private readonly regions = new Map<Move, Change['regions']>();
  private readonly model: Model;
  private readonly freshMocks: FreshMocks;

  /** `addsReadonly`: a member that moves also becomes `readonly`, where nothing assigns it. */
  constructor(
    private readonly draft: Draft,
    private readonly options: { style: PlanOptions['style']; addsReadonly: boolean },
  ) {
    this.model = draft.model;
    this.freshMocks = new FreshMocks(draft.model);
  }

  /** Callers come first, since a folded mock no longer stands in the way of `readonly`. */
  writeSignatures(signatures: Signature[]): void {
    const growing = signatures.filter(({ slots }) => slots.some(({ isNew }) => isNew));
    const calls = groupBy(
      growing.flatMap(({ owner }) =>
        this.model
          .get(ClassUses)
          .of(owner)
          .flatMap(({ call }) => call ?? []),
      ),
      ({ file }) => file,
    );
    for (const signature of growing) this.writeCallers(signature, calls);
    for (const signature of signatures) {
      const { owner, slots, kind, parent, dropped } = signature;
      const moves = newMoves([...slots, ...(parent?.slots ?? [])]);
      this.noteRegion(new Set(moves), owner.file, owner.facts);
      if (kind === 'inherited') continue;
      const fields = slots.filter(({ role }) => role === 'own').map(({ origin }) => (origin as Move).field);
      for (const declaration of [...fields, dropped?.parameter ?? dropped?.member])
        if (declaration) this.draft.rewritten.add(declaration);
      if (slots.some(({ role, repair, decorators }) => repair ?? (role !== 'written' && decorators!.length > 0)))
        this.draft.decorated.add(owner);
      writeSignature(this.draft.editorOf(owner.file), signature, {
        style: this.options.style,
        mayBeReadonly: (move) => this.mayMoveReadonly(move),
      });
    }
  }

  changes(): Change[] {
    return [...this.regions].map(([{ id }, regions]) => ({ id, kind: 'move', regions }));
  }

  private noteRegion(moves: Iterable<Move>, file: FileFacts, { start, end }: Range): void {
    for (const move of moves) append(this.regions, move, { file: file.path, start, end });
  }

  private mayMoveReadonly({ field, owner, obsoleteSetter, lookups, point, delivery }: Move): boolean {
    if (!field) return !point;
    if (point && !this.options.addsReadonly) return false;
    const gone = [obsoleteSetter, ...(lookups ?? []).map(({ statement }) => statement)];
    const isRemoved = (write: WriteFacts): boolean =>
      this.draft.rewritten.has(write) ||
      (write.file === owner.file && gone.some((range) => range && contains(range, write.start)));
    return mayBeReadonly(this.model, owner, field, isRemoved, delivery !== 'property');
  }

  private writeCallers({ owner, slots }: Signature, calls: Map<FileFacts, CallExpr[]>): void {
    const moves = newMoves(slots);
    for (const { call, file } of this.model.get(ClassUses).of(owner)) {
      // Any other use is a doubt that was overridden.
      if (!call) continue;
      const editor = this.draft.editorOf(file);
      const { values, statements, lifted, writes } = foldMocks(this.model, owner, call, moves, calls.get(file)!);
      const added = newArguments(slots, call.args.length, (slot) => {
        const planted = values.get(slot.origin as Move);
        const fresh = planted === undefined ? this.freshMocks.argument(owner, call, slot) : undefined;
        return fresh ? editor.imports.spell(fresh) : planted;
      });
      const own = indentAt(file.text, call.start);
      const isLong = added.some((item) => spansLines(item.render('')));
      extendCall(
        editor,
        call,
        isLong
          ? added.map((item) => ({ ...item, render: (indent) => reindent(item.render(indent), own, indent || own) }))
          : added,
      );
      for (const statement of lifted) {
        const text = textOf(file, statement);
        editor.insert(
          call.statement!.start,
          startsLine(file.text, call.statement!.start) ? text + editor.style.eol + own : `${text.replace(/;?$/, ';')} `,
        );
      }
      editor.add(...[...lifted, ...statements].map((statement) => removeStatement(file, statement)));
      for (const write of writes) this.draft.rewritten.add(write);
      this.noteRegion(moves, file, call);
      const names = added.filter(({ isPlaceholder }) => isPlaceholder).map(({ slot }) => slot.name);
      if (names.length > 0) this.placeholders.push({ file, start: call.start, owner, names });
    }
  }
}
