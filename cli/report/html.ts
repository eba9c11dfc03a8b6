import type { RunResult } from '../results';
import { printable } from './escape';
import { sha256 } from './hash';
import { readOwnFile } from './installation';
import { pageData } from './page-data';

/** Users' text is only in the JSON block. The page's script (see `page/`) puts it on screen as text nodes. */
export function renderHtml(result: RunResult): string {
  const data = pageData(result);
  const json = JSON.stringify(data, (_key, value: unknown) => (typeof value === 'string' ? printable(value) : value));
  const script = readOwnFile('dist/cli/report/page/page.js');
  const style = readOwnFile('dist/cli/report/page/page.css');
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${sha256(script, 'base64')}'`,
    `style-src 'sha256-${sha256(style, 'base64')}'`,
    'img-src data:',
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>di-migrate ${result.command === 'check' ? 'check' : 'migration'} report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript><p>${data.headline} The rest of this report needs JavaScript.</p></noscript>
<script type="application/json" id="report-data">${json.replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
