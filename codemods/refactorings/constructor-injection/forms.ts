// Whether the way in which a member is written has an equivalent as a parameter.
import { type InjectionPoint, isEffective } from '../../../wiring/model/classes';
import type { Container } from '../../../wiring/containers/description';
import type { Model } from '../../../wiring/model/model';
import type { Expr, MemberExpr } from '../../../wiring/syntax/facts';
import { Writes } from '../../../wiring/analysis/writes';
import { type Blocker, blocked } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import { classNamedBy } from '../../../wiring/analysis/receivers';
import { Stubs } from '../../../wiring/analysis/stubs';
import { usesThis } from '../../../wiring/syntax/occurrences';
import { quote } from '../../../wiring/syntax/source-text';
import { contains } from '../../../wiring/source/text';
import { commentsAround } from '../../print/members';
import { commentsIn, expectsError } from '../../print/trivia';
import { setterOf } from './setters';
import {
  becauseFieldsAreDefined,
  mayDefineFields,
  parameterBlocker,
  toolchainBlocker,
} from '../../constructor/toolchain';

const LISTS_KEYS = new Set(['keys', 'values', 'entries', 'getOwnPropertyNames', 'ownKeys', 'stringify', 'assign']);

export function formBlocker(model: Model, point: InjectionPoint, container: Container): Blocker | undefined {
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
  if (container.memberTiming === 'on-read' && mayDefineFields(model, owner.file) && !member.isDeclared) {
    const message = `With useDefineForClassFields the field hides the getter that ${label} injects, so it is undefined today.`;
    return becauseFieldsAreDefined(model, owner.file, blocked('ineffective', message));
  }
  const noParameter = parameterBlocker(model, owner, container, request.by === 'type');
  if (noParameter) return noParameter;
  if (request.memberOnly)
    return blocked('no-constructor-form', `${label} has no equivalent of this injection for a parameter.`);
  if (form === 'setter' && request.optional)
    return blocked('optional-setter', 'An optional dependency with a fallback belongs in a setter.');

  const unfit = point.otherDecorators[0] ?? point.annotations.find(({ fitsParameter }) => !fitsParameter)?.written;
  if (unfit) {
    const written = `@${quote(owner.file, unfit.value.kind === 'call' ? unfit.value.callee : unfit.value)}`;
    return blocked('unsupported-decorator', `${written} is not known to work the same on a constructor parameter.`);
  }
  if (!name || name.startsWith('#') || (form === 'setter' && !setterOf(point)))
    return blocked('unsupported-member', 'Only a field or setter with a plain name can be moved.');
  const unmovable =
    declarationBlocker(point) ?? prototypeBlocker(model, point) ?? ownKeyBlocker(model, point, container);
  if (unmovable) return unmovable;
  if (request.unclear)
    return blocked(
      'unsupported-member',
      `What ${label} injects here cannot be told from the source. Give the decorator a token.`,
    );
  const unrecorded =
    request.by === 'type' &&
    owner.metadata === false &&
    toolchainBlocker(model, owner.file, 'metadata', 'This member is injected by its type.');
  if (unrecorded) return unrecorded;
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

function declarationBlocker({ owner: { file }, member, type }: InjectionPoint): Blocker | undefined {
  if (type && usesThis(file, type))
    return blocked('unsupported-member', 'Its type uses `this`, which a constructor parameter cannot.');
  const comments = [...commentsAround(member).leading, ...commentsIn(file, member.start, member.nameRange.start)];
  return comments.some((comment) => expectsError(file, comment))
    ? blocked('unsupported-member', 'It has a @ts-expect-error comment, and a parameter may not have that error.')
    : undefined;
}

function prototypeBlocker(model: Model, { owner, member }: InjectionPoint): Blocker | undefined {
  const family = model.hierarchy.withRelatives(owner);
  const isPrototype = (expr: Expr): expr is MemberExpr => expr.kind === 'member' && expr.name === 'prototype';
  const isItsPrototype = (expr: Expr): boolean =>
    isPrototype(expr) && family.some(({ facts }) => facts === classNamedBy(model, expr.object));
  const write =
    model
      .get(Writes)
      .to(owner, member, ({ object }) => isPrototype(object))
      .at(0) ??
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

/** Where a member is injected as a getter on the prototype, a parameter property would be a new key of the object. */
function ownKeyBlocker(model: Model, { owner }: InjectionPoint, container: Container): Blocker | undefined {
  if (container.memberTiming !== 'on-read') return undefined;
  const family = model.hierarchy.withRelatives(owner);
  return firstOf(family, ({ file, facts, name }) => {
    // `{ ...this }` and `for (const key in this)` read `*`. `Object.assign(this, x)` lists only the keys of `x`.
    const listing =
      facts.members.flatMap(({ uses }) => uses).find((use) => use.kind === 'read' && use.name === '*') ??
      file.calls
        .filter((call) => LISTS_KEYS.has(call.name) && contains(facts, call.start))
        .find((call) => call.args.slice(call.name === 'assign' ? 1 : 0).some(({ kind }) => kind === 'this'));
    const message = `${name} lists its own keys, and a parameter would add one.`;
    return listing && blocked('no-constructor-form', message, file, listing);
  });
}
