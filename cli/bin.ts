#!/usr/bin/env node
import { run } from './run';

// A reader such as `head` may leave before the report ends.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

// Not process.exit(), which would cut off what a pipe has yet to take.
void run(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
