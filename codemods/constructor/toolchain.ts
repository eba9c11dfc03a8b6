// What a compiler in use would make of a move, where it does not do what the tsconfig says.
import { toolchainOf } from '../../wiring/analysis/toolchain';
import { describeCompiler } from '../../wiring/config/toolchain/compilers';
import type { Container } from '../../wiring/containers/description';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type { FileFacts } from '../../wiring/syntax/facts';
import { firstOf } from '../../wiring/util/collections';
import { type Blocker, blocked } from '../verdicts/blocker';

const NEEDS = {
  metadata: { needed: true, does: 'records no types', may: 'may record no types' },
  parameterDecorators: {
    needed: true,
    does: "drops a parameter's decorators",
    may: "may drop a parameter's decorators",
  },
  defineFields: { needed: false, does: 'defines class fields', may: 'may define class fields' },
};

/** Names a compiler of this file that does not give what is needed, where the tsconfig is not the cause. */
export function toolchainBlocker(
  model: Model,
  file: FileFacts,
  need: keyof typeof NEEDS,
  consequence: string,
): Blocker | undefined {
  const { needed, does, may } = NEEDS[need];
  const written = model.project.config.tsconfigs.forFile(file.path)[need];
  const compiler = toolchainOf(model, file).compilers.find((each) => each[need] !== needed && each[need] !== written);
  if (!compiler || (written === !needed && compiler[need] === undefined)) return undefined;
  const fault = compiler[need] === undefined ? may : does;
  return blocked('toolchain', `${describeCompiler(compiler)} ${fault}. ${consequence} ${compiler.remedies[need]}.`);
}

/** For a blocker that stands only where fields are defined. */
export function becauseFieldsAreDefined(model: Model, file: FileFacts, blocker: Blocker): Blocker {
  const named = toolchainBlocker(model, file, 'defineFields', blocker.message);
  return named ? { ...named, cause: blocker.cause } : blocker;
}

export function mayDefineFields(model: Model, file: FileFacts): boolean {
  return toolchainOf(model, file).defineFields !== false;
}

/** Why no constructor parameter of this class, or of a subclass that must pass it on, would be injected. */
export function parameterBlocker(
  model: Model,
  owner: WiredClass,
  container: Container,
  isByType = false,
): Blocker | undefined {
  const { label, parameterDiffers } = container;
  const needsAnyType = parameterDiffers.includes('no-metadata');
  const loss = `${label} injects no constructor parameter${needsAnyType ? '' : ' by its class'}.`;
  if (container.forms.parameter !== 'works')
    return blocked('no-constructor-form', `This version of ${label} does not inject constructor parameters.`);
  return firstOf([owner, ...model.hierarchy.descendants(owner).filter(({ facts }) => facts.ctor)], ({ file }) => {
    const unless = (need: keyof typeof NEEDS, consequence: string, plain: string): Blocker | undefined =>
      toolchainBlocker(model, file, need, consequence) ??
      (file === owner.file && toolchainOf(model, file).compilers.some((each) => each[need] === false)
        ? blocked('no-constructor-form', plain)
        : undefined);
    return (
      unless(
        'parameterDecorators',
        'The token would be lost.',
        'Without experimentalDecorators a parameter cannot have a decorator.',
      ) ??
      (needsAnyType || (isByType && parameterDiffers.includes('no-recorded-type'))
        ? unless('metadata', `Without them ${loss}`, `Without emitDecoratorMetadata, ${loss}`)
        : undefined)
    );
  });
}

/** Whether advice should name a constructor parameter: not where a compiler breaks that, and a field works. */
export function prefersParameter(model: Model, owner: WiredClass, container: Container): boolean {
  const { parameter, field } = container.forms;
  return (
    parameter === 'works' && (field !== 'works' || parameterBlocker(model, owner, container)?.reason !== 'toolchain')
  );
}
