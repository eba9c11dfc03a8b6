// A testing module lacks providers. It gains the test's own doubles, and services that need nothing themselves.
import type { Variable } from '@typescript-eslint/scope-manager';
import { packageNameOf } from '../../wiring/config/packages';
import { isContainerPackage } from '../../wiring/containers';
import { tokenIn } from '../../wiring/graph/needs';
import { chainAfter } from '../../wiring/graph/sites';
import type { TestingModule } from '../../wiring/graph/testing-modules';
import type { Token } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { type Range, contains } from '../../wiring/source/text';
import type { Expr, FileFacts } from '../../wiring/syntax/facts';
import { valueUnder } from '../../wiring/syntax/objects';
import { type Node, treeOf, unwrapped } from '../../wiring/syntax/tree';
import type { Draft } from '../print/draft';
import type { Code } from '../print/portable';
import { textOf } from '../print/trivia';
import { classCode } from '../print/foreign-names';
import { addToList } from './modules';
import type { NotInTest } from './problem';

interface Provider {
  code: Code;
  /** The `.overrideProvider(A).useValue(b)` that it takes the place of. */
  override?: Range;
}

const DOUBLE_AFFIX = /^(mock(ed)?|fake|stub)|(mock|fake|stub|double)$/g;

/** Only where all that is lacking can be given, since a test that still fails has not been repaired. */
export function completeTest(draft: Draft, { testing, token, lacking }: NotInTest): string | undefined {
  const { container, description } = testing;
  const { file } = description;
  if (!lacking.every((each) => providerFor(draft.model, testing, each))) return undefined;
  const { code, override } = providerFor(draft.model, testing, token)!;
  if (override) draft.editorOf(file).replace(override, '');
  return addToList(draft, container, description, 'providers', code)
    ? `Add ${token.label} to the providers of the testing module`
    : undefined;
}

function providerFor(model: Model, testing: TestingModule, token: Token): Provider | undefined {
  const { container, description } = testing;
  const { file } = description;
  const key = container.registering.objectKeys!.provider;
  const isToken = (expr: Expr | undefined): boolean =>
    expr !== undefined && tokenIn(model, container, model.values.value(expr))?.key === token.key;

  const creation = file.calls.find(({ args }) => args[0] === description);
  const steps = creation ? [creation, ...chainAfter(creation)] : [];
  const index = steps.findIndex(({ name, args }) => name === 'overrideProvider' && isToken(args[0]));
  if (index > 0) {
    const [previous, override, use] = steps.slice(index - 1);
    const isProvidedElsewhere = testing.application.parts.some(({ registrations }) =>
      registrations.some((each) => each.token?.key === token.key),
    );
    if (isProvidedElsewhere || !/^use(Value|Class)$/.test(use.name) || use.args.length !== 1) return undefined;
    const [provided, double] = [override, use].map(({ args }) => textOf(file, args[0]));
    const code = [`{ ${key}: ${provided}, ${use.name}: ${double} }`];
    return { code, override: { start: previous.end, end: use.end } };
  }

  // What the file's other testing modules provide.
  const objects = file.objects.filter((each) => isToken(valueUnder(each, key)));
  if (objects.length > 0) {
    const [first] = objects;
    const isAlike = objects.every((each) => textOf(file, each) === textOf(file, first));
    const isUsable = variablesIn(file, first).every(
      (variable) => contains(first, variable.identifiers[0].range[0]) || isSetBefore(variable, description),
    );
    return isAlike && isUsable ? { code: [textOf(file, first)] } : undefined;
  }

  const service = token.class && classCode(token.class);
  if (!service) return undefined;
  const doubles = variablesIn(file, { start: 0, end: description.end }).filter((each) => isDoubleOf(each, token));
  if (doubles.length === 0) return isSelfContained(model, token) ? { code: service } : undefined;
  const [double, ...rivals] = doubles.filter((each) => isSetBefore(each, description));
  if (!double || rivals.length > 0) return undefined;
  const binding = double.scope.block.type === 'Program' && file.bindings.get(double.name);
  const value = binding && model.values.ofTarget(model.symbols.ofBinding(binding));
  // What a function makes, or what cannot be read, may be meant either way.
  if (
    double.defs[0].type !== 'Variable' &&
    double.defs[0].type !== 'ClassName' &&
    !(value && /^(class|object)$/.test(value.kind))
  )
    return undefined;
  const isClass = double.defs[0].type === 'ClassName' || (value && value.kind === 'class');
  return { code: [`{ ${key}: `, ...service, `, ${isClass ? 'useClass' : 'useValue'}: ${double.name} }`] };
}

/** The file's own variables that are declared or used in a range. */
function variablesIn(file: FileFacts, range: Range): Variable[] {
  const tree = treeOf(file);
  const variables = tree.find(range, 'Identifier').flatMap((node) => tree.variableOf(node) ?? []);
  return [...new Set(variables)].filter(({ identifiers }) => identifiers.length > 0);
}

/** For `Mailer`: `mockMailer`, `FakeMailer`, `mailerStub`, or `mailer = { ... }`. */
function isDoubleOf({ name, references, isValueVariable }: Variable, { label }: Token): boolean {
  const bare = name.toLowerCase().replace(DOUBLE_AFFIX, '');
  const isLiteral = references.some(
    ({ writeExpr }) => writeExpr && unwrapped(writeExpr as unknown as Node).type === 'ObjectExpression',
  );
  return isValueVariable && bare === label.toLowerCase() && (bare.length < name.length || isLiteral);
}

/** Whether a variable is in scope at the place, and has been given its value by then. */
function isSetBefore({ scope, defs, identifiers, references }: Variable, place: Range): boolean {
  const isAround = ({ range: [start, end] }: { range: [number, number] }): boolean =>
    contains({ start, end }, place.start);
  if (!isAround(scope.block)) return false;
  if (defs[0].type !== 'Variable') return identifiers[0].range[0] < place.start;
  // `let mailer; beforeEach(() => { mailer = ...; ... })`
  return references.some(
    ({ writeExpr, from }) => writeExpr && writeExpr.range[1] <= place.start && isAround(from.block),
  );
}

/** A service that injects nothing, and whose file loads nothing else, is harmless to build in a test. */
function isSelfContained(model: Model, token: Token): boolean {
  const { facts, file, marking, isLibrary, parameters = [], members } = model.classOf(token.class!);
  return (
    marking.managed === true &&
    !isLibrary &&
    !facts.isAbstract &&
    !facts.base &&
    parameters.length + members.length === 0 &&
    file.imports.every(({ specifier, typeOnly }) => typeOnly || isContainerPackage(packageNameOf(specifier)))
  );
}
