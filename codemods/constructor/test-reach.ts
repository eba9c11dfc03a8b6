// Which members a test file may read. A method counts as run once its class is named, and its own name is used.
import { packageNameOf } from '../../wiring/config/packages';
import { familyOfPackage } from '../../wiring/containers';
import { bindingOf } from '../../wiring/link/symbols';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { Binding, ClassFacts, FileFacts, MemberFacts } from '../../wiring/syntax/facts';
import { referencesIn } from '../../wiring/syntax/ranges';
import { type Node, isType, keyOf, treeOf, unwrapped, wrapped } from '../../wiring/syntax/tree';
import { append } from '../../wiring/util/collections';

/** The language calls these without naming them. A computed name is empty. */
const IMPLICIT = ['', 'toString', 'toJSON', 'valueOf', 'then'];

export class TestReach {
  /** For each name that is read: the class, where it is read on `this`. */
  private readonly reads = new Map<string, (ClassFacts | undefined)[]>();
  private readonly bindings = new Set<Binding>();
  private readonly waiting = new Map<string, MemberFacts[]>();
  private readonly classes = new Set<ClassFacts>();
  private readonly running = new Set<MemberFacts>();
  /** A container may call hooks and decorated methods. */
  private readonly hasContainer: boolean;

  /** `skipped` are the parts of the test that do not count. */
  constructor(
    private readonly model: Model,
    test: FileFacts,
    skipped: Range[],
  ) {
    this.hasContainer = test.calls.some(
      ({ callee, start }) =>
        !test.classes.some((each) => contains(each, start)) &&
        referencesIn(test, callee).some(
          ({ binding }) => binding?.imported && familyOfPackage(packageNameOf(binding.imported.from.specifier)),
        ),
    );
    for (const name of IMPLICIT) this.read(name, undefined);
    const declared = test.classes.filter(({ binding }) => binding?.topLevel);
    this.visit(test, { start: 0, end: Infinity }, undefined, [...skipped, ...test.imports, ...declared]);
    for (const { owner, body, initializer, fn } of this.running)
      for (const code of [body ?? initializer, ...(fn?.parameters ?? []).map((each) => each.initializer)])
        if (code) this.visit(owner.file, code, owner, []);
  }

  mayRead(wired: WiredClass, name: string): boolean {
    const lineage = this.model.hierarchy.lineage(wired).map(({ facts }) => facts);
    const readsAll = (member: MemberFacts): boolean =>
      this.running.has(member) && member.uses.some((use) => use.kind === 'escape' || use.name === '*');
    return (
      !this.classes.has(wired.facts) ||
      (this.reads.get(name) ?? []).some((owner) => !owner || lineage.includes(owner)) ||
      lineage.some(({ members }) => members.some(readsAll))
    );
  }

  private visit(file: FileFacts, range: Range, owner: ClassFacts | undefined, skipped: Range[]): void {
    const counts = ({ start }: Range): boolean => !skipped.some((each) => contains(each, start));
    for (const node of treeOf(file).find(range, 'MemberExpression', 'Property', 'Literal').filter(counts)) {
      const name = nameReadBy(node);
      const isOnThis = node.type === 'MemberExpression' && unwrapped(node.object).type === 'ThisExpression';
      if (name !== undefined) this.read(name, isOnThis ? owner : undefined);
    }
    const { symbols } = this.model;
    for (const { binding, inType, member } of referencesIn(file, range).filter(counts)) {
      const target = binding?.topLevel && !inType ? symbols.ofBinding(binding) : undefined;
      const named = bindingOf(target?.kind === 'module' && member ? symbols.exported(target.file, member) : target);
      if (named) this.use(named);
    }
  }

  private read(name: string, owner: ClassFacts | undefined): void {
    append(this.reads, name, owner);
    for (const member of this.waiting.get(name) ?? []) this.running.add(member);
    this.waiting.delete(name);
  }

  private use(binding: Binding): void {
    const { project, hierarchy } = this.model;
    const { init, assigned = [], file } = binding;
    if (this.bindings.has(binding) || !project.isSource(file.path)) return;
    this.bindings.add(binding);
    if (init?.kind !== 'class') {
      for (const code of init ? [init, ...assigned] : assigned) this.visit(file, code, undefined, []);
      return;
    }
    const wired = this.model.classOf(init.facts);
    const lineage = hierarchy.lineage(wired);
    // A package's base class may call any method.
    const runsAll = this.hasContainer || !hierarchy.isFullyKnown(wired) || lineage.some((each) => each.isLibrary);
    for (const { facts, isLibrary } of lineage) {
      this.classes.add(facts);
      for (const member of isLibrary ? [] : facts.members)
        if (runsAll || !member.fn || member.kind === 'constructor' || this.reads.has(member.name))
          this.running.add(member);
        else append(this.waiting, member.name, member);
    }
  }
}

/** `a.name`, `{ name } = a`, or `'name'`, which may become a key. */
function nameReadBy(node: Node): string | undefined {
  const { parent } = wrapped(node);
  if (isType(node, 'Literal'))
    return typeof node.value === 'string' && !isType(parent, 'MemberExpression') ? node.value : undefined;
  if (isType(node, 'Property')) return isType(parent, 'ObjectPattern') ? keyOf(node) : undefined;
  const isSet = isType(parent, 'AssignmentExpression') && parent.operator === '=' && parent.left === wrapped(node);
  return isSet ? undefined : keyOf(node);
}
