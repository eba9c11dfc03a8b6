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
  /** How it names its token cannot be told from the source, so it cannot be restated on a parameter. */
  unclear?: boolean;
}

/** What a class's decorators say. */
export interface Marking {
  /** The container may build it. */
  managed?: boolean;
  /** Only where it is stated, or follows from the decorator. */
  scope?: Scope | 'unknown';
  /** `bootstrap`: it sets the application up, and is no service. `self-injecting`: a plain `new` injects. */
  role?: 'bootstrap' | 'self-injecting';
  /** It allows a longer-lived object to hold it. */
  mayBeHeld?: boolean;
  /** It lists the constructor's tokens itself, in place of the recorded types. */
  replacesTypes?: boolean;
  /** A factory builds it, so nothing is passed to its constructor. */
  factory?: boolean;
  /** Which ancestors' injections it asks for, where that is not automatic. */
  inherits?: {
    levels: 'base' | 'all';
    parameters: boolean | undefined;
    members: boolean | undefined;
    /** It is written below the class's marker, and so runs before that reads the parameters' types. */
    runsFirst?: boolean;
  };
}
