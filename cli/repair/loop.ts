// Repairs findings in memory until none with an evident repair is left.
import { type Repair, planRepair } from '../../codemods/repairs';
import type { FileChange } from '../../codemods/verdicts/results';
import { RULES } from '../../rules/all';
import { checkFiles } from '../../rules/check';
import { type Finding, type OptionValues, type Preset, type Rule, entryIn, idOf, runRule } from '../../rules/rule';
import { positionsIn } from '../../wiring/source/text';
import { groupBy } from '../../wiring/util/collections';
import type { Loaded } from '../load';
import type { RepairedFinding } from '../results';
import { EditedSources } from '../../codemods/print/edited-sources';

/** A finding that predicts a failure. Its key outlasts edits, since it names the place in the text on disk. */
interface Fault {
  key: string;
  file: string;
  rule: Rule;
  finding: Finding;
}

type Planned = Repair & Pick<RepairedFinding, 'message' | 'line' | 'column'>;

export class RepairLoop {
  readonly repaired: RepairedFinding[] = [];
  /** Files outside the paths that a repair would have to change. */
  readonly outOfScope = new Set<string>();
  private readonly sources: EditedSources;
  private faults: Fault[];

  constructor(
    private readonly loaded: Loaded,
    private readonly preset: Preset,
  ) {
    this.sources = new EditedSources(loaded.project);
    this.faults = this.findAll();
  }

  /** One repair may make another evident, or mend what stood in its way. */
  run(): FileChange[] {
    let count: number;
    do {
      count = this.repaired.length;
      // Ten consumers that lack one export need one repair.
      const bySharedRepair = groupBy(this.faults, (fault) => this.plan(fault)?.description);
      bySharedRepair.delete(undefined);
      this.settle([...bySharedRepair.values()].map(([first]) => first));
    } while (this.repaired.length > count);
    return this.sources.changes();
  }

  /** Checking the whole project is the cost, so repairs are tried together, and halved only where that fails. */
  private settle(faults: Fault[]): void {
    if (faults.length === 0 || this.attempt(faults) || faults.length === 1) return;
    const half = faults.length >> 1;
    this.settle(faults.slice(0, half));
    this.settle(faults.slice(half));
  }

  /** Repairs these faults and those that this brings to light. Takes it all back if one of either is left. */
  private attempt(first: Fault[]): boolean {
    const takeBack = this.sources.checkpoint();
    // The faults that were there before, and that this attempt need not repair.
    const accepted = new Set(this.faults.map(({ key }) => key));
    for (const { key } of first) accepted.delete(key);
    const done = new Map<string, RepairedFinding>();
    let { faults } = this;
    for (let open = first; open.length > 0; open = faults.filter(({ key }) => !accepted.has(key))) {
      const { size } = done;
      for (const fault of open) this.repair(fault, done);
      if (done.size === size) {
        takeBack();
        return false;
      }
      faults = this.findAll();
    }
    this.faults = faults;
    this.repaired.push(...done.values());
    return true;
  }

  /** The same repair is not made twice for one fault, so that one which does not help ends the attempt. */
  private repair(fault: Fault, done: Map<string, RepairedFinding>): void {
    const repair = this.plan(fault);
    const id = `${fault.key} ${repair?.description}`;
    if (!repair || done.has(id)) return;
    const { file, rule } = fault;
    const { files, description, ...finding } = repair;
    done.set(id, { file, ...finding, ruleId: idOf(rule), repair: description });
    this.sources.apply(files);
  }

  /** The repair for a fault as it stands now, if the run reports it and may write the files. */
  private plan({ key, file, rule, finding: earlier }: Fault): Planned | undefined {
    const { model, scope } = this.loaded;
    if (!earlier.problem || !scope.includes(file)) return undefined;
    // Earlier repairs may have moved or mended it.
    const { finding } = this.findIn(file, rule).find((each) => each.key === key) ?? {};
    const repair = finding?.problem && planRepair(model, finding.problem);
    if (!repair) return undefined;
    // `findIn` ignores rule settings and disable comments, and `checkFiles` does not.
    const [{ text, messages }] = checkFiles(model, [file], this.preset).files;
    const { line, column } = positionsIn(text)(finding.start);
    const reported = messages.find(
      (each) => each.ruleId === idOf(rule) && each.line === line && each.column === column,
    );
    if (!reported) return undefined;
    const outside = repair.files.filter((each) => !scope.includes(each.file));
    for (const each of outside) this.outOfScope.add(each.file);
    if (outside.length > 0) return undefined;
    return { ...repair, message: reported.message, ...this.sources.originalPosition(file, finding.start) };
  }

  /**
   * In every file and whatever the settings: a repair must not break what the run was told to pass over. Warnings do not
   * count. A new export may bring a second listing to light, but that was there before, and the start works with it.
   */
  private findAll(): Fault[] {
    const rules = RULES.filter((rule) => [entryIn('wiring', rule)].flat()[0] === 'error');
    const faults = this.loaded.project.sources().flatMap((file) => rules.flatMap((rule) => this.findIn(file, rule)));
    // These come last, since they are often the effect of another fault, such as a wrong export.
    const rank = ({ finding }: Fault): number => Number(finding.problem?.kind === 'unresolved');
    return faults.sort((a, b) => rank(a) - rank(b));
  }

  private findIn(file: string, rule: Rule): Fault[] {
    const { model, project } = this.loaded;
    const facts = project.facts(file);
    return Array.from(facts ? runRule(rule, model, facts, wiringOptions(rule)) : [], (finding) => {
      const key = `${rule.name} ${file} ${this.sources.originalOffset(file, finding.start)}`;
      return { key, file, rule, finding };
    });
  }
}

function wiringOptions(rule: Rule): OptionValues | undefined {
  const entry = entryIn('wiring', rule);
  return Array.isArray(entry) ? (entry[1] as OptionValues) : undefined;
}
