import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { renderReport } from '../../cli/api';
import { requireWritable } from '../../cli/destination';
import { scratch } from '../wiring/source/scratch';
import { BIN, project } from './helpers';
import { check } from './report/results';

const writingTo = (root: string, name: string) => () => requireWritable(path.join(root, name), '--output', 'a report');

test.for(['types.d.ts', 'legacy.js', 'App.vue', 'A.TSX', 'a.component.html', 'www', 'link.txt'])(
  'a report does not replace %s',
  (name) => {
    const root = scratch({ [name === 'link.txt' ? 'a.ts' : name]: '#!/usr/bin/env node' });
    if (name === 'link.txt') fs.symlinkSync('a.ts', path.join(root, name));
    expect(writingTo(root, name)).toThrow('does not belong in a source file');
  },
);

test('a report replaces an earlier one', () => {
  const files = { 'out.html': renderReport(check(), 'html'), 'pr.md': 'old', out: 'old' };
  const root = scratch(files);
  for (const name of Object.keys(files)) expect(writingTo(root, name)).not.toThrow();
});

describe.runIf(process.platform === 'linux')('a full disk', () => {
  const shell = (line: string) =>
    spawnSync('sh', ['-c', line, process.execPath, BIN], { cwd: project(), encoding: 'utf8' });

  test.for(['"$0" "$1" --force > /dev/full', 'ulimit -f 1; "$0" "$1" --dry-run --format html > out'])(
    'behind stdout is one line that says what was done: %s',
    (line) => {
      const { status, stderr } = shell(line);
      expect(stderr).toMatch(/^di-migrate: cannot write to stdout: .*2 converted.*\n$/);
      expect(status).toBe(2);
    },
  );

  test('behind stderr changes no exit code', () => {
    expect(shell('"$0" "$1" --dry-run --output out.txt 2> /dev/full').status).toBe(0);
  });
});
