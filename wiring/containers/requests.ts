// What decorators say, in terms that all containers share.
import type { Token } from '../link/tokens';
import type { Value } from '../link/values';

export type Scope = 'singleton' | 'request' | 'transient';

/** What an injection point asks for. */
export interface Request {
  /**
   * `token`: one is written. `type`: the declared type is the token. `name`: the member's name is. `opaque`: the
   * container computes the value, or a decorator that we cannot read does. `none`: nothing is asked for.
   */
  by: 'token' | 'type' | 'name' | 'opaque' | 'none';
  /** Undefined where it is computed, or erased. */
  token: Token | undefined;
  /** The token that a package's decorator or function computes, as in `@InjectRepository(Book)`. `token` is then absent. */
  computed?: Token;
  many?: boolean;
  optional?: boolean;
  /** A getter or proxy arrives, and the dependency is resolved on use. It breaks a cycle. */
  deferred?: boolean;
  /** What arrives is computed from the dependency. */
  transformed?: boolean;
  /** The token is wrapped in a function that the container calls while resolving. It hides a cycle. */
  forward?: boolean;
  /** It is not looked up from where its class is registered, as with `@SkipSelf`. */
  elsewhere?: boolean;
  /** The container passes nothing; a subclass or caller does. */
  unmanaged?: boolean;
  /** Inversify's `@named`, and tags by their key. */
  name?: Value;
  tags?: [key: Value, value: Value][];
  /** The injection works on a member but has no equivalent on a parameter. */
  memberOnly?: boolean;
  /** The source does not show whether the type or the name is the token, so no parameter can be written for it. */
  unclear?: boolean;
}

/** What a class's decorators say. */
export interface Marking {
  /** The container may build it. */
  managed?: boolean;
  /** Absent unless a decorator states or implies one. */
  scope?: Scope | 'unknown';
  /** `bootstrap`: it sets the application up, and is no service. `self-injecting`: a plain `new` injects. */
  role?: 'bootstrap' | 'self-injecting';
  /** A singleton may depend on it though it is shorter-lived, as with Midway's `allowDowngrade`. */
  mayBeHeld?: boolean;
  /** The compiler rejects a constructor with parameters, as for Angular's `@Service()`. */
  refusesParameters?: boolean;
  /** The decorator lists the constructor's tokens, as `@Dependencies(A, B)` does, and the types are ignored. */
  replacesTypes?: boolean;
  /** A factory builds it, so nothing is passed to its constructor, though the factory may be given those arguments. */
  factory?: boolean | 'given-arguments';
  /** Which ancestors' injections it asks for, where that is not automatic. */
  inherits?: {
    levels: 'base' | 'all';
    parameters: boolean | undefined;
    members: boolean | undefined;
    /** `@injectable() @injectFromBase() class`: it runs first, before the parameters' types are read. */
    runsFirst?: boolean;
  };
}
