import path from 'node:path';
import { parseArgs } from 'node:util';
import { TRANSFORMS } from '../codemods/refactorings';
import { type CheckOptions, type MigrateOptions, PRESETS, STYLES } from './options';
import { oneOf, Refusal } from './refusal';
import { type Format, FORMATS, requireExplainable } from './report';

export const HELP = `Moves injected fields and setters into constructors, and finds broken wiring.

Usage
  di-migrate [paths...]         migrate; default path: the current folder
  di-migrate check [paths...]   run the rules, with no ESLint set-up

The whole project is always read; only files under the paths are written.

Migrate
  --transform <names>           comma-separated; default: field-to-constructor,
                                setter-to-constructor,add-readonly
                                also: lookup-to-constructor, push-down-dependency,
                                remove-unused-dependency, extract-service
  --only <Class,...>            just these classes, and what they force to change
  --members <a,b> --into <Name> with extract-service and --only <Class>: the methods
                                that move, and the name of their new service
  --assume-safe <Class[.member],...>
                                move these where the obstacle is only a doubt
  --style property|assign       parameter properties (default), or assigned fields
  --max-forwarding <n>          keep a base's member that more than n subclasses
                                would have to pass to super
  --dry-run                     write nothing; show the diff
  --verify                      keep only changes that add no error under your tsc
  --verify-with <command>       keep only changes under which this command, such as
                                "npm test", still succeeds; needs a clean git state
  --force                       write even where git could not undo it

Check
  --preset <name>               which rules run: recommended (default), strict or wiring
  --fix                         repair what has one evident repair, such as a missing
                                export or import; takes --dry-run and --force
  --baseline <file>             report only what is new or worse than in this file
  --update-baseline             with --baseline: record today's findings in it
  --explain <Class>             in place of the rules: its dependencies, scope, consumers
                                and cycles, and how to split it; text or json

Both
  --format <name>               ${FORMATS.join(', ')}; default: text
  --output <file>               write the report to a file
  -h, --help                    show this text
  -v, --version                 show the version

Exit codes
  0  done; kept members are no failure
  1  check found errors, or a file could not be read
  2  bad call, refusal, or the report could not be written
`;

const FLAGS = {
  transform: { type: 'string', only: 'migrate' },
  only: { type: 'string', only: 'migrate' },
  members: { type: 'string', only: 'migrate' },
  into: { type: 'string', only: 'migrate' },
  'assume-safe': { type: 'string', only: 'migrate' },
  style: { type: 'string', only: 'migrate' },
  'max-forwarding': { type: 'string', only: 'migrate' },
  'dry-run': { type: 'boolean' },
  verify: { type: 'boolean', only: 'migrate' },
  'verify-with': { type: 'string', only: 'migrate' },
  force: { type: 'boolean' },
  fix: { type: 'boolean', only: 'check' },
  explain: { type: 'string', only: 'check' },
  baseline: { type: 'string', only: 'check' },
  'update-baseline': { type: 'boolean', only: 'check' },
  preset: { type: 'string', only: 'check' },
  format: { type: 'string' },
  output: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;
type Flag = keyof typeof FLAGS;

export interface ReportRequest {
  format: Format;
  output: string | undefined;
}

export interface MigrateCall extends ReportRequest {
  command: 'migrate';
  options: MigrateOptions;
  dryRun: boolean;
  force: boolean;
}

export interface CheckCall extends ReportRequest {
  command: 'check';
  options: CheckOptions;
}

export function parseCall(args: string[]): MigrateCall | CheckCall | { command: 'help' } | { command: 'version' } {
  // Not strict: Node's own messages run over several lines.
  const { tokens, positionals } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const firstWord = tokens.find((token) => token.kind !== 'option');
  const command = firstWord?.kind === 'positional' && firstWord.value === 'check' ? 'check' : 'migrate';
  const given = new Map<Flag, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = checkedFlag(token, command);
    given.set(flag, [...(given.get(flag) ?? []), token.value ?? '']);
  }
  if (given.has('help')) return { command: 'help' };
  if (given.has('version')) return { command: 'version' };

  const last = (flag: Flag): string | undefined => given.get(flag)?.at(-1);
  const list = (flag: Flag): string[] | undefined => given.get(flag)?.flatMap((value) => splitList(flag, value));
  const report = { format: oneOf('format', last('format') ?? 'text', FORMATS), output: last('output') };
  if (command === 'check') {
    const preset = oneOf('preset', last('preset') ?? 'recommended', PRESETS);
    const [fix, dryRun, force] = [given.has('fix'), given.has('dry-run'), given.has('force')];
    const [baseline, updateBaseline] = [last('baseline'), given.has('update-baseline')];
    if (!fix && (force || (dryRun && !updateBaseline)))
      throw new Refusal(`--${force ? 'force' : 'dry-run'} does not apply to di-migrate check without --fix`);
    const explain = last('explain');
    if (explain !== undefined) requireExplainable(report.format);
    if (baseline && report.output && path.resolve(baseline) === path.resolve(report.output))
      throw new Refusal(`--output ${report.output}: the report would replace the baseline`);
    const options = { paths: positionals.slice(1), preset, explain, baseline, updateBaseline, fix, dryRun, force };
    return { command, ...report, options };
  }
  if (given.has('verify-with') && given.has('dry-run')) {
    throw new Refusal('--verify-with does not go with --dry-run: the command has to run on the written files');
  }
  if (new Set(given.get('verify-with')).size > 1) {
    throw new Refusal('--verify-with takes one command; join several with && inside the quotes');
  }
  const options = {
    paths: positionals,
    transforms: list('transform')?.map((name) => oneOf('transform', name, TRANSFORMS)),
    only: list('only'),
    members: list('members'),
    into: last('into'),
    assumeSafe: list('assume-safe'),
    style: oneOf('style', last('style') ?? 'property', STYLES),
    maxForwarding: wholeNumber('max-forwarding', last('max-forwarding')),
    verify: given.has('verify'),
    verifyWith: last('verify-with'),
  };
  return { command, ...report, options, dryRun: given.has('dry-run'), force: given.has('force') };
}

interface OptionToken {
  name: string;
  rawName: string;
  value: string | undefined;
  inlineValue: boolean | undefined;
}

function checkedFlag({ name, rawName, value, inlineValue }: OptionToken, command: 'migrate' | 'check'): Flag {
  if (!Object.hasOwn(FLAGS, name)) throw new Refusal(`unknown option ${rawName}; see di-migrate --help`);
  const flag = FLAGS[name as Flag];
  if ('only' in flag && flag.only !== command) {
    throw new Refusal(`${rawName} ${command === 'check' ? 'does not apply' : 'applies only'} to di-migrate check`);
  }
  if (flag.type === 'boolean' && value !== undefined) throw new Refusal(`${rawName} takes no value`);
  if (flag.type === 'string' && (!value || (!inlineValue && value.startsWith('-')))) {
    throw new Refusal(`${rawName} needs a value`);
  }
  return name as Flag;
}

function wholeNumber(flag: Flag, value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  if (!/^\d+$/.test(value)) throw new Refusal(`--${flag} takes a whole number, 0 or more`);
  return Number(value);
}

/** Commas and spaces separate names, but the path in `my shop/orders.ts:Orders` may have spaces. */
const LIST_ITEM = /[^\s,][^,:]*\.\w+:[^\s,]+|[^\s,]+/g;

function splitList(flag: Flag, value: string): string[] {
  const names = value.match(LIST_ITEM) ?? [];
  if (names.length === 0) throw new Refusal(`--${flag} needs a value`);
  return names;
}
