// Injections that fail because of where or how they are written, whoever builds the class.
import { type Annotation, type InjectionPoint, type WiredClass, isEffective } from '../../wiring/model/classes';
import type { Form } from '../../wiring/containers/description';
import type { Model } from '../../wiring/model/model';
import { readonlyOffset } from '../../codemods/print/members';
import { at } from '../rule';
import { containerOfPoint, injectedMembers } from '../shared/services';
import { insertAt, tokenIn } from '../shared/source';
import { quote } from '../../wiring/syntax/source-text';
import { type Expr } from '../../wiring/syntax/facts';
import { Built } from './built';
import { type Fault, suggest } from './messages';

const FORM_NAMES: Record<Exclude<Form, 'function'>, string> = {
  parameter: 'a constructor parameter',
  field: 'a field',
  setter: 'a setter',
  accessor: 'an `accessor`',
  method: 'a method',
  static: 'a static member',
  'method-parameter': "a method's parameter",
};

export function* placementFaults(model: Model, wired: WiredClass): Iterable<Fault> {
  for (const point of [...(wired.parameters ?? []), ...wired.members]) {
    const fault =
      point.annotations.length > 0 && point.form !== 'function' ? faultAt(model, point, point.form) : undefined;
    if (fault) yield fault;
  }
  yield* shadowingParameters(model, wired);
}

function faultAt(model: Model, point: InjectionPoint, form: keyof typeof FORM_NAMES): Fault | undefined {
  const { owner, name, annotations, request } = point;
  const container = containerOfPoint(point);
  if (!annotations.every((annotation) => isPlain(annotation, form))) return undefined;
  const { written } = annotations.find((each) => each.name === container.spelling.inject) ?? annotations[0];
  const data = { container: container.label, decorator: quote(owner.file, written), name, owner: owner.name };
  const effect = container.forms[form];
  if (effect !== 'works') {
    // Decorators with no constructor form work by other means, and one that we cannot read may do the job.
    if (request.memberOnly || (effect === 'inert' && point.otherDecorators.length > 0)) return undefined;
    const usual = container.forms.parameter === 'works' ? FORM_NAMES.parameter : FORM_NAMES.field;
    const instead = owner.marking.refusesParameters ? 'a field that calls `inject()`' : usual;
    return {
      ...at(point.nameRange),
      messageId: effect === 'inert' ? 'inertForm' : 'breakingForm',
      data: { ...data, form: FORM_NAMES[form], instead },
    };
  }
  if (!point.injected) {
    if (point.parameter || point.otherDecorators.length > 0 || mayBeInherited(model, point)) return undefined;
    return {
      ...at(point.nameRange),
      messageId: 'qualifierAlone',
      data: { ...data, inject: container.spelling.inject },
    };
  }
  const namesNoToken = request.by === 'type' && !request.unclear && point.otherDecorators.length === 0;
  if (form === 'parameter' && namesNoToken && container.parameterDiffers.includes('no-token'))
    return { ...at(point.nameRange), messageId: 'tokenlessParameter', data };
  if (container.misuse?.(request, undefined) === 'nested-list')
    return { ...at(point.nameRange), messageId: 'lazyList', data };
  const untyped = !point.parameter && request.by === 'type' && model.get(Built).lackOfTypes(owner);
  if (untyped) {
    const { inject } = container.spelling;
    return { ...at(point.nameRange), messageId: 'missingTypes', data: { ...data, ...untyped, inject } };
  }
  if (form === 'parameter' && owner.marking.factory === true)
    return { ...at(point.nameRange), messageId: 'factoryParameter', data };
  return (
    wrongArgument(point, data) ??
    (form === 'field' && container.memberTiming === 'on-read' ? brokenGetter(model, point, data) : undefined)
  );
}

/** Whether it is the container's decorator and no more. A house decorator, or a wrapper with code of its own, may work anywhere. */
function isPlain({ container, name, isDirect, fitsParameter }: Annotation, form: Form): boolean {
  if (Object.hasOwn(container.pointDecorators, name)) return isDirect || (fitsParameter && form !== 'method-parameter');
  // Companion packages also have decorators for a handler's parameters.
  return isDirect && form !== 'method-parameter';
}

function mayBeInherited({ hierarchy }: Model, { owner, name }: InjectionPoint): boolean {
  return (
    !hierarchy.isFullyKnown(owner) ||
    hierarchy
      .ancestors(owner)
      .flatMap(injectedMembers)
      .some((point) => point.name === name)
  );
}

function wrongArgument(point: InjectionPoint, data: Fault['data']): Fault | undefined {
  const { misuse, spelling } = containerOfPoint(point);
  const annotation = point.annotations.find(({ name, isDirect }) => isDirect && name === spelling.inject);
  const { tokenExpr, owner, type } = point;
  const effect = annotation && misuse?.(point.request, annotation.args[0]);
  if (!annotation || !effect || !tokenExpr) return undefined;
  const named =
    annotation.args[0].kind === 'class' ? tokenExpr : tokenExpr.kind === 'function' && tokenExpr.fn.returns[0];
  if (!named) return undefined;
  const className = quote(owner.file, named);
  const argument = spelling.classArgument(className);
  const { file, start, end } = annotation.written;
  const instead = quote(file, { start, end: tokenExpr.start }) + argument + quote(file, { start: tokenExpr.end, end });
  // With no argument, the declared type names the class.
  const keepsToken = argument !== '' || (type?.kind === 'reference' && isSameName(type.name, named));
  return {
    ...at(tokenExpr),
    messageId: 'wrongArgument',
    data: { ...data, effect: effect === 'inert' ? 'finds nothing for' : 'throws on', instead },
    suggestions: suggest('write', instead, keepsToken ? [{ ...at(tokenExpr), text: argument }] : undefined),
  };
}

function isSameName(a: Expr, b: Expr): boolean {
  if (a.kind === 'member' && b.kind === 'member') return a.name === b.name && isSameName(a.object, b.object);
  return a.kind === 'name' && b.kind === 'name' && a.name === b.name;
}

function brokenGetter(model: Model, point: InjectionPoint, data: Fault['data']): Fault | undefined {
  const { owner, member, nameRange, request } = point;
  if (request.memberOnly) return undefined;
  const { defineFields } = model.project.config.toolchains.forFile(owner.file.path).own;
  if (member.initializer && defineFields === false)
    return { ...at(nameRange), messageId: 'assignedGetter', data: { ...data, what: 'initializer' } };
  if (!defineFields || member.isDeclared || member.isAbstract) return undefined;
  const readonly = tokenIn(owner.file, 'readonly', member.decorators.at(-1)?.end ?? member.start, nameRange.start);
  const edits = [insertAt(readonly?.start ?? readonlyOffset(owner.file, member), 'declare ')];
  const definite = member.type && tokenIn(owner.file, '!', nameRange.end, member.type.start);
  if (definite) edits.push({ ...definite, text: '' });
  const canDeclare = !member.initializer && !member.isOverride;
  return {
    ...at(nameRange),
    messageId: 'shadowedGetter',
    data,
    suggestions: suggest('add', 'declare', canDeclare ? edits : undefined),
  };
}

/** A parameter property is an assignment, which a base class's injected getter does not take. */
function* shadowingParameters(model: Model, wired: WiredClass): Iterable<Fault> {
  const container = wired.facts.base && wired.container;
  if (container?.memberTiming !== 'on-read') return;
  if (model.project.config.toolchains.forFile(wired.file.path).own.defineFields !== false) return;
  const getters = model.hierarchy
    .ancestors(wired)
    .flatMap(({ members }) =>
      members.filter((point) => point.form === 'field' && isEffective(point) && !point.request.memberOnly),
    );
  for (const { name, nameRange, parameter } of wired.parameters ?? []) {
    if (!parameter!.isProperty || !getters.some((point) => point.name === name)) continue;
    yield {
      ...at(nameRange),
      messageId: 'assignedGetter',
      data: { container: container.label, name, what: 'parameter' },
    };
  }
}
