import type { TextEdit } from '../../wiring/source/text';
import type { Finding, Suggestion } from '../rule';

export const MESSAGES = {
  inertForm:
    '{{container}} ignores `{{decorator}}` on {{form}}, so `{{name}}` is never injected. Inject it as {{instead}}.',
  breakingForm:
    '{{container}} does not support `{{decorator}}` on {{form}}, and this class fails at run time. Inject `{{name}}` as {{instead}}.',
  qualifierAlone:
    '`{{decorator}}` only qualifies an injection, so `{{name}}` does not get its dependency. Add `@{{inject}}` with its token.',
  wrongArgument: '{{container}} {{effect}} `{{decorator}}`, so `{{name}}` is never injected. Write `{{instead}}`.',
  lazyList:
    'This version of {{container}} does not unwrap a lazy token for a list, so `{{name}}` receives `[[]]`. Name the token directly.',
  shadowedGetter:
    '{{container}} injects `{{name}}` as a getter on the prototype, and with useDefineForClassFields this field hides it and stays undefined. Write `declare` before it.',
  assignedGetter:
    '{{container}} injects `{{name}}` as a getter, so giving it a value throws when the object is built. Remove the {{what}}.',
  factoryParameter:
    '{{owner}} is built by its factory, so {{container}} never injects `{{name}}`. Pass it from the factory, and remove the decorator.',
  handMade:
    '{{container}} injects nothing into an object that is handed to it, so `{{field}}` stays undefined on this {{name}}. Provide the class itself, or pass `{{field}}` to the constructor.',
  missingMarker:
    '{{container}} builds {{owner}}, but does not inject `{{name}}` into its constructor, since {{marked}} lacks `@{{marker}}()`. Add that decorator.',
  missingToken:
    '{{container}} does not inject a parameter by its type alone, so {{owner}} does not get `{{name}}`. Add `@{{inject}}`.',
  missingMetadata:
    '{{container}} needs the recorded types to inject `{{name}}` into {{owner}}, even with a token, but {{compiler}} records none. {{remedy}}.',
  missingTypes:
    '`{{name}}` is injected by its type, but {{compiler}} records none, so {{container}} cannot inject it. {{remedy}}, or name a token with `@{{inject}}`.',
  noParameters:
    'This version of {{container}} passes nothing to a constructor, so `{{name}}` is undefined. Inject it as a field.',
  shifted:
    '{{container}} leaves no gap for the unmanaged parameter `{{name}}`, so every later dependency arrives one place too early. Put unmanaged parameters last.',
  leaked:
    "`{{name}}` receives what {{base}} asks for at the same position, `{{leaked}}`: {{container}} inherits a base class's tokens by index. {{repair}}",
  fewerThanBase:
    '{{container}} refuses to build {{owner}}, since it has fewer dependencies than its base class {{base}}. Mark the parameters of {{base}} that its subclasses pass as `@unmanaged()`.',
  lostParameter:
    '{{owner}} has no constructor of its own, and {{container}} does not pass on the injection of `{{name}}` from {{base}}. Give it a constructor that repeats the parameters with their tokens.',
  notInherited:
    "{{container}} does not inherit a base class's injections, so `{{name}}` from {{base}} stays undefined in {{owner}}. Add `{{decorator}}`.",
  notInheritedByEach:
    "{{container}} does not inherit a base class's injections, so `{{name}}` from {{base}} stays undefined in {{owner}}. Add `{{decorator}}` to each of {{classes}}.",
  unmarked:
    'This version of {{container}} refuses to build {{owner}}, since {{marked}} lacks `@{{marker}}()`. {{repair}}',
  tokenlessParameter:
    'In this version of {{container}}, `{{decorator}}` with no token works only on a field, so `{{name}}` is never injected. Name the token.',
  baseTokenWins:
    'In this version of {{container}} the token of {{base}} wins over this one, so `{{name}}` receives `{{leaked}}`. Give the member another name.',
  markerAndMore:
    '{{container}} builds {{owner}}, but does not inject `{{name}}` into its constructor, since {{marked}} lacks `@{{marker}}()`. That decorator alone would stop the start: add it, and {{more}}.',
  needsConstructor:
    '{{container}} builds {{owner}} with the constructor of {{base}}, which lacks `@{{marker}}()`, so `{{name}}` is not injected. That decorator would not help, since the type of `{{erased}}` is erased. Give {{owner}} a constructor that injects what it needs and passes it to `super(...)`.',
  shortList:
    '{{container}} passes this factory only what `{{key}}` lists, so `{{name}}` is undefined. List one token for each parameter, in their order.',
  misfitList:
    '{{container}} passes this factory what `{{key}}` lists, by position, so `{{name}}` receives {{given}}. List one token for each parameter, in their order.',
  outsideContext:
    '`{{call}}` runs {{where}}, outside an injection context, so {{container}} throws. {{repair}}, and keep the result.',
  write: 'Write `{{text}}`.',
  add: 'Add `{{text}}`.',
};

export type Fault = Finding<keyof typeof MESSAGES>;

export function suggest(
  messageId: 'write' | 'add',
  text: string,
  edits: TextEdit[] | undefined,
): Suggestion<keyof typeof MESSAGES>[] | undefined {
  return edits && [{ messageId, data: { text }, edits }];
}
