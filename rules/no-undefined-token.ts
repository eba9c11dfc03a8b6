import path from 'node:path';
import { type Repair, type UndefinedToken, UndefinedTokens } from '../wiring/analysis/loading/undefined-tokens';
import { slashedRelative } from '../wiring/source/paths';
import type { FileFacts } from '../wiring/syntax/facts';
import { quote } from '../wiring/syntax/source-text';
import { at, defineRule } from './rule';

const LONGEST_SHOWN = 7;

export const noUndefinedToken = defineRule({
  name: 'no-undefined-token',
  description: 'Disallow a token, type or module that is still undefined when its decorator runs',
  type: 'problem',
  recommended: 'error',
  wiring: 'error',
  hasSuggestions: true,
  messages: {
    undefined: '{{name}} is still undefined when this runs, so {{container}} does not get it: {{why}}. {{advice}}.',
    throws: '{{name}} is read before it is defined, so loading this file throws: {{why}}. {{advice}}.',
  },
  *check(model, file) {
    const tokens = model.get(UndefinedTokens);
    for (const fault of tokens.in(file)) {
      const { expr, route, container } = fault.read;
      const name = quote(file, route.name);
      yield {
        ...at(expr),
        messageId: fault.outcome,
        cause: `${route.declared.file.path}:${route.declared.start}`,
        problem: { kind: 'undefined', fault },
        data: {
          name,
          container: container.label,
          why: explain(fault),
          advice: advise(fault, name, tokens.repairFor(fault)),
        },
      };
    }
  },
});

function explain({ read: { route }, chain }: UndefinedToken): string {
  if (route.hops.length === 0) return 'it is declared further down';
  const names = [...chain, route.hops[1]?.file ?? route.declared.file].map(shortName);
  const shown = names.length > LONGEST_SHOWN ? [names[0], '...', ...names.slice(2 - LONGEST_SHOWN)] : names;
  return `the imports ${shown.join(' -> ')} lead back to a file that has not finished loading`;
}

function advise({ read }: UndefinedToken, name: string, repair: Repair): string {
  const hidden = `Readonly<${name}>, which the compiler does not record`;
  switch (repair.kind) {
    case 'import':
      return `Import it from the file that declares it, ${slashedRelative(path.dirname(read.file.path), repair.source.path)}`;
    case 'lazy':
      return `Write ${repair.decorator ?? repair.wrapped}${repair.hidesType ? `, and give the type as ${hidden}` : ''}`;
    case 'hide-type':
      return `Give the type as ${hidden}`;
    case 'move':
      if (read.route.hops.length === 0) return 'Move its declaration above this one';
      return read.route.declared.kind === 'class'
        ? 'Break that circle: move what one of these files takes from the next into a file of its own'
        : `Move ${name} to a file that does not import this one, directly or through others`;
  }
}

/** With its folder where the name alone says little. */
function shortName(file: FileFacts): string {
  const name = path.basename(file.path);
  return name.startsWith('index.') ? `${path.basename(path.dirname(file.path))}/${name}` : name;
}
