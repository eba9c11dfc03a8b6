// What is left of the class: it loses the moved parts, and gains the new service where it still needs that.
import type { Range } from '../../../wiring/source/text';
import type { Binding } from '../../../wiring/syntax/facts';
import { type NodeOf, isType, treeOf } from '../../../wiring/syntax/tree';
import type { FileEditor } from '../../print/file-editor';
import { editMembers } from '../../print/members';
import { delegatesOf, mustAskForService } from './delegates';
import { calledFromClass, leaving } from './division';
import { type Part, accessesIn, namesInLineage, rangesOf } from './parts';
import type { Service } from './service';
import { handOverDeclarations } from './write-declarations';
import { writeDelegate } from './write-delegate';
import { addServiceField, isEmptied, newConstructor, parameterPosition, reviseConstructor } from './write-injection';

export interface Remainder {
  delegates: string[];
  /** Where the constructor takes the new service, as an index of its present parameters. */
  position: number | undefined;
  /** The moved declarations that this file still needs or offers. */
  imported: Set<Binding>;
}

export function writeClass(editor: FileEditor, service: Service): Remainder {
  const { model, file } = editor;
  const { extraction } = service;
  const { owner, form } = extraction;
  const { ctor } = owner.facts;
  const gone = leaving(extraction);
  const delegates = delegatesOf(model, extraction);
  const dropped = gone.filter((part) => !delegates.includes(part));
  const called = calledFromClass(extraction);
  const needsService = delegates.length + called.length > 0 || mustAskForService(model, extraction);
  const taken = namesInLineage(model, owner, dropped);
  const holder = service.holderName((name) => !taken.includes(name) && !file.bindings.has(name));

  const keptHeads: Range[] = delegates.flatMap(
    ({ members }) => writeDelegate(editor, service, members[0], holder) ?? [],
  );
  rerouteCalls(
    editor,
    service,
    called.filter((part) => !delegates.includes(part)),
    holder,
  );

  const removed = new Set(dropped.flatMap(({ members }) => members));
  const position = needsService && form === 'parameter' ? parameterPosition(owner) : undefined;
  let newMember: ((indent: string) => string) | undefined;
  if (ctor && position === undefined && isEmptied(extraction, ctor)) removed.add(ctor);
  else if (ctor) reviseConstructor(editor, service, holder, position);
  else if (position !== undefined) newMember = () => newConstructor(editor, service, holder);
  if (needsService && form !== 'parameter') newMember = addServiceField(editor, service, holder, removed);
  editMembers(editor, owner.facts, removed, newMember);

  const imported = handOverDeclarations(editor, service, gone.flatMap(rangesOf), keptHeads);
  return { delegates: delegates.map(({ name }) => name), position, imported };
}

/** `this.total()` becomes `this.totals.total()`. */
function rerouteCalls(editor: FileEditor, { extraction }: Service, methods: Part[], holder: string): void {
  for (const use of accessesIn(extraction.staying)) {
    if (!methods.some(({ name }) => name === use.name)) continue;
    const { object, parent } = treeOf(editor.file).at(use) as NodeOf<'MemberExpression'>;
    editor.insert(object.end, `.${holder}`);
    // `this.total.bind(this)` names its receiver twice.
    const setsThis = isType(parent, 'MemberExpression') && ['bind', 'call', 'apply'].includes(use.member ?? '');
    const receiver = setsThis && isType(parent.parent, 'CallExpression') ? parent.parent.arguments[0] : undefined;
    if (isType(receiver, 'ThisExpression')) editor.insert(receiver.end, `.${holder}`);
  }
}
