// The short tour: plants one of tb/*/bugs in a copy of the project, then finds, replays and shrinks it.
// Usage: node scripts/demo.js [bug], in the project's folder.
const { spawnSync } = require('node:child_process');
const { cpSync, existsSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join, relative } = require('node:path');
const { cacheDirectory } = require('#internal/cosim/build/cache');
const { packageFile } = require('#internal/cosim/package-files');
const { readBugs } = require('#internal/mutate/patches');
const { Project } = require('#internal/regress/project');
const { RegressionStore } = require('#internal/regress/store');

const DEFAULT_BUG = 'burst-address-carry';

const project = new Project('.');
const copy = join(project.root, 'build', 'demo');
let steps = 0;

function stop(message) {
  console.error(`demo: ${message}`);
  process.exit(2);
}

function step(title) {
  console.log(`\n== ${++steps}. ${title}\n`);
}

function tsuvm(expectedStatus, ...args) {
  console.log(`$ tsuvm ${args.join(' ')}`);
  const { status } = spawnSync(
    process.execPath,
    [...process.execArgv, packageFile('bin/tsuvm.js'), ...args],
    {
      cwd: copy,
      stdio: 'inherit',
      env: { ...process.env, MAKELEVEL: undefined, TSUVM_CACHE: cacheDirectory(project.root) },
    },
  );
  if (status !== expectedStatus) stop(`tsuvm ${args[0]} ended with status ${status}, not ${expectedStatus}`);
}

const name = process.argv[2] ?? DEFAULT_BUG;
const bugs = project.benchNames.flatMap((bench) =>
  readBugs(project.bench(bench)).map((bug) => ({ bench, bug })),
);
const { bench, bug } =
  bugs.find((other) => other.bug.name === name) ??
  stop(`there is no bug ${name}; there are ${[...new Set(bugs.map((other) => other.bug.name))].join(', ')}`);

step(`Plant the bug ${name} in a copy of the project, in build/demo`);
rmSync(copy, { recursive: true, force: true });
for (const folder of ['hdl', 'tb', 'sequences', 'coverage'].filter((path) => existsSync(path)))
  cpSync(folder, join(copy, folder), { recursive: true });
for (const [path, text] of bug.apply((path) => readFileSync(join(copy, path), 'utf8')))
  writeFileSync(join(copy, path), text);
console.log(bug.text.trimEnd());

step('Run a regression, which finds it');
tsuvm(
  1,
  'regress',
  '--suite',
  'full',
  '--bench',
  bench,
  ...bug.testsIn(bench).flatMap((test) => ['--test', test]),
  '--no-toggle',
);
const regression = RegressionStore.open(copy);
const [shortest] = regression
  .results()
  .runs.filter(({ status }) => status === 'failed')
  .sort((a, b) => a.cycles - b.cycles);
if (shortest === undefined) stop('no run failed a check');
const run = ['--test', shortest.test, '--seed', `${shortest.seed}`];

step('Replay the shortest failure, with waves');
tsuvm(1, 'replay', ...run);

step('Shrink it to the least stimulus that still fails');
tsuvm(0, 'shrink', ...run, '--budget', '120');

step('Open the report, which has the failure with its last transactions and a timing diagram');
console.log(relative(project.root, regression.path('report/index.html')));
