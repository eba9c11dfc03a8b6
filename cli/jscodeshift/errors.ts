import { ConfigError } from '../../wiring/config/errors';
import { Interrupted } from '../interrupt';
import { Refusal } from '../refusal';

/** jscodeshift prints the stack of whatever a transform throws. */
export function withoutTrace(message: string): Error {
  return Object.assign(new Error(message), { stack: '' });
}

/** Only a fault in di-migrate keeps its stack. */
export function forJscodeshift(error: Error): Error {
  const isExpected = [Refusal, ConfigError, Interrupted].some((kind) => error instanceof kind);
  return isExpected ? withoutTrace(error.message) : error;
}
