// Has nyc count the TypeScript as it is written. On its own it would count tsx's output, whose source maps are too
// coarse: lines that never ran show as covered.
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { dirname, join, sep } = require('node:path');

const root = dirname(__dirname);
const cache = join(root, 'build/nyc/instrumented');
const { include = [], countUnloaded } = JSON.parse(process.env.NYC_CONFIG ?? '{}');
const folders = include.map((pattern) => join(root, pattern.split('/**')[0]) + sep);

const isCounted = (file) => file.endsWith('.ts') && folders.some((folder) => file.startsWith(folder));

function instrument(source, file) {
  const instrumenter = require('istanbul-lib-instrument').createInstrumenter({
    esModules: true,
    parserPlugins: ['typescript'],
  });
  const { code } = require('esbuild').transformSync(instrumenter.instrumentSync(source, file), {
    loader: 'ts',
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    tsconfigRaw: { compilerOptions: { target: 'es2022' } },
  });
  return { js: code, json: JSON.stringify(instrumenter.lastFileCoverage()) };
}

/** The file's instrumented code (`js`), or its counters at zero (`json`). */
function cached(file, kind) {
  const source = readFileSync(file, 'utf8');
  const entry = join(cache, createHash('sha1').update(file).update(source).digest('hex'));
  if (!existsSync(`${entry}.${kind}`)) {
    mkdirSync(cache, { recursive: true });
    for (const [extension, text] of Object.entries(instrument(source, file))) {
      writeFileSync(`${entry}.${process.pid}`, text);
      renameSync(`${entry}.${process.pid}`, `${entry}.${extension}`);
    }
  }
  return readFileSync(`${entry}.${kind}`, 'utf8');
}

const compile = Module.prototype._compile;
Module.prototype._compile = function (code, file, ...rest) {
  return compile.call(this, isCounted(file) ? cached(file, 'js') : code, file, ...rest);
};

// The first process under nyc enters every file, so that one that is never loaded counts as not covered.
const isNyc = /nyc(\.js)?$/.test(process.argv[1] ?? '');
if (countUnloaded && !isNyc && process.env.NYC_FILES_ENTERED === undefined) {
  process.env.NYC_FILES_ENTERED = '1';
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => folder + name),
  );
  globalThis.__coverage__ ??= {};
  for (const file of files.filter(isCounted))
    globalThis.__coverage__[file] = JSON.parse(cached(file, 'json'));
}
