// Has the rules run in another process, ahead of ESLint, which meanwhile goes on parsing. In a thread they would share
// ESLint's engine settings, under which compiling them costs more than running them.
import path from 'node:path';
import { MessageChannel, type MessagePort, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { HAS_SPARE_CORE, IS_SINGLE_PASS } from '../host';
import type { Answer, LintedFile, RelaySetup, Reply, Request, RuleRun } from './messages';

/** A relay that fails to start cannot say so. */
const START_LIMIT_MS = 10_000;

class Background {
  private readonly runs: RuleRun[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly ahead = new Map<string, Answer>();
  private current: Answer | undefined;
  private hasFailed = false;

  private constructor(
    private readonly relay: Worker,
    private readonly port: MessagePort,
    private readonly signals: Int32Array,
  ) {}

  /** Undefined where the host allows no threads. */
  static start(): Background | undefined {
    const { port1, port2 } = new MessageChannel();
    const signals = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const workerData: RelaySetup = { port: port2, signals };
    try {
      // Piping its output to ESLint's would turn a closed pipe there into a crash.
      const options = { workerData, execArgv: [], transferList: [port2], stdout: true, stderr: true };
      const relay = new Worker(path.join(__dirname, 'relay.js'), options);
      const background = new Background(relay, port1, signals);
      relay.on('error', () => background.giveUp()).unref();
      return background;
    } catch {
      return undefined;
    }
  }

  /** Notes a rule that ESLint runs, and gives its index among the problems of an answer. */
  expect(run: RuleRun): number {
    const key = run.rule + JSON.stringify(run.options);
    if (!this.numbers.has(key)) this.numbers.set(key, this.runs.push(run) - 1);
    return this.numbers.get(key)!;
  }

  /** Undefined once the checker has failed. The caller then runs the rules itself, and meets any error first hand. */
  answerFor(file: LintedFile, run: number): Answer | undefined {
    if (this.hasFailed) return undefined;
    this.current = this.readyFor(file, run) ?? this.ask(file);
    return fits(this.current, file, run) ? this.current : this.giveUp();
  }

  /** The answer, where it has come already. */
  readyFor(file: LintedFile, run: number): Answer | undefined {
    if (fits(this.current, file, run)) return this.current;
    while (!this.ahead.has(file.name) && this.receive());
    this.current = this.ahead.get(file.name);
    this.ahead.delete(file.name);
    return fits(this.current, file, run) ? this.current : undefined;
  }

  private ask(file: LintedFile): Answer | undefined {
    try {
      this.port.postMessage({ ...file, runs: this.runs } satisfies Request);
    } catch {
      // Settings that hold a function cannot be sent.
      return undefined;
    }
    while (!this.hasFailed) {
      const count = Atomics.load(this.signals, 0);
      const answers = this.receive();
      if (answers?.at(-1)?.wasRequested) return answers.at(-1);
      if (answers || this.hasFailed) continue;
      if (Atomics.wait(this.signals, 0, count, count === 0 ? START_LIMIT_MS : Infinity) === 'timed-out') break;
    }
    return undefined;
  }

  private receive(): Answer[] | undefined {
    const reply = receiveMessageOnPort(this.port)?.message as Reply | undefined;
    if (reply === 'ended') return this.giveUp();
    for (const answer of reply ?? []) if (!answer.wasRequested) this.ahead.set(answer.name, answer);
    return reply;
  }

  private giveUp(): undefined {
    this.hasFailed = true;
    void this.relay.terminate();
  }
}

function fits(answer: Answer | undefined, file: LintedFile, run: number): boolean {
  return (
    answer !== undefined && (run < answer.problems.length || answer.refusal !== undefined) && isSameFile(answer, file)
  );
}

function isSameFile(a: LintedFile, b: LintedFile): boolean {
  return a.name === b.name && a.text === b.text && JSON.stringify(a.settings) === JSON.stringify(b.settings);
}

export const background = IS_SINGLE_PASS && HAS_SPARE_CORE ? Background.start() : undefined;
