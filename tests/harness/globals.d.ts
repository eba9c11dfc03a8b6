// All that the programs need of Node's types, which are slow to load.
declare const console: { log(...values: unknown[]): void };
