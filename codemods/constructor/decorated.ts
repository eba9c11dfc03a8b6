// What the project's own decorators are applied to.
import { groupBy } from '../../wiring/util/collections';
import type { Model } from '../../wiring/model/model';
import { decoratingFunctions } from '../../wiring/analysis/own-decorators';
import type { Binding, ClassFacts, DecoratorFacts, FileFacts } from '../../wiring/syntax/facts';

interface Application {
  /** The decorator's first parameter. */
  parameter: Binding;
  facts: ClassFacts;
  /** Otherwise it decorates a member, and is given the prototype. */
  getsClass: boolean;
}

export class Decorated {
  private readonly applications: () => Map<Binding, Application[]>;

  constructor(private readonly model: Model) {
    const { project } = model;
    const all = project.gather(project.memo.perObject((file: FileFacts) => this.read(file)));
    this.applications = project.memo.once(() => groupBy(all(), ({ parameter }) => parameter));
  }

  classesGivenTo(parameter: Binding): ClassFacts[] {
    return this.to(parameter).flatMap(({ facts, getsClass }) => (getsClass ? facts : []));
  }

  /** The classes whose prototype it is given. */
  ownersGivenTo(parameter: Binding): ClassFacts[] {
    return this.to(parameter).flatMap(({ facts, getsClass }) => (getsClass ? [] : facts));
  }

  private to(parameter: Binding): Application[] {
    const mayBeTarget = parameter.fn?.parameters[0].binding === parameter;
    return (mayBeTarget && this.applications().get(parameter)) || [];
  }

  private read({ classes }: FileFacts): Application[] {
    return classes.flatMap((facts) => {
      const applied = (decorators: DecoratorFacts[], getsClass: boolean): Application[] =>
        decorators.flatMap((each) => this.targetsOf(each)).map((parameter) => ({ parameter, facts, getsClass }));
      const onMembers = facts.members.flatMap(({ decorators, isStatic }) =>
        decorators.length > 0 ? applied(decorators, isStatic) : [],
      );
      return [...applied(facts.decorators, true), ...onMembers];
    });
  }

  private targetsOf(decorator: DecoratorFacts): Binding[] {
    return decoratingFunctions(this.model, decorator).flatMap(({ parameters }) => parameters.at(0)?.binding ?? []);
  }
}
