// Compiles src to build/lib. npm runs this when it packs tsuvm or installs it from git. Where npm has skipped
// its scripts, the first use does.
const { spawnSync } = require('node:child_process');
const {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
} = require('node:fs');
const { dirname, join, sep } = require('node:path');

const root = dirname(__dirname);
const library = join(root, 'build', 'lib');

function inScratchFolder(work) {
  mkdirSync(dirname(library), { recursive: true });
  // Beside the library, so that the source maps' relative paths hold in both.
  const folder = mkdtempSync(`${library}-`);
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The library appears whole or not at all, and of two first uses at once the first to end wins. */
function transpile() {
  const entryPoints = readdirSync(join(root, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.startsWith(join('report', 'html', 'client')))
    .map((name) => join(root, 'src', name));
  inScratchFolder((folder) => {
    require('esbuild').buildSync({
      entryPoints,
      outbase: join(root, 'src'),
      outdir: folder,
      format: 'cjs',
      platform: 'node',
      target: 'node20',
      sourcemap: true,
      sourcesContent: false,
      // esbuild exports through getters, which would cost a third of a bench's speed.
      footer: { js: 'module.exports = { __esModule: true, ...module.exports };' },
      tsconfigRaw: { compilerOptions: { target: 'es2022', strict: true } },
    });
    chmodSync(folder, 0o755);
    try {
      renameSync(folder, library);
    } catch (error) {
      if (!existsSync(join(library, 'index.js'))) throw error;
    }
  });
}

/** TypeScript is the project's own, if it has one. Without it nobody reads the declarations. */
function findTypeScript() {
  try {
    return join(dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
  } catch {
    return undefined;
  }
}

function declare(tsc) {
  inScratchFolder((folder) => {
    const args = [tsc, '-p', join(root, 'tsconfig.types.json'), '--outDir', folder];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    if (!existsSync(join(folder, 'index.d.ts'))) throw new Error(`tsc failed:\n${stdout}${stderr}`);
    cpSync(folder, library, { recursive: true });
  });
}

/** Makes what an installed package lacks. Under `node -C tsuvm-source` it runs from its sources. */
function ensureLibrary() {
  if (require.resolve('tsuvm').endsWith('.ts')) return;
  try {
    if (!existsSync(join(library, 'index.js'))) transpile();
  } catch (error) {
    console.error(`tsuvm: npm did not compile this package, and it cannot compile itself: ${error.message}`);
    console.error('Run `npx tsuvm --version` once as a user who may write to node_modules.');
    process.exit(2);
  }
  const undeclared = root.includes(`${sep}node_modules${sep}`) && !existsSync(join(library, 'index.d.ts'));
  const tsc = undeclared && findTypeScript();
  if (!tsc) return;
  try {
    console.error("tsuvm: writing the package's type declarations, once");
    declare(tsc);
  } catch (error) {
    console.error(`tsuvm: it runs without them. ${error.message}`);
  }
}

if (require.main === module) {
  rmSync(library, { recursive: true, force: true });
  transpile();
  declare(require.resolve('typescript/bin/tsc'));
}

module.exports = { ensureLibrary };
