import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { packageFile } from '../../cosim/package-files';
import type { ChartsData } from './charts-data';
import type { PageData } from './data';

interface Client {
  /** Its file in `client`, and the libraries that end up in its bundle. */
  readonly entry: string;
  readonly libraries: readonly string[];
  readonly title: string;
  /** Where a reader without JavaScript finds the figures. */
  readonly elsewhere: string;
  bundle?: { script: string; style: string };
}

const REPORT: Client = {
  entry: 'main.ts',
  libraries: ['highlight.js', 'uplot'],
  title: 'Regression report',
  elsewhere: 'summary.md and results.json are in the folder above it.',
};
const CHARTS: Client = {
  entry: 'charts.ts',
  libraries: ['uplot'],
  title: 'Charts',
  elsewhere: 'Its data is in the CSV files beside it.',
};

function bundleClient({ entry, libraries }: Client): { script: string; style: string } {
  const { outputFiles } = buildSync({
    entryPoints: [entry, 'style.css'].map((name) => packageFile(`src/report/html/client/${name}`)),
    outdir: 'unwritten',
    write: false,
    bundle: true,
    minify: true,
    target: 'es2022',
    tsconfigRaw: {},
  });
  const output = (extension: string): string =>
    outputFiles.find(({ path }) => path.endsWith(extension))!.text;
  // Each page is a copy of these libraries, which their licences must go with.
  const licences = libraries.map((name) => {
    const text = readFileSync(join(dirname(require.resolve(`${name}/package.json`)), 'LICENSE'), 'utf8');
    return `/* ${name}\n${text.replaceAll('\r', '')}*/\n`;
  });
  return { script: licences.join('') + output('.js'), style: output('.css') };
}

function allowed(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/**
 * A whole page as one file. Its data is compressed and in base64, so none of it can be read as markup,
 * and its policy lets the browser run only this script and fetch nothing.
 */
function page(client: Client, data: unknown): string {
  const { script, style } = (client.bundle ??= bundleClient(client));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src ${allowed(script)}; style-src ${allowed(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${client.title}</title>
<style>${style}</style>
</head>
<body>
<p>This report needs JavaScript. ${client.elsewhere}</p>
<script id="data" type="application/gzip">${gzipSync(JSON.stringify(data), { level: 3 }).toString('base64')}</script>
<script>${script}</script>
</body>
</html>
`;
}

export const reportPage = (data: PageData): string => page(REPORT, data);
export const chartsPage = (data: ChartsData): string => page(CHARTS, data);
