// Decides, for one injected member, whether anything about the member itself forbids the move.
import type { InjectionPoint } from '../../../wiring/model/classes';
import type { Container } from '../../../wiring/containers/description';
import type { Model } from '../../../wiring/model/model';
import type { Expr, FileFacts } from '../../../wiring/syntax/facts';
import { usesThis } from '../../../wiring/syntax/occurrences';
import type { Weigh } from '../../verdicts/assumptions';
import { type Blocker, blocked, isBlocker } from '../../verdicts/blocker';
import { isArithmetic, stringLiteralType } from '../../print/default-types';
import { type Code, codeOf, quoteOf, typeCode } from '../../print/portable';
import { commentsIn } from '../../print/trivia';
import { isComputed } from './absence';
import { formBlocker } from './forms';
import { isInert } from '../../constructor/effects';
import { type Kept, type Move, subjectOf } from '../../constructor/move';
import { providerBlocker } from './providers';
import { redeclarations } from './redeclared';
import { repeatBlocker } from './repeats';
import { earlierSetterBlocker, setterMove, setterOf } from './setters';
import { copyBlocker, timingBlocker } from './timing';
import { toolchainOf } from '../../../wiring/analysis/toolchain';

export function memberMove(model: Model, point: InjectionPoint, weigh: Weigh = (blocker) => blocker): Move | Kept {
  const { container } = point.annotations[0];
  const moves = [container, ...(container.standsIn?.neighbours ?? [])].map((each) =>
    moveUnder(model, point, each, weigh),
  );
  return moves.find((move) => 'blocker' in move) ?? moves[0];
}

function moveUnder(model: Model, point: InjectionPoint, container: Container, weigh: Weigh): Move | Kept {
  const subject = subjectOf(point);
  const { member, owner, request } = point;
  const related = formBlocker(model, point, container) ?? redeclarations(model, point, container, weigh);
  if (isBlocker(related)) return { ...subject, blocker: related };

  const type = point.form === 'setter' ? (setterOf(point)!.type ?? point.type) : point.type;
  // Where a member can do without a value, it must go on doing so when its provider gives null.
  const skipsNull =
    container.parameterDiffers.includes('null') &&
    (member.isOptional || member.initializer !== undefined) &&
    isComputed(model, request);
  const hasFallback =
    skipsNull ||
    (member.initializer !== undefined &&
      (member.isOptional ||
        !toolchainOf(model, owner.file).decoratesDefaults ||
        !isPlainDefault(model, owner.file, member.initializer.value)));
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
      : (timingBlocker(model, owner, point.name, container, request, weigh) ??
        earlierSetterBlocker(model, point, container) ??
        copyBlocker(model, point, container) ??
        base);
  const blocker = isBlocker(move)
    ? move
    : (tokenlessBlocker(move) ?? providerBlocker(model, move, weigh) ?? repeatBlocker(model, point, container));
  return blocker ? { ...subject, blocker } : (move as Move);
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
    const hasComment = commentsIn(file, written.start, written.end).length > 0;
    if (!isBare || (request.by === 'type' && hasComment)) return [codeOf(file, written)];
    if (request.by !== 'name') return request.by === 'type' && !request.many ? [] : [codeOf(file, written)];
    return [
      [...codeOf(file, { start: written.start, end: written.end - 1 }), `${quoteOf(file)}${name}${quoteOf(file)})`],
    ];
  });
}

/** A plain `@Inject()` is left out of the parameter, but a wrapper such as `const Autowired = () => Inject()` stays. */
function tokenlessBlocker({ container, request, decorators, point }: Move): Blocker | undefined {
  if (!container.parameterDiffers.includes('no-token') || request.by !== 'type') return undefined;
  if (decorators.length < new Set(point!.annotations.map(({ written }) => written)).size) return undefined;
  return blocked(
    'unsupported-decorator',
    `In this version of ${container.label} a decorator with no token works only on a member. Give it a token.`,
  );
}

function isPlainDefault(model: Model, file: FileFacts, value: Expr): boolean {
  return isInert(model, value) || (isArithmetic(file, value) && !usesThis(file, value));
}
