// Parsing alone, with oxc's default settings.
import fs from 'node:fs';
import path from 'node:path';
import { parseSync } from 'oxc-parser';

let statements = 0;
for (const file of fs.readdirSync('src', { recursive: true })) {
  if (/\.tsx?$/.test(file))
    statements += parseSync(file, fs.readFileSync(path.join('src', file), 'utf8')).program.body.length;
}
console.log(`${statements} statements`);
