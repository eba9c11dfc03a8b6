#!/usr/bin/env node
import v8 from 'node:v8';
import { run } from './run';

// A run lasts seconds, too short for the optimizing compiler's usual effort to pay for itself.
v8.setFlagsFromString('--no-turbo-inlining');
// Later versions of V8 have no such flag, and would print an error.
if (process.versions.v8.startsWith('11.')) v8.setFlagsFromString('--interrupt-budget=200000');

// A reader such as `head` may leave before the report ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Not process.exit(), which would cut off what a pipe has yet to take.
void run(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
