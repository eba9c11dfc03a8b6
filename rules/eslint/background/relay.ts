// A rule has to wait for its answer, and a blocked thread hears nothing from a child process. This thread listens for it.
import { fork } from 'node:child_process';
import path from 'node:path';
import { workerData } from 'node:worker_threads';
import type { RelaySetup, Reply, Request } from './messages';

const { port, signals } = workerData as RelaySetup;

function signal(): void {
  Atomics.add(signals, 0, 1);
  Atomics.notify(signals, 0);
}

function pass(reply: Reply): void {
  port.postMessage(reply);
  signal();
}

const end = (): void => pass('ended');

process.on('exit', end);
const checker = fork(path.join(__dirname, 'start.js'), {
  // Nearly all that it reads stays alive, so the collections of a heap that starts small would free next to nothing.
  execArgv: ['--initial-old-space-size=300', '--min-semi-space-size=16'],
  // The checker uses no network, and Node takes a tenth of a second to load certificates.
  env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
  stdio: 'ignore',
  serialization: 'advanced',
});
checker.on('message', pass).on('error', end).on('exit', end);
port.on('message', (request: Request) => checker.send(request));
signal();
