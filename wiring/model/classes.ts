// Classes and their injection points, with every name followed to its origin.
import type { Container, Form } from '../containers/description';
import type { Marking, Request } from '../containers/requests';
import type { Written } from '../link/library';
import type { Value } from '../link/values';
import type { Range } from '../source/text';
import type { ClassFacts, Expr, FileFacts, MemberFacts, ParameterFacts, TypeFacts } from '../syntax/facts';

/** One of a container's decorators. A wrapper that is written once may stand for several. */
export interface Annotation {
  written: Written;
  container: Container;
  /** Its name in the container's package, or in the settings. */
  name: string;
  args: Value[];
  /** Whether it is the container's own, not a wrapper around it. */
  isDirect: boolean;
  /** Whether it compiles and works on a constructor parameter. */
  fitsParameter: boolean;
}

export interface WiredClass {
  id: string;
  name: string;
  facts: ClassFacts;
  file: FileFacts;
  /** It is declared outside the project's sources. */
  isLibrary: boolean;
  /** False for a library's class whose decorators cannot be found. */
  isReadable: boolean;
  /** The container that its own decorators belong to. `Model.containerOf` also asks its ancestors. */
  container: Container | undefined;
  marks: Annotation[];
  marking: Marking;
  /** It has any class decorator. */
  decorated: boolean;
  /** It has a class decorator that is not a container's and that we cannot see into. It may register the class. */
  hasForeignDecorator: boolean;
  metadata: boolean | undefined;
  /** Every parameter of its own constructor, injected or not. Undefined where it has no constructor. */
  parameters: InjectionPoint[] | undefined;
  /** Everything else that carries an injection. */
  members: InjectionPoint[];
  /** Injections that a member's wrapper decorator applies to another key. They count only as dependencies. */
  indirectRequests: Request[];
}

export interface InjectionPoint extends Range {
  owner: WiredClass;
  form: Form;
  name: string;
  nameRange: Range;
  /** For a parameter, the member is its constructor or method. */
  member: MemberFacts;
  parameter: ParameterFacts | undefined;
  type: TypeFacts | undefined;
  annotations: Annotation[];
  /** Decorators that belong to no container. */
  otherDecorators: Written[];
  /** Whether a decorator or `inject()` asks for it. A bare parameter's request holds only where its type is recorded. */
  injected: boolean;
  request: Request;
  /** The token as written at this point. Absent where a wrapper supplies it. */
  tokenExpr: Expr | undefined;
}

/** Whether the container really performs a member's injection. */
export function isEffective({ form, annotations, injected }: InjectionPoint): boolean {
  return form === 'function' || (injected && annotations[0].container.forms[form] === 'works');
}
