// Decides, for one injected member, whether anything about the member itself forbids the move.
import { type InjectionPoint, isEffective } from '../../wiring/classes';
import { Construction } from '../../wiring/construction';
import type { Container } from '../../wiring/containers/description';
import type { Model } from '../../wiring/model';
import type { Expr, MemberExpr, MemberFacts } from '../../wiring/syntax/facts';
import { Writes } from '../../wiring/writes';
import { type Blocker, blocked, isBlocker } from '../blocker';
import { type Code, type TypeCode, codeOf, typeCode } from '../code/portable';
import { ClassNames } from '../signatures/class-names';
import { Stubs } from '../stubs';
import { commentsAround } from '../text/members';
import { mentions } from '../text/names';
import { commentsIn, textOf } from '../text/trivia';
import { type Kept, type Move, subjectOf } from './move';
import { isComputed, providerBlocker } from './providers';
import { redeclarations } from './redeclared';
import { earlierSetterBlocker, setterMove, setterOf } from './setters';
import { copyBlocker, timingBlocker } from './timing';

export function memberMove(model: Model, point: InjectionPoint): Move | Kept {
  const subject = subjectOf(point);
  const { container } = point.annotations[0];
  const { member, owner, request } = point;
  const related = formBlocker(model, point, container) ?? redeclarations(model, point, container);
  if (isBlocker(related)) return { ...subject, blocker: related };

  const type = point.form === 'setter' ? (setterOf(point)!.type ?? point.type) : point.type;
  // Where a member can do without a value, it must go on doing so when its provider gives null.
  const skipsNull =
    container.absence.nullSkipsMember &&
    (member.isOptional || member.initializer !== undefined) &&
    isComputed(model, request);
  const hasFallback =
    skipsNull || (member.initializer !== undefined && (member.isOptional || !isInert(model, member.initializer.value)));
  // An optional parameter property would admit `undefined`, which an exact optional property does not.
  const staysDeclared =
    member.kind === 'accessor' ||
    (member.isOptional && model.project.config.tsconfigs.forFile(owner.file.path).exactOptionalProperties);
  const base: Move = {
    ...subject,
    container,
    request,
    point,
    decorators: decoratorsOf(point, container),
    type: type ? typeCode(owner.file, type) : stringLiteralType(model, member),
    field: member,
    delivery: hasFallback ? 'fallback' : staysDeclared ? 'assign' : 'property',
    target: point.name,
    isOmissible: member.isOptional || member.initializer !== undefined,
    requires: related.map((other) => subjectOf(other).id),
  };
  const move =
    point.form === 'setter'
      ? setterMove(model, base, point)
      : (timingBlocker(model, owner, point.name, container, request) ??
        earlierSetterBlocker(model, point, container) ??
        copyBlocker(model, point, container) ??
        base);
  const blocker = isBlocker(move) ? move : providerBlocker(model, move);
  return blocker ? { ...subject, blocker } : (move as Move);
}

/** A `readonly` field has the type of its very string, where a parameter with that default would have `string`. */
function stringLiteralType(model: Model, { isReadonly, initializer, owner }: MemberFacts): TypeCode | undefined {
  const value = isReadonly ? initializer?.value : undefined;
  if (!value || value.cast || (value.kind !== 'literal' && value.kind !== 'name')) return undefined;
  const target = value.kind === 'name' ? model.symbols.of(value) : undefined;
  const constant = target?.kind === 'binding' && !target.binding.annotation ? target.binding.init : value;
  if (constant?.kind !== 'literal' || constant.cast || typeof constant.value !== 'string') return undefined;
  const code = codeOf(owner.file, value);
  return { code: value.kind === 'name' ? ['typeof ', ...code] : code, isLoose: false, admitsUndefined: false };
}

function formBlocker(model: Model, point: InjectionPoint, container: Container): Blocker | undefined {
  const { owner, member, request, form, name } = point;
  const { label } = container;
  const settings = model.project.config.tsconfigs.forFile(owner.file.path);
  if (!isEffective(point)) {
    const place = form === 'static' ? 'static member' : form;
    const outcome = container.forms[form as 'field'] === 'inert' ? 'ignores' : 'does not support';
    return blocked(
      'ineffective',
      `${label} ${outcome} an injection on ${/^a/.test(place) ? 'an' : 'a'} ${place}, so a parameter would switch on a dependency that is not there today.`,
    );
  }
  if (container.memberTiming === 'on-read' && settings.defineFields !== false && !member.isDeclared) {
    return blocked(
      'ineffective',
      `With useDefineForClassFields the field hides the getter that ${label} injects, so it is undefined today.`,
    );
  }
  if (container.forms.parameter !== 'works')
    return blocked('no-constructor-form', `This version of ${label} does not inject constructor parameters.`);
  if (!settings.parameterDecorators)
    return blocked('no-constructor-form', 'Without experimentalDecorators a parameter cannot have a decorator.');
  if (container.parametersNeedMetadata && owner.metadata === false)
    return blocked('no-constructor-form', `Without emitDecoratorMetadata, ${label} injects no constructor parameter.`);
  if (request.memberOnly)
    return blocked('no-constructor-form', `${label} has no equivalent of this injection for a parameter.`);
  if (form === 'setter' && request.optional)
    return blocked('optional-setter', 'An optional dependency with a fallback belongs in a setter.');

  const unfit = point.otherDecorators[0] ?? point.annotations.find(({ fitsParameter }) => !fitsParameter)?.written;
  if (unfit) {
    const written = /^@[^(\s]*/.exec(owner.file.text.slice(unfit.start, unfit.end))?.[0];
    return blocked('unsupported-decorator', `${written} is not known to work the same on a constructor parameter.`);
  }
  if (!name || name.startsWith('#') || (form === 'setter' && !setterOf(point)))
    return blocked('unsupported-member', 'Only a field or setter with a plain name can be moved.');
  const unmovable = textBlocker(point) ?? prototypeBlocker(model, point);
  if (unmovable) return unmovable;
  if (request.unclear)
    return blocked(
      'unsupported-member',
      `What ${label} injects here cannot be told from the source. Give the decorator a token.`,
    );
  if (
    request.by === 'type' &&
    (owner.metadata === false || model.types.runtimeType(point.type, settings.strictNullChecks).kind === 'erased')
  ) {
    return blocked(
      'unsupported-member',
      'It is injected by a type that does not exist at run time. Give the decorator a token.',
    );
  }
  return undefined;
}

function textBlocker({ owner: { file }, member, type }: InjectionPoint): Blocker | undefined {
  if (type && mentions(textOf(file, type), 'this'))
    return blocked('unsupported-member', 'Its type uses `this`, which a constructor parameter cannot.');
  const comments = [...commentsAround(member).leading, ...commentsIn(file, member.start, member.nameRange.start)];
  return comments.some((comment) => textOf(file, comment).includes('@ts-expect-error'))
    ? blocked('unsupported-member', 'It has a @ts-expect-error comment, and a parameter may not have that error.')
    : undefined;
}

function prototypeBlocker(model: Model, { owner, member }: InjectionPoint): Blocker | undefined {
  const family = [owner, ...model.hierarchy.ancestors(owner), ...model.hierarchy.descendants(owner)];
  const isPrototype = (expr: Expr): expr is MemberExpr => expr.kind === 'member' && expr.name === 'prototype';
  const isItsPrototype = (expr: Expr): boolean =>
    isPrototype(expr) && family.some(({ facts }) => facts === model.get(ClassNames).named(expr.object));
  const write =
    model
      .get(Writes)
      .to(owner, member)
      .find(({ object }) => isPrototype(object)) ??
    model
      .get(Stubs)
      .naming(member.name)
      .find(({ target }) => isItsPrototype(target));
  return (
    write &&
    blocked(
      'manual-construction',
      'A value is planted on the prototype, and a parameter would hide it.',
      write.file,
      write,
    )
  );
}

function decoratorsOf(
  { owner: { file }, annotations, request, name }: InjectionPoint,
  { spelling }: Container,
): Code[] {
  return [...new Set(annotations.map(({ written }) => written))].flatMap((written): Code[] => {
    const { value } = written;
    const isBare =
      value.kind === 'call' &&
      value.args.length === 0 &&
      annotations.some((each) => each.written === written && each.isDirect && each.name === spelling.inject);
    const hasComment = file.text.slice(written.start, written.end).includes('/');
    if (!isBare || (request.by === 'type' && hasComment)) return [codeOf(file, written)];
    if (request.by !== 'name') return request.by === 'type' && !request.many ? [] : [codeOf(file, written)];
    return [
      [
        ...codeOf(file, { start: written.start, end: written.end - 1 }),
        `${quoteOf(file.text)}${name}${quoteOf(file.text)})`,
      ],
    ];
  });
}

function quoteOf(text: string): string {
  return /\bfrom\s*(['"])/.exec(text)?.[1] ?? "'";
}

/** Whether it makes no difference if, and when, the expression is evaluated. */
export function isInert(model: Model, expr: Expr): boolean {
  switch (expr.kind) {
    case 'literal':
    case 'name':
      return true;
    case 'function':
      return !/\b(this|super)\b/.test(expr.fn.file.text.slice(expr.start, expr.end));
    case 'member':
      return isInert(model, expr.object);
    case 'array':
      return expr.items.every((item) => isInert(model, item));
    case 'object':
      return expr.entries.every(({ value }) => isInert(model, value));
    case 'concat':
      return expr.parts.every((part) => isInert(model, part));
    case 'new': {
      const callee = model.values.value(expr.callee);
      const isQuiet =
        callee.kind === 'class'
          ? model.get(Construction).traceOf(model.classOf(callee.facts)).effects.length === 0 && !callee.facts.isAmbient
          : callee.kind === 'external' && !callee.module;
      return isQuiet && expr.args.every((arg) => isInert(model, arg));
    }
    default:
      return false;
  }
}
