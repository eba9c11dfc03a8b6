// An extraction is tried as a migration is: the program must compile and print the same afterwards.
import { expect, test } from 'vitest';
import { layOut, migrateSafely } from '../../../harness';
import { dedent } from '../../../harness/program';

/**
 * Moves `members` ('total tax') of `from` into `into`, in a program that is written as for `migrates`.
 *
 * - `refuses` is part of the message where nothing may change, and `alternative` the members that it offers.
 * - `reports` is part of the verdict. `becomes`, `contains` and `lacks` are texts by file.
 */
export function extracts(title, { on = 'nest11', from = 'Orders', members, into = 'Totals', ...rest }) {
  test.for([on].flat())(`${title} (%s)`, async (container) => {
    const { refuses, alternative, reports = {}, becomes = {}, contains = {}, lacks = {} } = rest;
    const optionsFor = (names) => ({
      transforms: ['extract-service'],
      only: [from],
      members: names,
      into,
      ...rest.options,
    });
    const spec = { container, ...rest, options: optionsFor(members.split(' ')), isRepeatable: false };
    const workspace = layOut(spec);
    const { extraction, files } = await migrateSafely(workspace, spec);
    if (refuses) {
      expect(extraction.message).toContain(refuses);
      expect(files).toEqual([]);
      expect(extraction.alternative?.join(' ')).toBe(alternative);
      if (!alternative) return;
      const second = await migrateSafely(workspace, { ...spec, options: optionsFor(extraction.alternative) });
      return expect(second.extraction.status, second.extraction.message).toBe('extracted');
    }
    expect(extraction, extraction.message).toMatchObject({ status: 'extracted', ...reports });
    for (const [file, text] of Object.entries(becomes)) expect(workspace.files[file]).toBe(dedent(text));
    for (const [file, texts] of Object.entries(contains))
      for (const text of [texts].flat()) expect(workspace.files[file]).toContain(text);
    for (const [file, texts] of Object.entries(lacks))
      for (const text of [texts].flat()) expect(workspace.files[file]).not.toContain(text);
  });
}

/** A file with one service. */
export const service = (name, body, { imports = '', decorator = '@Injectable()' } = {}) =>
  `${imports && `${imports}\n`}${decorator}\nexport class ${name} {\n${dedent(body)
    .trimEnd()
    .replace(/^(?=.)/gm, '  ')}\n}\n`;
