// What a finding says is wrong, as data. Making one costs nothing; `planRepair` works out what to do about it.
import type { UndefinedToken } from '../../wiring/analysis/loading/undefined-tokens';
import type { Container } from '../../wiring/containers/description';
import type { Injector } from '../../wiring/graph/injectors';
import type { TestingModule } from '../../wiring/graph/testing-modules';
import type { Module } from '../../wiring/graph/visibility';
import type { Token } from '../../wiring/link/tokens';
import type { WiredClass } from '../../wiring/model/classes';
import type { Binding, ClassFacts, Expr, FileFacts, ObjectExpr } from '../../wiring/syntax/facts';

/** Something in `file` asks an injector for a token that it cannot give. */
export interface Unresolved {
  kind: 'unresolved';
  container: Container;
  file: FileFacts;
  injector: Injector;
  token: Token;
}

/** A class that is injected by its type is imported with `import type`. */
export interface TypeOnlyImport {
  kind: 'type-only-import';
  binding: Binding;
}

/** An item in one of the lists of an object that describes a module. */
export interface ModuleEntry {
  container: Container;
  module: Module;
  object: ObjectExpr;
  entry: Expr;
}

/** A service stands among a module's imports. */
export interface ServiceInImports extends ModuleEntry {
  kind: 'service-in-imports';
  service: ClassFacts;
  /** The key of the list in which such a class belongs, if there is one. */
  list: string | undefined;
}

/** A module exports what it neither provides nor imports. */
export interface ForeignExport extends ModuleEntry {
  kind: 'foreign-export';
  token: Token;
}

/** A token, type or module is read before its declaration has run. */
export interface Undefined {
  kind: 'undefined';
  fault: UndefinedToken;
}

/** An application needs a global module that none of its modules imports. */
export interface NotLoaded {
  kind: 'not-loaded';
  container: Container;
  root: Module;
  unloaded: Module;
}

/** The container builds a class that lacks its decorator, or whose base does. */
export interface Unmarked {
  kind: 'unmarked';
  container: Container;
  marked: WiredClass;
}

/** A testing module lacks a token. `lacking` has all that it lacks. */
export interface NotInTest {
  kind: 'not-in-test';
  testing: TestingModule;
  token: Token;
  lacking: Token[];
}

export type Problem =
  Unresolved | Unmarked | NotInTest | TypeOnlyImport | ServiceInImports | ForeignExport | Undefined | NotLoaded;
