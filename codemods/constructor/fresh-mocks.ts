// `mock<Db>()` in place of `undefined!`, where the file makes its mocks that way and the test cannot tell the two apart.
import { Construction } from '../../wiring/analysis/construction';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { CallExpr, Expr, FileFacts } from '../../wiring/syntax/facts';
import { referencesIn } from '../../wiring/syntax/ranges';
import { treeOf } from '../../wiring/syntax/tree';
import { cached } from '../../wiring/util/collections';
import { Accesses } from '../print/access';
import { type Code, isName } from '../print/portable';
import { textOf } from '../print/trivia';
import { isBlocker } from '../verdicts/blocker';
import { seesHolder } from './early-values';
import { helperCallIn } from './mock-makers';
import { isSameHolder, plantsAt, statementsAfter } from './plants';
import { type Slot, isMove } from './slots';
import { TestReach } from './test-reach';

/** What a test may do with an object without looking at all of its members. */
const LOOKS_AT_NO_MEMBER = /^(spyOn|stub|spy|method|assign|toBe(InstanceOf|Defined|Undefined|Null|Truthy|Falsy)?)$/;

export class FreshMocks {
  private readonly helperIn = cached((file: FileFacts) => helperCallIn(this.model, file));
  private readonly wholeReach = cached((file: FileFacts) => new TestReach(this.model, file, []));

  constructor(private readonly model: Model) {}

  /** The argument for a new parameter of `wired` in a test's `new`. */
  argument(wired: WiredClass, call: CallExpr, { origin, type, isOmissible }: Slot): Code | undefined {
    const { model } = this;
    const { file } = call;
    const helper = this.helperIn(file);
    if (!helper || isOmissible || !isMove(origin) || !origin.field || origin.delivery === 'setter') return undefined;
    if (type?.written?.type.kind !== 'reference') return undefined;
    const canBeNamed = type.code.every((part) => {
      if (typeof part === 'string') return true;
      if (isName(part) && part.binding && !part.binding.topLevel) return false;
      const access = model.get(Accesses).to(part, file, false);
      return !isBlocker(access) && (access.kind === 'present' || !access.unexported);
    });
    const isObject = model.types.instance(type.written.type) !== undefined;
    return canBeNamed && isObject && this.isUnseen(wired, call, origin.target)
      ? [`${textOf(file, helper.callee)}<`, ...type.code, '>()']
      : undefined;
  }

  private isUnseen(wired: WiredClass, call: CallExpr, name: string): boolean {
    const { model } = this;
    const { file } = call;
    if (model.get(Construction).traceOf(wired).reads.has(name)) return false;
    if (isPlantedAtOnce(model, call, name)) return true;
    if (mayExportObjects(file) || isInspected(model, wired, call)) return false;
    if (!this.wholeReach(file).mayRead(wired, name)) return true;
    const planted = rangesAfterPlants(call, name);
    return planted.length > 0 && !new TestReach(model, file, planted).mayRead(wired, name);
  }
}

/** The same block goes on to plant the member, before anything uses the object. */
function isPlantedAtOnce(model: Model, call: CallExpr, name: string): boolean {
  const { file, holder, statement } = call;
  const rest = holder && statement ? statementsAfter(file, statement) : [];
  const plantsIt = ({ start }: Range): boolean =>
    plantsAt(model, file, start, holder!)?.plants.some((plant) => plant.name === name) === true;
  // Following what a statement calls is dear, so first see that there is a plant at all.
  if (!rest.some(plantsIt)) return false;
  for (const next of rest) {
    const plants = plantsAt(model, file, next.start, holder!)?.plants;
    const code = plants?.map(({ range }) => range) ?? [next];
    if (code.some((range) => seesHolder(model, call, range))) return false;
    if (plants?.some((plant) => plant.name === name)) return true;
    if (treeOf(file).find(next, 'ReturnStatement').length > 0 && !plants) return false;
  }
  return false;
}

/** The rest of each block that plants the member, as where a hook builds the object and each test plants its own mock. */
function rangesAfterPlants({ file, holder }: CallExpr, name: string): Range[] {
  if (holder?.kind !== 'name') return [];
  const isInHook = (value: Expr): boolean => value.kind === 'new' && /^before/.test(value.fn?.passedTo?.name ?? '');
  const assigned = holder.binding?.assigned ?? [];
  if (!assigned.every(isInHook)) return [];
  return file.writes
    .filter((write) => write.name === name && write.value && write.statement && isSameHolder(write.object, holder))
    .map(({ statement }) => statementsAfter(file, statement!).filter(({ type }) => type !== 'FunctionDeclaration'))
    .filter((rest) => !rest.some((each) => assigned.some(({ start }) => contains(each, start))))
    .flat();
}

/** Other files may then do anything with the object. A function that is stated to return plain data hands out none. */
function mayExportObjects(file: FileFacts): boolean {
  return [...file.exports.values()].some((value) => {
    const init = value.kind === 'name' ? value.binding?.init : value;
    const type = init?.kind === 'function' ? init.fn.returnType : undefined;
    return (
      !type ||
      treeOf(file).find(type, 'TSAnyKeyword', 'TSUnknownKeyword', 'TSObjectKeyword', 'TSTypeLiteral').length > 0 ||
      referencesIn(file, type).some(({ binding }) => binding)
    );
  });
}

/** `expect(shop).toEqual(...)`, `JSON.stringify(shop)` or a snapshot sees every member without naming one. */
function isInspected(model: Model, wired: WiredClass, { file, holder }: CallExpr): boolean {
  const lineage = model.hierarchy.lineage(wired).map(({ facts }) => facts);
  const holdsIt = (value: Expr): boolean => {
    if (value.kind === 'object') return value.entries.some((entry) => holdsIt(entry.value));
    if (value.kind === 'array') return value.items.some(holdsIt);
    const instance = model.types.instanceOf({ ...value, cast: undefined });
    return (holder && isSameHolder(value, holder)) || (instance?.kind === 'class' && lineage.includes(instance.facts));
  };
  return file.calls.some((call) => {
    const { name } = call.name === 'expect' ? (call.next ?? call) : call;
    if (name.endsWith('Snapshot')) return true;
    if (LOOKS_AT_NO_MEMBER.test(name) || !call.args.some(holdsIt)) return false;
    const fn = model.types.functionBehind(call);
    return !fn || !model.project.isSource(fn.file.path);
  });
}
