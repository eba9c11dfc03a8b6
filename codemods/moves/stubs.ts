// Where tests replace a container's lookup methods.
import { packageNameOf } from '../../wiring/config/packages';
import { familyOfPackage } from '../../wiring/containers';
import { type Lookup, containerBehind } from '../../wiring/lookups';
import type { Model } from '../../wiring/model';
import type { Expr, FileFacts } from '../../wiring/syntax/facts';

interface Stub {
  file: FileFacts;
  start: number;
  /** The method's, or `*` where the whole package is mocked. */
  name: string;
  /** What it is a method of, or the package's name. */
  target: Expr;
}

const MOCKS_MODULE = /^(mock|doMock|unstable_mockModule|module)$/;

export class Stubs {
  private readonly named: (name: string) => Stub[];

  constructor(private readonly model: Model) {
    this.named = model.project.indexByName((file) => (model.isTest(file) ? stubsIn(file) : []));
  }

  of({ call, container }: Lookup): Stub | undefined {
    const isItsPackage = ({ target }: Stub): boolean =>
      target.kind === 'literal' && familyOfPackage(packageNameOf(String(target.value)))?.id === container.id;
    const isItsContainer = ({ target }: Stub): boolean =>
      containerBehind(this.model, { ...target, cast: undefined })?.id === container.id;
    return this.named(call.name).find(isItsContainer) ?? this.named('*').find(isItsPackage);
  }
}

/** `spyOn(Container, 'get')` and its like, `Container.get = fake`, and `jest.mock('typedi')`. */
function stubsIn(file: FileFacts): Stub[] {
  const called = file.calls.flatMap(({ start, name, args: [target, method] }): Stub[] => {
    if (target?.kind === 'literal') return MOCKS_MODULE.test(name) ? [{ file, start, name: '*', target }] : [];
    return method?.kind === 'literal' ? [{ file, start, name: String(method.value), target }] : [];
  });
  return [...called, ...file.writes.map(({ start, name, object }) => ({ file, start, name, target: object }))];
}
