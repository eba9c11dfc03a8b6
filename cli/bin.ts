#!/usr/bin/env node
import { run } from './run';

// `print` learns of a failure of stdout from its own write. One of stderr can be told to nobody, and changes no outcome.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

// Not process.exit(), which would cut off what a pipe has yet to take.
void run(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
