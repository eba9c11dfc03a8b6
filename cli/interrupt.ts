const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super('interrupted; no file was changed');
  }
}

/** Turns Ctrl-C and its kin into an abort while work runs that has to clean up after itself. */
export async function interruptibly<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  const names = Object.keys(EXIT_CODES);
  const abort = (name: keyof typeof EXIT_CODES): void => controller.abort(new Interrupted(EXIT_CODES[name]));
  for (const name of names) process.on(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, abort);
  }
}
