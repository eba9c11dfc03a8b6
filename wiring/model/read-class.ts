import type { Annotation, InjectionPoint, WiredClass } from './classes';
import type { Form, PointDecorator, PointUse } from '../containers/description';
import type { Marking, Request } from '../containers/requests';
import type { Project } from '../link/project';
import type { CallExpr, ClassFacts, Expr, MemberFacts, ParameterFacts } from '../syntax/facts';
import { type Decorators, ON_CLASS, ON_POINT } from './decorators';
import type { Evaluator } from '../link/evaluator';
import {
  type ClassDecorators,
  type Written,
  isDeclarationFile,
  libraryDecorators,
  writtenDecorators,
} from '../link/library';
import { classKey } from '../link/tokens';
import type { RuntimeType, Types } from '../link/types';

type Marks = Pick<WiredClass, 'marks' | 'marking' | 'hasForeignDecorator'>;

const MEMBER_FORMS: Record<MemberFacts['kind'], Form> = {
  field: 'field',
  accessor: 'accessor',
  getter: 'setter',
  setter: 'setter',
  method: 'method',
  constructor: 'method',
  'static-block': 'static',
};

/** Links one class's facts to the containers that its decorators come from. */
export class ClassReader {
  private readonly decoratorsOf: (facts: ClassFacts) => ClassDecorators | undefined;
  private readonly marksOf: (facts: ClassFacts) => Marks;

  constructor(
    private readonly project: Project,
    private readonly values: Evaluator,
    private readonly types: Types,
    private readonly decorators: Decorators,
  ) {
    this.decoratorsOf = project.memo.perObject((facts: ClassFacts) =>
      isDeclarationFile(facts.file.path) ? libraryDecorators(project, facts) : writtenDecorators(facts),
    );
    this.marksOf = project.memo.perObject((facts: ClassFacts) => this.readMarks(facts));
  }

  read(facts: ClassFacts): WiredClass {
    const { file, ctor } = facts;
    const written = this.decoratorsOf(facts);
    const isLibrary = !this.project.isSource(file.path);
    const owner: WiredClass = {
      id: classKey(facts),
      name: facts.name,
      facts,
      file,
      isLibrary,
      isReadable: written !== undefined,
      container: undefined,
      ...this.marksOf(facts),
      decorated: (written?.ofClass.length ?? 0) > 0,
      metadata: isDeclarationFile(file.path)
        ? written?.recordsTypes
        : this.project.config.toolchains.forFile(file.path).own.metadata,
      parameters: undefined,
      members: [],
      indirectRequests: [],
    };
    owner.parameters = ctor?.fn?.parameters.map((parameter, index) =>
      this.readPoint(owner, 'parameter', ctor, parameter, written?.ofParameter(ctor, index) ?? []),
    );
    for (const member of facts.members) {
      if (member.kind !== 'constructor' && written) owner.members.push(...this.readMember(owner, member, written));
    }
    const points = [...(owner.parameters ?? []), ...owner.members];
    owner.container = [...owner.marks, ...points.flatMap((point) => point.annotations)][0]?.container;
    return owner;
  }

  private readMarks(facts: ClassFacts): Marks {
    const recognised = (this.decoratorsOf(facts)?.ofClass ?? []).map((written) =>
      this.decorators.recognise(written, ON_CLASS),
    );
    const marks = recognised.flatMap(({ annotations }) => annotations);
    const marking: Marking = {};
    // Decorators run from the bottom up, but a stated scope is meant to win wherever it stands.
    for (const { read, args } of marks) {
      const { scope = marking.scope, ...rest } = read({ args, values: this.values });
      if (rest.inherits && marking.managed) rest.inherits = { ...rest.inherits, runsFirst: true };
      Object.assign(marking, rest, { scope: rest.managed ? (marking.scope ?? scope) : scope });
    }
    return { marks, marking, hasForeignDecorator: recognised.some(({ hasOthers }) => hasOthers) };
  }

  private readMember(owner: WiredClass, member: MemberFacts, written: ClassDecorators): InjectionPoint[] {
    const points: InjectionPoint[] = [];
    const decorators = written.ofMember(member);
    const value = member.initializer?.value;
    if (decorators.length > 0)
      points.push(
        this.readPoint(owner, member.isStatic ? 'static' : MEMBER_FORMS[member.kind], member, undefined, decorators),
      );
    else if (value && !member.isStatic) points.push(...this.readInjectCall(owner, member, value));
    member.fn?.parameters.forEach((parameter, index) => {
      if (parameter.decorators.length === 0) return;
      points.push(this.readPoint(owner, 'method-parameter', member, parameter, written.ofParameter(member, index)));
    });
    return points.filter((point) => point.annotations.length > 0);
  }

  /** `x = inject(Token)`, also with a fallback after it. */
  private readInjectCall(owner: WiredClass, member: MemberFacts, value: Expr): InjectionPoint[] {
    const call = value.kind === 'choice' ? value.options[0] : value;
    const inject = call.kind === 'call' && this.decorators.injectFunctionOf(call);
    if (!inject) return [];
    const written = { start: call.start, end: call.end, value: call, file: owner.file };
    const annotation = { ...inject, written, args: this.values.args({ call }), isDirect: true, fitsParameter: false };
    return [this.createPoint(owner, 'function', member, undefined, [annotation], [])];
  }

  private readPoint(
    owner: WiredClass,
    form: Form,
    member: MemberFacts,
    parameter: ParameterFacts | undefined,
    written: Written[],
  ): InjectionPoint {
    const recognised = written.map((each) => this.decorators.recognise(each, ON_POINT));
    for (const annotation of recognised.flatMap(({ forOtherMembers }) => forOtherMembers))
      owner.indirectRequests.push(this.createPoint(owner, 'field', member, parameter, [annotation], []).request);
    const others = written.filter((_, index) => recognised[index].annotations.length === 0);
    const annotations = recognised.flatMap((each) => each.annotations);
    return this.createPoint(owner, form, member, parameter, annotations, others);
  }

  private createPoint(
    owner: WiredClass,
    form: Form,
    member: MemberFacts,
    parameter: ParameterFacts | undefined,
    annotations: (Annotation & { read: PointDecorator })[],
    otherDecorators: Written[],
  ): InjectionPoint {
    const { start, end, name, nameRange, type } = parameter ?? member;
    const runtimeType = (): RuntimeType =>
      this.types.runtimeType(
        type,
        owner.isLibrary || this.project.config.tsconfigs.forFile(owner.file.path).strictNullChecks,
      );
    const use: Omit<PointUse, 'args'> = {
      values: this.values,
      form,
      name,
      runtimeType: () => (owner.metadata === false ? undefined : runtimeType()),
      isManaged: (facts) =>
        this.decoratorsOf(facts) &&
        (this.marksOf(facts).marking.managed ?? (this.marksOf(facts).hasForeignDecorator ? undefined : false)),
    };
    // A decorator that we cannot read may well name a token.
    const request: Request = {
      by: otherDecorators.length > 0 ? 'opaque' : form === 'parameter' ? 'type' : 'none',
      token: undefined,
    };
    let naming: Annotation | undefined;
    for (const annotation of annotations) {
      const { tags, ...said } = annotation.read({ ...use, args: annotation.args });
      if (said.by) naming = annotation;
      if (tags) request.tags = [...(request.tags ?? []), ...tags];
      Object.assign(request, said);
    }
    // Resolving a type opens other files, so it waits until a rule or the planner asks.
    if (request.by === 'type')
      Object.defineProperty(request, 'token', { enumerable: true, get: () => typeToken(runtimeType()) });
    const call = naming?.isDirect ? (naming.written.value as CallExpr) : undefined;
    const injected = naming !== undefined;
    return {
      start,
      end,
      owner,
      form,
      name,
      nameRange,
      member,
      parameter,
      type,
      annotations,
      otherDecorators,
      injected,
      request,
      tokenExpr: call?.args[0],
    };
  }
}

function typeToken(type: RuntimeType): Request['token'] {
  return type.kind === 'erased' ? undefined : type.token;
}
