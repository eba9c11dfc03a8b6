// The process that runs the rules. It answers what ESLint asks for, and in between works on what it may ask next.
import fs from 'node:fs';
import os from 'node:os';
import { cached } from '../../../wiring/util/collections';
import type { Project } from '../../../wiring/link/project';
import { RULES } from '../../all';
import { LiveProjects } from '../live-projects';
import { problemsIn, refusalIn } from '../problems';
import { FactsCache, digestOf } from './facts-cache';
import type { Answer, LintedFile, Request } from './messages';

/** Each message wakes a thread in ESLint's process. */
const MAX_UNSENT = 24;

const { version: PARSER_VERSION } = require('oxc-parser/package.json') as { version: string };
/** This file is a bundle, so it holds all the rest of the code that reads facts. */
const BUILD = `${PARSER_VERSION} ${digestOf(fs.readFileSync(require.resolve('./checker'))).toString('hex')}`;

const rules = new Map(RULES.map((rule) => [rule.name, rule]));
const cacheOf = cached((root: string) => new FactsCache(root, BUILD));
const projects = new LiveProjects({ live: false, parse: (file, text, root) => cacheOf(root).parse(file, text) });
const answered = new Set<string>();
const unsent: Answer[] = [];

/** What to do while no request waits, in short steps. */
let spareWork: Iterator<void> | undefined;

process.on('disconnect', () => process.exit());
process.on('message', (request: Request) => {
  const project = answer(request, request.runs, true);
  send();
  if (project) doInSpareTime(checkAhead(project, request));
});
doInSpareTime(readAhead());

function doInSpareTime(work: Iterator<void>): void {
  const step = (): void => {
    try {
      if (work === spareWork && !work.next().done) setImmediate(step);
    } catch {
      // A fault that matters comes up again when ESLint asks.
    }
  };
  spareWork = work;
  setImmediate(step);
}

/** ESLint has yet to load its configuration and find its files, which most likely belong to the folder it runs in. */
function* readAhead(): Iterator<void> {
  const project = projects.around(process.cwd());
  for (const name of project?.sources() ?? []) yield void project!.facts(name);
}

/** ESLint goes through the files in about the order of their names. */
function* checkAhead(project: Project, { name: last, settings, runs }: Request): Iterator<void> {
  giveWay();
  const sources = project.sources();
  const start = sources.indexOf(last) + 1;
  for (let step = 0; step < sources.length; step++) {
    const name = sources[(start + step) % sources.length];
    const text = answered.has(name) || !projects.isIn(project, name) ? undefined : project.facts(name)?.text;
    if (text !== undefined) yield void answer({ name, text, settings }, runs, false);
    // The nearest files go at once, since ESLint is about to need them.
    if (unsent.length > Math.min(step / 2, MAX_UNSENT)) send();
  }
  send();
  yield* cacheOf(project.root).save();
}

/** ESLint no longer waits, and is slower than this by far, so its threads should have the cores first. */
function giveWay(): void {
  try {
    os.setPriority(Math.max(os.getPriority(), os.constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // It only costs a little speed.
  }
}

function answer(
  { name, text, settings }: LintedFile,
  runs: Request['runs'],
  wasRequested: boolean,
): Project | undefined {
  const reply: Answer = { name, text, settings, wasRequested, problems: [] };
  answered.add(name);
  unsent.push(reply);
  try {
    const open = projects.open(name, text, settings);
    reply.problems = runs.map(({ rule, options }) => problemsIn(open, rules.get(rule)!, options));
    return open?.model.project;
  } catch (error) {
    reply.refusal = refusalIn(error);
    return undefined;
  }
}

function send(): void {
  if (unsent.length > 0) process.send!(unsent.splice(0));
}
