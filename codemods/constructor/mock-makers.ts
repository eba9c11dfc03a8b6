// The functions with which tests make mocks.
import { Footprints } from '../../wiring/analysis/footprints';
import { type External, bindingOf } from '../../wiring/link/symbols';
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { CallExpr, Expr, FileFacts, TypeFacts } from '../../wiring/syntax/facts';

/** Those whose `helper<T>()` is a `T`. That of ts-mockito is not: it has to go through `instance()`. */
const HELPER_PACKAGES = /^((jest|vitest)-mock-extended|@golevelup\/ts-(jest|vitest|sinon)|ts-sinon)$/;
const HELPER_NAMES = /^(mock|mockDeep|createMock|stubInterface)$/;
const OWN_HELPER_NAMES = /mock|stub|fake/i;
const MOCK_FUNCTIONS = /^(jest\.fn|vi\.fn|mock\.fn|sinon\.(stub|spy|fake))$/;
const SETS_ANSWER = /^(mock(Return|Resolved|Rejected)Value(Once)?|mockImplementation(Once)?|returns|resolves|rejects)$/;

/** The package and the name that an expression stands for, whether or not that package is installed. */
function packageExport({ symbols, project }: Model, expr: Expr): Pick<External, 'module' | 'path'> | undefined {
  const target = symbols.of(expr);
  if (target.kind === 'external') return target;
  const binding = bindingOf(target);
  if (!binding || project.isSource(binding.file.path)) return undefined;
  return { module: project.config.packageOf(binding.file.path)?.name ?? '', path: binding.name };
}

/** `mock<Db>()`, from a known package, or the project's own `function mock<T>(): T` that changes nothing. */
function callsHelper(model: Model, call: CallExpr): boolean {
  if (call.kind !== 'call' || call.typeArgs.length !== 1 || !rootBinding(call.callee)?.topLevel) return false;
  const origin = packageExport(model, call.callee);
  if (origin) return HELPER_PACKAGES.test(origin.module) && HELPER_NAMES.test(origin.path);
  const fn = OWN_HELPER_NAMES.test(call.name) ? model.types.functionBehind(call) : undefined;
  const isParameter = (type: TypeFacts | undefined): boolean =>
    type?.kind === 'intersection'
      ? type.parts.some(isParameter)
      : type?.kind === 'reference' && rootBinding(type.name)?.declaredType?.kind === 'parameter';
  return !!fn?.hasBody && isParameter(fn.returnType) && model.get(Footprints).ofFactory(fn).changes.size === 0;
}

/** A call that shows how this file makes a mock out of a type alone. */
export function helperCallIn(model: Model, file: FileFacts): CallExpr | undefined {
  return file.calls.find((call) => call.args.length === 0 && callsHelper(model, call));
}

/** `db.find` for `db.find.mockReturnValue(1)`. */
export function mockSetUpBy({ callee, name }: CallExpr): Expr | undefined {
  return callee.kind === 'member' && SETS_ANSWER.test(name) ? callee.object : undefined;
}

/** What a call is given, if all that it does is make a new mock: `mock<Db>()` or `jest.fn().mockReturnValue(1)`. */
export function mockInputs(model: Model, call: CallExpr): Expr[] | undefined {
  if (!model.isTest(call.file)) return undefined;
  const { callee, args, name } = call;
  const inner = mockSetUpBy(call);
  if (inner) return inner.kind === 'call' ? [inner, ...args] : undefined;
  const runner = callee.kind === 'member' && callee.object.kind === 'name' ? callee.object : undefined;
  const isRunners =
    runner && MOCK_FUNCTIONS.test(`${runner.name}.${name}`) && packageExport(model, runner) !== undefined;
  return isRunners || callsHelper(model, call) ? args : undefined;
}
