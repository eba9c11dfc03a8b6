// Where a report or a baseline may be written.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from '../wiring/source/paths';
import { causeOf } from '../wiring/source/read';
import { Refusal } from './refusal';

const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|coffee|s?css|sass|less|styl|hbs|ejs|pug|graphql|gql|prisma|proto|sql|sh|py|rb|go|rs|java|kt|cs|php|c|h|cpp)$/i;
const CONFIGURATION =
  /^(package(-lock)?|[jt]sconfig(\..+)?|nest-cli|angular|nx|project|lerna|rush|biome)\.jsonc?$|^(pnpm-.+\.yaml|yarn\.lock|\.(\w+rc|env)(\..+)?|\.\w+ignore)$/i;

/** Comes before the work, so that a migration is not written and its report then lost. `flag` leads the message. */
export function requireWritable(destination: string, flag: string, what: string): void {
  const file = path.resolve(destination);
  const existing = ancestorsOf(file).find((ancestor) => fs.existsSync(ancestor)) ?? file;
  try {
    const stats = fs.statSync(existing);
    const replaced = existing === file && stats.isFile() ? fs.realpathSync(file) : undefined;
    const names = [file, replaced ?? file].map((each) => path.basename(each));
    if (names.some((name) => SOURCE.test(name)) || (replaced && holdsSource(replaced)))
      throw new Error(`${what} does not belong in a source file`);
    if (names.some((name) => CONFIGURATION.test(name)))
      throw new Error(`${what} does not belong in a configuration file`);
    const isFolder = stats.isDirectory();
    if (isFolder === (existing === file)) throw new Error(isFolder ? 'it is a folder' : `${existing} is not a folder`);
    fs.accessSync(existing, fs.constants.W_OK);
  } catch (error) {
    throw new Refusal(`${flag}: ${causeOf(error)}`);
  }
}

/** Where the name does not tell: a script such as `bin/www`, or a template as against an earlier report. */
function holdsSource(file: string): boolean {
  const extension = path.extname(file).toLowerCase();
  if (!['', '.html', '.htm'].includes(extension) || fs.statSync(file).size === 0) return false;
  const content = fs.readFileSync(file);
  return extension === '' ? content.toString('latin1', 0, 2) === '#!' : !content.includes('<title>di-migrate ');
}
