// Where a service takes a setting from `process.env`.
import { Graph } from '../../wiring/graph/graph';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { ClassFacts, MemberFacts, Reference, WriteFacts } from '../../wiring/syntax/facts';
import { referencesIn } from '../../wiring/syntax/ranges';
import { type Node, isType, keyOf, treeOf, wrapped } from '../../wiring/syntax/tree';
import { Collaborators } from './collaborators';

interface Read extends Range {
  /** Empty where it is computed. */
  name: string;
  member: MemberFacts;
}

/** These describe the machine and the process. Nobody sets them for the application. */
const OF_THE_SYSTEM =
  /^(PATH(EXT)?|HOME|USER(NAME|PROFILE)?|SHELL|COMSPEC|PWD|TE?MP(DIR)?|LANG|HOSTNAME|(COLOR)?TERM|(WAYLAND_)?DISPLAY|DESKTOP_SESSION|WINDIR|SYSTEMROOT|(LOCAL)?APPDATA|PROGRAM(FILES|DATA).*|(XDG|LC|NPM)_.*)$/i;
const WRAPPER_NAME = /(Config(uration)?|Env(ironment)?|Options)(Variables)?(Service|Provider|Loader|Server)?(Impl)?$/;

export class Environment {
  private readonly writesTo: (name: string) => WriteFacts[];

  constructor(private readonly model: Model) {
    this.writesTo = model.project.indexByName(({ writes }) =>
      writes.filter(({ object }) => object.kind === 'member' && object.name === 'env'),
    );
  }

  /** None for a service whose job is to wrap the environment. */
  readsIn(facts: ClassFacts): Read[] {
    const { model } = this;
    const { file, members, body } = facts;
    const reads = referencesIn(file, body)
      .filter(isEnvironment)
      .flatMap((reference) => {
        const member = members.find((each) => contains(each, reference.start));
        const code = member?.body ?? member?.initializer;
        // A decorator or a static member runs before anything could be injected.
        if (!member || member.isStatic || !code || !contains(code, reference.start)) return [];
        return variablesRead(wrapped(treeOf(file).at(reference).parent!)).map((read) => ({ ...read, member }));
      });
    if (reads.length === 0 || onlyGivesSettings(model, facts, reads)) return [];
    // A variable that the program sets may not have its value yet when a provider would read it.
    const isSet = (variable: string): boolean => this.writesTo(variable).some((write) => !model.isTest(write.file));
    return reads.filter((read) => read.name && !OF_THE_SYSTEM.test(read.name) && !isSet(read.name));
  }
}

function isEnvironment({ name, member, binding, inType }: Reference): boolean {
  const source = binding ? binding.imported?.from.specifier.replace(/^node:/, '') : name;
  return member === 'env' && source === 'process' && !inType;
}

/** `process.env.NAME` and `const { NAME } = process.env`, but not all of it, as a child process is given. */
function variablesRead(environment: Node): Omit<Read, 'member'>[] {
  const { parent } = environment;
  const pattern = isType(parent, 'VariableDeclarator') ? parent.id : undefined;
  const nodes: Node[] = isType(pattern, 'ObjectPattern') ? [...pattern.properties] : [];
  if (isType(parent, 'MemberExpression') && parent.object === environment && isSetting(wrapped(parent)))
    nodes.push(parent);
  return nodes.map((node) => ({ start: node.start, end: node.end, name: keyOf(node) ?? '' }));
}

/** Not `process.env.hasOwnProperty()`, nor the fallback in `options.key ?? process.env.KEY`, which a test can override. */
function isSetting(read: Node): boolean {
  const { parent } = read;
  if (isType(parent, 'CallExpression')) return parent.callee !== read;
  if (isType(parent, 'MemberExpression') && isType(parent.parent, 'CallExpression'))
    return isSetting(wrapped(parent.parent));
  return !isType(parent, 'LogicalExpression') || parent.operator === '&&' || parent.left === read;
}

/** Whether most of what it offers comes from the environment, and it does no work with anything else. */
function onlyGivesSettings(model: Model, facts: ClassFacts, reads: Read[]): boolean {
  const readers = new Set(reads.map(({ member }) => member));
  const doesWork = ({ kind, fn, uses }: MemberFacts): boolean =>
    kind === 'method' && fn!.parameters.length > 0 && uses.some((use) => use.member !== undefined);
  // The name settles it, unless a method that reads a variable also takes data to one of the class's objects.
  if (WRAPPER_NAME.test(facts.name) && ![...readers].some(doesWork)) return true;
  for (const reader of readers)
    for (const member of facts.members) {
      const isFilled = reader.kind === 'constructor' && reader.uses.some(({ name }) => name === member.name);
      if (isFilled || member.uses.some(({ name }) => name === reader.name)) readers.add(member);
    }
  const offered = facts.members.filter(
    ({ kind, accessibility, isStatic }) =>
      kind !== 'constructor' && !isStatic && (accessibility ?? 'public') === 'public',
  );
  const giving = offered.filter((member) => readers.has(member));
  if (giving.length * 2 <= offered.length) return false;
  // `get(name) { return process.env[name]; }`
  if (reads.some(({ name }) => !name)) return true;
  const takesData = giving.some(({ fn }) => fn?.parameters.length);
  const hasDependencies = model.get(Graph).dependenciesOf(model.classOf(facts)).length > 0;
  return !takesData && !hasDependencies && !model.get(Collaborators).talksOutside(facts);
}
