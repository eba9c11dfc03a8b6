// Bundles the HTML report's script with its graph libraries, so that users install none of them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('..', import.meta.url));
const source = path.join(root, 'cli/report/page');
const target = path.join(root, 'dist/cli/report/page');

/** Dagre ships with this one compiled in, so the bundler never sees it. */
const PREBUNDLED = [path.join(root, 'node_modules/@dagrejs/graphlib')];

/**
 * @param {string[]} moduleIds
 * @returns {string} A comment with the licence of every package that has code in the bundle.
 */
function licenceComment(moduleIds) {
  const folders = moduleIds.flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []);
  const notices = [...new Set([...folders, ...PREBUNDLED])].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return `${name} ${version}\n\n${readFileSync(path.join(folder, 'LICENSE'), 'utf8').trim()}`;
  });
  return `/*! This script includes the following packages.\n\n${notices.join('\n\n---\n\n')}\n*/\n`;
}

/**
 * @param {string} name
 * @param {string} text
 */
function writeInlinable(name, text) {
  if (/<\/(script|style)|<!--/i.test(text)) throw new Error(`${name} would end the element that it is inlined in.`);
  // A browser hashes inline code after turning CRLF into LF, and the page's security policy has to match.
  writeFileSync(path.join(target, name), text.replaceAll('\r\n', '\n'));
}

/**
 * The minifier writes control characters raw inside literals, and an HTML parser would replace them.
 * @param {string} code
 */
function withEscapedControls(code) {
  return code.replace(/(?![\n\t])\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

const { output } = await build({
  input: path.join(source, 'main.ts'),
  write: false,
  output: { format: 'iife', minify: true },
});
const styles = ['page.css', 'table.css', 'graph.css'].map((name) => readFileSync(path.join(source, name), 'utf8'));

mkdirSync(target, { recursive: true });
writeInlinable('page.js', licenceComment(output[0].moduleIds) + withEscapedControls(output[0].code));
writeInlinable('page.css', styles.join(''));
