// What can be told of the program that loads the plugin.
import os from 'node:os';

const hasFlag = (flags: RegExp): boolean => process.argv.some((argument) => flags.test(argument));

/** ESLint's own command lints each file once as it is on disk and exits, unless it fixes or reads standard input. */
export const IS_SINGLE_PASS =
  /(^|[\\/])(\.bin[\\/]eslint|eslint[\\/]bin[\\/]eslint\.js)$/.test(process.argv[1] ?? '') &&
  !hasFlag(/^--(fix|stdin|mcp|inspect-config)/);

export const HAS_SPARE_CORE = os.availableParallelism() > 1 && !hasFlag(/^--concurrency/);
