// The process that runs the rules. It answers what ESLint asks for, and in between works on what it may ask next.
import os from 'node:os';
import type { Project } from '../../../wiring/project';
import { RULES } from '../../all';
import { LiveProjects } from '../live-projects';
import { problemsIn, refusalIn } from '../problems';
import type { Answer, LintedFile, Request } from './messages';

const rules = new Map(RULES.map((rule) => [rule.name, rule]));
const projects = new LiveProjects({ live: false });
const answered = new Set<string>();

/** What to do while no request waits, in short steps. */
let spareWork: Iterator<void> | undefined;

process.on('disconnect', () => process.exit());
process.on('message', (request: Request) => {
  const project = answer(request, request.runs, true);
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
  }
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
  const reply: Answer = { name, text, settings, wasRequested, problems: new Map() };
  answered.add(name);
  try {
    const open = projects.open(name, text, settings);
    for (const [key, { rule, options }] of runs) reply.problems.set(key, problemsIn(open, rules.get(rule)!, options));
    return open?.model.project;
  } catch (error) {
    reply.problems.clear();
    reply.refusal = refusalIn(error);
    return undefined;
  } finally {
    process.send!(reply);
  }
}
