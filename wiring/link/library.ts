// Declaration files drop decorators, so a library class's are read from its compiled code or shipped source.
import fs from 'node:fs';
import path from 'node:path';
import type { Project } from './project';
import type { CallExpr, ClassFacts, DecoratorFacts, Expr, FileFacts, MemberFacts } from '../syntax/facts';
import { mayMention } from '../syntax/source-text';

/** A decorator as written, with the file that it is written in: for a library's class, the compiled one. */
export interface Written extends DecoratorFacts {
  file: FileFacts;
}

export interface ClassDecorators {
  ofClass: Written[];
  ofMember(member: MemberFacts): Written[];
  /** Of the constructor's or a method's parameter. */
  ofParameter(member: MemberFacts, index: number): Written[];
  /** Known only for compiled code. */
  recordsTypes?: boolean;
}

// The helper names of tsc, SWC and esbuild.
const DECORATE = /^(__decorate(Class)?|_ts_decorate)\d*$/;
const PARAMETER = /^(__param|_ts_param|__decorateParam)\d*$/;
const METADATA = /^(__metadata|_ts_metadata)\d*$/;
const DECLARATION = /\.d\.([cm]?)ts$/;
const NONE: Written[] = [];

export function writtenDecorators(facts: ClassFacts): ClassDecorators {
  if (/js$/.test(facts.file.path) && facts.file.calls.some((call) => DECORATE.test(call.name)))
    return compiledDecorators(facts.file, facts.name);
  const inFile = (decorators: DecoratorFacts[] | undefined): Written[] =>
    decorators?.length ? decorators.map(({ start, end, value }) => ({ start, end, value, file: facts.file })) : NONE;
  return {
    ofClass: inFile(facts.decorators),
    ofMember: (member) => inFile(member.decorators),
    ofParameter: (member, index) => inFile(member.fn?.parameters[index].decorators),
  };
}

export function isDeclarationFile(file: string): boolean {
  return DECLARATION.test(file);
}

export function compiledTwin(declarations: string): string | undefined {
  const candidates = ['.$1js', '.js', '.mjs', '.cjs'].map((extension) => declarations.replace(DECLARATION, extension));
  return candidates.find((file) => fs.existsSync(file));
}

/** Undefined where neither compiled code nor source shows the class. */
export function libraryDecorators(project: Project, facts: ClassFacts): ClassDecorators | undefined {
  const compiled = compiledTwin(facts.file.path);
  const file = compiled && project.mayMention(compiled, facts.name) && project.facts(compiled);
  if (file && definesClass(file, facts.name)) {
    if (file.calls.some((call) => DECORATE.test(call.name))) return compiledDecorators(file, facts.name);
    // Any other helper, such as `__esDecorate`, is one whose calls are not understood.
    if (!mayMention(file, 'ecorate')) return { ofClass: NONE, ofMember: () => NONE, ofParameter: () => NONE };
  }
  const source = shippedSource(project, facts.file.path)?.classes.find((each) => each.name === facts.name);
  if (!source) return undefined;
  const written = writtenDecorators(source);
  const twin = ({ name, kind }: MemberFacts): MemberFacts | undefined =>
    kind === 'constructor' ? source.ctor : source.members.find((member) => member.name === name);
  return {
    ofClass: written.ofClass,
    ofMember: (member) => (twin(member) ? written.ofMember(twin(member)!) : NONE),
    ofParameter: (member, index) =>
      twin(member)?.fn?.parameters[index] ? written.ofParameter(twin(member)!, index) : NONE,
  };
}

/** `class A`, `class _A`, `function A`, or `A = (function () {})()`. */
function definesClass({ classes, bindings, calls }: FileFacts, name: string): boolean {
  return (
    classes.some((each) => each.name === name || each.name === `_${name}`) ||
    bindings.get(name)?.kind === 'function' ||
    calls.some(({ holder, callee }) => holder?.name === name && callee.kind === 'function')
  );
}

function shippedSource(project: Project, declarations: string): FileFacts | undefined {
  // eslint-disable-next-line no-restricted-syntax -- A source map is not code.
  const mapped = /"sources":\s*\[\s*"([^"]+)"/.exec(project.text(`${declarations}.map`))?.[1];
  const beside = declarations.replace(DECLARATION, '.$1ts');
  const candidates = [
    ...(mapped ? [path.resolve(path.dirname(declarations), mapped)] : []),
    beside,
    beside.replace(/^(.*[\\/])(lib|dist|build|out)(?=[\\/])/, '$1src'),
  ];
  const found = candidates.find((file) => fs.existsSync(file));
  return found ? project.facts(found) : undefined;
}

function compiledDecorators(file: FileFacts, className: string): ClassDecorators {
  const isClass = (expr: Expr | undefined): boolean =>
    (expr?.kind === 'name' || expr?.kind === 'member') && expr.name.replace(/^_/, '') === className.replace(/^_/, '');
  const calls = file.calls.filter((call) => DECORATE.test(call.name));
  const listOf = (call: CallExpr | undefined): Expr[] => (call?.args[0]?.kind === 'array' ? call.args[0].items : []);
  const isHelper = (expr: Expr, helper: RegExp): expr is CallExpr => expr.kind === 'call' && helper.test(expr.name);
  const toWritten = (value: Expr): Written => ({ start: value.start, end: value.end, value, file });
  const plain = (list: Expr[]): Written[] =>
    list.filter((item) => !isHelper(item, PARAMETER) && !isHelper(item, METADATA)).map(toWritten);

  const onClass = listOf(calls.find(({ args }) => args.length === 2 && isClass(args[1])));
  const onMember = (name: string): Expr[] =>
    listOf(
      calls.find(
        ({ args: [, owner, key] }) =>
          owner?.kind === 'member' && isClass(owner.object) && key?.kind === 'literal' && key.value === name,
      ),
    );
  return {
    ofClass: plain(onClass),
    ofMember: (member) => plain(onMember(member.name)),
    ofParameter: (member, index) =>
      (member.kind === 'constructor' ? onClass : []).flatMap((item) =>
        isHelper(item, PARAMETER) && item.args[0].kind === 'literal' && item.args[0].value === index
          ? [toWritten(item.args[1])]
          : [],
      ),
    recordsTypes: onClass.some((item) => isHelper(item, METADATA)),
  };
}

/** The compiled function behind a `declare function` or `declare const`, so that a library's wrapper can be read. */
export function implementationOf(project: Project, declarations: FileFacts, name: string): Expr | undefined {
  const compiled = compiledTwin(declarations.path);
  if (!compiled || !project.mayMention(compiled, 'nject')) return undefined;
  const file = project.facts(compiled);
  return (
    file?.bindings.get(name)?.init ??
    file?.writes.findLast(
      (write) => write.name === name && write.object.kind === 'name' && write.object.name === 'exports',
    )?.value?.value
  );
}

/** The code of a class that is only declared: compiled, or else as shipped source. */
export function implementingClass(project: Project, { file, name }: ClassFacts): ClassFacts | undefined {
  const find = (facts: FileFacts | undefined): ClassFacts | undefined =>
    facts?.classes.find((each) => each.name === name);
  const compiled = compiledTwin(file.path);
  return find(compiled ? project.facts(compiled) : undefined) ?? find(shippedSource(project, file.path));
}
