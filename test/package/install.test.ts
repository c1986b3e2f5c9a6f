// Installs the package as users do, into projects outside the checkout.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../../src/cosim/build/cache';
import { root } from '../support/simulate';
import { scratchDirectory, writeFiles } from '../support/system';
import { copyExamples } from './examples';

const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const STRICTEST = [
  '--noUncheckedIndexedAccess',
  '--exactOptionalPropertyTypes',
  '--verbatimModuleSyntax',
  '--noUnusedLocals',
];
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// A user's shell has neither nyc's hook nor what npx and make pass down.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(NODE_OPTIONS|NYC_|MAKE|npm_(?!config_(cache|registry|userconfig)))/.test(name),
    ),
  ),
  TSUVM_CACHE: cacheDirectory(root),
};

function attempt(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

function run(cwd, ...command) {
  const { status, output } = attempt(cwd, ...command);
  assert.equal(status, 0, `${command.join(' ')}:\n${output}`);
  return output;
}

/** The checkout as it stands, less the benches, which are large and no part of the package. */
function copyOfCheckout() {
  const copy = scratchDirectory();
  const listed = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of listed.filter(
    (name) => name && !/^(tb|hdl|test)\/./.test(name) && existsSync(join(root, name)),
  ))
    cpSync(join(root, file), join(copy, file));
  return copy;
}

function emptyProject(type) {
  const project = join(scratchDirectory(), 'my désign');
  writeFiles(project, { 'package.json': JSON.stringify({ name: 'design', private: true, type }) });
  return project;
}

const tsuvm = (project, ...args) => run(project, 'node_modules/.bin/tsuvm', ...args);
const tsc = (project, ...args) =>
  attempt(
    project,
    join(root, 'node_modules/.bin/tsc'),
    '--skipLibCheck',
    'false',
    '--skipDefaultLibCheck',
    ...args,
  );

describe('the package', () => {
  let checkout;
  before(() => (checkout = copyOfCheckout()));

  it('depends on every package that its sources import', () => {
    const sources = readdirSync(join(root, 'src'), { recursive: true }).filter((name) =>
      name.endsWith('.ts'),
    );
    const imported = sources.flatMap(
      (name) =>
        readFileSync(join(root, 'src', name), 'utf8').match(
          /(?<=(?:^(?:import|}).* from |\b(?:import|load|require|require\.resolve)\()')[\w@-]+(?=['/])/gm,
        ) ?? [],
    );
    assert.ok(imported.includes('zeromq'));
    const declared = { ...manifest.dependencies, ...manifest.peerDependencies };
    assert.deepEqual(
      [...new Set(imported)].filter((name) => name !== 'tsuvm' && !(name in declared)),
      [],
    );
  });

  describe('from npm pack, in a CommonJS project', () => {
    const project = emptyProject('commonjs');

    before(() => {
      const modules = join(checkout, 'node_modules');
      symlinkSync(join(root, 'node_modules'), modules);
      const tarballs = scratchDirectory();
      run(checkout, 'npm', 'pack', '--ignore-scripts=false', '--pack-destination', tarballs);
      for (const made of [modules, join(checkout, 'build')]) rmSync(made, { recursive: true });
      run(project, 'npm', ...INSTALL, '--ignore-scripts', join(tarballs, readdirSync(tarballs)[0]));
    });

    it('comes compiled, with its declarations and without the tools that develop it', () => {
      const has = (path) => existsSync(join(project, 'node_modules', path));
      const wanted = [
        'build/lib/index.js',
        'build/lib/index.d.ts',
        'src/vip/pci/hdl/pci_bus.sv',
        'src/cosim/cocotb/requirements.txt',
      ];
      assert.deepEqual(
        wanted.filter((path) => !has(`tsuvm/${path}`)),
        [],
      );
      assert.deepEqual(['tsuvm/bench', 'tsuvm/sequences', 'typescript', 'echarts'].filter(has), []);
    });

    it('gives designs benches that pass under their Makefile, with a report', () => {
      cpSync(join(root, 'test/init/fixtures'), project, { recursive: true });
      tsuvm(project, 'init', '--top', 'crossing', '-f', 'crossing.f', '-G', 'USER=3');
      tsuvm(project, 'init', '--top', 'copier', 'rtl/copier.v', '-G', 'WORDS=8');
      tsuvm(project, 'init', '--top', 'adder', 'rtl/adder.sv');
      assert.match(run(project, 'make', 'TEST=*'), /4 passed, 0 failed/);
      const latest = join(project, 'build/regress/latest');
      const { runs } = JSON.parse(readFileSync(join(latest, 'results.json'), 'utf8'));
      assert.deepEqual(Object.fromEntries(runs.map(({ test, transactions }) => [test, transactions])), {
        'adder/smoke': 0,
        'copier/smoke': 1 + 8 + 8,
        'crossing/smoke': 20 + 20,
        'crossing/stalls': 20 + 20,
      });
      assert.ok(existsSync(join(latest, 'report/index.html')));
    });

    it('leaves out the grammar, and says how to get it when a command needs it', () => {
      const remedy = /^ +npm install --save-dev 'tree-sitter-systemverilog@\^[\d.]+'$/m;
      const { status, output } = attempt(project, 'node_modules/.bin/tsuvm', 'mutate', '--bench', 'adder');
      assert.match(output, remedy);
      assert.equal(status, 2);
      const findings = tsuvm(project, 'doctor');
      assert.match(findings, /^absent +grammar \(npm\) /m);
      assert.match(findings, remedy);
    });

    it('checks them, and every entry point, under the strictest tsc, which refuses a write to an output', () => {
      const imports = Object.keys(manifest.exports)
        .filter((path) => path !== './package.json')
        .map((path, index) => `export * as entry${index} from 'tsuvm${path.slice(1)}';`);
      const wrong =
        "import type { Dut } from 'tsuvm';\nexport const write = (dut: Dut<'adder'>) => (dut.sum.value = 1);";
      writeFiles(project, { 'tb/entries.ts': imports.join('\n'), 'tb/wrong.ts': wrong });
      assert.match(tsc(project, ...STRICTEST).output, /^tb\/wrong\.ts\(2,\d+\): error TS2540[^\n]*\n$/);
    });
  });

  describe('from a git URL with scripts switched off, in an ES module project', () => {
    const project = emptyProject('module');

    before(() => {
      const git = (...args) =>
        run(checkout, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
      // npm fetches the development tools for `prepare` even when it will not run it, which is half this test's time.
      writeFiles(checkout, { 'package.json': JSON.stringify({ ...manifest, devDependencies: {} }) });
      git('init', '--quiet');
      git('add', '--all');
      git('commit', '--quiet', '--no-gpg-sign', '--message', 'The checkout');
      run(project, 'npm', ...INSTALL, '--ignore-scripts', `git+file://${checkout}`);
      symlinkSync(join(root, 'node_modules/typescript'), join(project, 'node_modules/typescript'));
      copyExamples(project);
    });

    it("compiles itself at first use, runs a bench, and names the user's line in a stack trace", () => {
      assert.ok(!existsSync(join(project, 'node_modules/tsuvm/build')));
      const bench = readFileSync(join(project, 'tb/fifo/bench.ts'), 'utf8');
      const faulty = bench.replace(
        "passThrough(test, 'none')",
        'Promise.resolve(void JSON.parse(test.path))',
      );
      const line = faulty.split('\n').findIndex((text) => text.includes('JSON.parse')) + 1;
      writeFiles(project, { 'tb/fifo/bench.ts': faulty });
      const { output } = attempt(project, 'node_modules/.bin/tsuvm', 'regress', '--bench', 'fifo');
      assert.match(output, new RegExp(`at .*/tb/fifo/bench\\.ts:${line}:[^]*1 passed, 1 failed`));
    });

    it('has written declarations, under which a bench checks', () => {
      const options = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', ...STRICTEST];
      assert.deepEqual(tsc(project, ...options, 'tb/fifo/bench.ts', 'build/types/fifo.d.ts'), {
        status: 0,
        output: '',
      });
    });

    it('can be imported by name', () => {
      const script =
        "import { rand } from 'tsuvm'; import { StreamSink } from 'tsuvm/stream'; console.log(typeof rand.item, StreamSink.name)";
      assert.equal(
        run(project, process.execPath, '--input-type=module', '-e', script),
        'function StreamSink\n',
      );
    });
  });
});
