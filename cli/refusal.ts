import { BadRequest } from '../codemods/verdicts/bad-request';

/** A bad call, or a step that would not be safe. The message is one line for the user; the command exits with 2. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  /** The end of what the command of `verifyWith` printed, where its failure is the cause. */
  readonly output: string | undefined;

  constructor(message: string, options?: ErrorOptions & { output?: string }) {
    super(message, options);
    this.output = options?.output;
  }
}

/** "a, b, c and 4 more", to keep a message on one line. */
export function nameSome(names: readonly string[]): string {
  return names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}

/** Returns the value if it is one of the choices. */
export function oneOf<Choice extends string>(what: string, value: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw new Refusal(`unknown ${what} "${value}"; choose from ${choices.join(', ')}`);
  return choice;
}

/** Runs a planner, and words what it finds wrong with the options as any other refusal. */
export function refusingBadRequests<T>(scope: { relative(file: string): string }, plan: () => T): T {
  try {
    return plan();
  } catch (error) {
    if (!(error instanceof BadRequest)) throw error;
    throw new Refusal(error.file ? `${error.message}: ${scope.relative(error.file)}` : error.message);
  }
}
