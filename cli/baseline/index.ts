// `check --baseline`: leaves in a result only what is new or worse.
import fs from 'node:fs';
import path from 'node:path';
import { FATAL_CYCLE, noCircularDependency } from '../../rules/no-circular-dependency';
import type { Preset } from '../../rules/rule';
import { findProjectRoot } from '../../wiring/config/project-root';
import { ancestorsOf, isWithin, slashedRelative } from '../../wiring/source/paths';
import { cached } from '../../wiring/util/collections';
import { nameSome } from '../refusal';
import { count, placeText, shortRuleName } from '../report/summary';
import type { CheckedMessage, CheckResult } from '../results';
import type { Scope } from '../scope';
import { asReported, exceeds, type Group, groupsIn, matched } from './compare';
import { BaselineFile, type Entry, type Stored } from './file';

export class Baseline {
  private readonly file: BaselineFile;
  private readonly stored: Stored | undefined;
  /** Where the entries' paths start. */
  private readonly root: string;
  private readonly isGone = cached((file: string) => !fs.existsSync(path.resolve(this.root, file)));

  constructor(
    private readonly scope: Scope,
    name: string,
    private readonly preset: Preset,
    private readonly updates: boolean,
  ) {
    this.file = new BaselineFile(scope.cwd, name);
    this.stored = updates ? this.file.readForUpdate() : this.file.read();
    this.root = rootFor(this.file.path, scope);
  }

  /** With an update, the result is that of a check against the new file, which `save` writes. */
  apply(result: CheckResult): { result: CheckResult; save?: () => void } {
    const entries = this.stored?.entries ?? [];
    const found = result.files.flatMap(({ file, messages }) =>
      groupsIn(slashedRelative(this.root, path.resolve(result.cwd, file)), messages),
    );
    const groups = matched(found, entries, this.isGone);
    const groupOf = new Map(groups.map((group) => [group.entry, group]));
    const wasChecked = this.coverage(result);
    const unchecked = new Set(entries.filter((entry) => !groupOf.has(entry) && !wasChecked(entry)));
    const mended = entries.filter((entry) => {
      const group = groupOf.get(entry);
      return group ? exceeds(entry, group) && !exceeds(group, entry) : !unchecked.has(entry);
    });
    const worse = groups.filter((group) => exceeds(group, group.entry));
    const reported = new Map(
      (this.updates ? [] : worse).flatMap((group) => group.messages.map((each) => [each, asReported(each, group)])),
    );
    const baseline = {
      file: this.scope.relative(this.file.path),
      written: false,
      known: groups.reduce((sum, { messages }) => sum + messages.length, 0) - reported.size,
      mended: mended.map(({ file, key }) => ({ file: this.shown(file), key })),
    };
    const notices = [...result.notices, ...this.notices(groups, worse, mended)];
    const save = (): void => this.file.write({ preset: this.preset, entries: [...unchecked, ...groups] });
    return { result: { ...keepingOnly(result, reported), baseline, notices }, ...(this.updates && { save }) };
  }

  /** Whether the run would have found an entry's finding. Only then does its absence say that it was mended. */
  private coverage({ rules, errors, cwd }: CheckResult): (entry: Entry) => boolean {
    const ran = new Set(rules.map(({ id }) => shortRuleName(id)));
    const unreadable = errors.map(({ file }) => path.resolve(cwd, file));
    return ({ file, key, amounts }) => {
      const absolute = path.resolve(this.root, file);
      if (!this.scope.includes(absolute) || unreadable.some((each) => isWithin(each, absolute))) return false;
      const [rule] = key.split(' ');
      const isPassedOver = this.preset === 'wiring' && rule === noCircularDependency.name && amounts[0] < FATAL_CYCLE;
      return this.isGone(file) || (ran.has(rule) && !isPassedOver);
    };
  }

  private notices(groups: Group[], worse: Group[], mended: Entry[]): string[] {
    const { stored, updates, preset } = this;
    const some = (entries: Entry[]): string =>
      `${count(entries.length, 'entry', 'entries')} (${nameSome(entries.map(({ file, key }) => `${key} in ${this.shown(file)}`))})`;
    const moved = new Set(groups.filter(({ file, entry }) => entry && entry.file !== file).map(({ file }) => file));
    const notices: string[] = [];
    if (mended.length > 0) {
      const advice = updates ? '' : ' Run with --update-baseline, so that it cannot come back.';
      notices.push(`Mended or improved since the baseline: ${some(mended)}.${advice}`);
    }
    if (updates && stored && worse.length > 0)
      notices.push(`The update accepts what is new or worse: ${some(worse)}. Review that before you commit it.`);
    if (!updates && moved.size > 0) {
      const names = nameSome([...moved].map((file) => this.shown(file)));
      notices.push(`The baseline knows ${names} by an earlier path. Run with --update-baseline to record the move.`);
    }
    if (!updates && stored?.preset !== undefined && stored.preset !== preset && worse.length > 0)
      notices.push(
        `The baseline was written with --preset ${stored.preset}, so all that only ${preset} reports counts as new.`,
      );
    return notices;
  }

  private shown(file: string): string {
    return this.scope.relative(path.resolve(this.root, file));
  }
}

/** The project that holds the baseline, since the run's own may be a package inside it, depending on the paths. */
function rootFor(file: string, { root }: Scope): string {
  const own = findProjectRoot(ancestorsOf(path.dirname(file)).find((folder) => fs.existsSync(folder))!);
  const isProject = ['package.json', '.git'].some((name) => fs.existsSync(path.join(own, name)));
  return isProject && (isWithin(own, root) || isWithin(root, own)) ? own : root;
}

/** A tangle's plan stays whole while any of its findings is reported. */
function keepingOnly(
  { tangles = [], ...result }: CheckResult,
  reported: Map<CheckedMessage, CheckedMessage>,
): CheckResult {
  const files = result.files.map((file) => ({
    ...file,
    messages: file.messages.flatMap((each) => reported.get(each) ?? []),
  }));
  const places = new Set(
    files.flatMap(({ file, messages }) => messages.map((each) => `${each.ruleId} ${placeText({ ...each, file })}`)),
  );
  const left = tangles.flatMap((tangle) => {
    const findings = tangle.findings.filter((each) => places.has(`${each.ruleId} ${placeText(each)}`));
    return findings.length > 0 ? { ...tangle, findings } : [];
  });
  return { ...result, files, ...(left.length > 0 && { tangles: left }) };
}
