import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findProgram } from '../../src/cosim/build/tools';
import { scratchDirectory } from '../support/system';
import { aluRegression, MARKUP } from './alu';

describe('toggles in the full suite', () => {
  it('come from the first run of each test, and change no digest and no other count', () => {
    const { project, store, runs } = aluRegression();
    const sampled = store.plan().jobs.map(({ toggles }) => toggles === true);
    assert.deepEqual(sampled, [true, false, true, true, false, true]);
    project.tsuvm('regress', '--suite', 'full', '-j', '1', '--test', 'sums,doubles', '--no-toggle');
    assert.notEqual(project.latest, store.directory);
    const digests = (some) => some.map(({ digest }) => digest);
    assert.deepEqual(digests(project.results().runs), digests(runs.slice(0, 3)));
    assert.equal(
      project.read('build/regress/latest/lcov.info'),
      readFileSync(store.path('lcov.info'), 'utf8'),
    );
    assert.match(readFileSync(store.path('summary.md'), 'utf8'), /\| toggle \|/);
    assert.doesNotMatch(project.read('build/regress/latest/summary.md'), /toggle/);
  });

  it('do not count a constant, or the clearing of a random initial state', () => {
    const [{ files }] = JSON.parse(readFileSync(aluRegression().store.path('coverage.json'), 'utf8')).benches;
    const holes = files[0].points.filter(({ kind, count }) => kind === 'toggle' && count === 0);
    const bits = (signal) => holes.filter(({ name }) => name.startsWith(signal)).length;
    assert.deepEqual(['tied', 'cleared_q', 'a_i', 'clk_i'].map(bits), [16, 16, 0, 0]);
  });
});

describe('the report in Chromium', () => {
  let browser, context, page, address, runs;
  const complaints = [];

  before(async () => {
    const regression = aluRegression();
    runs = regression.runs;
    // As from an artefact: somewhere else, from a file, with no network.
    const artefact = join(scratchDirectory(), 'down loaded #1');
    cpSync(regression.store.directory, artefact, { recursive: true });
    address = pathToFileURL(join(artefact, 'report/index.html')).href;
    const executablePath = process.env.CHROMIUM ?? findProgram('chromium') ?? findProgram('google-chrome');
    browser = await chromium.launch({ executablePath, timeout: 0 });
    context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 800 } });
    context.setDefaultTimeout(120_000);
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    page = await context.newPage();
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.url().startsWith(address) || complaints.push(request.url()));
    await page.goto(address);
    await page.waitForSelector('h1');
  });
  afterEach(() => assert.deepEqual(complaints.splice(0), []));
  after(() => browser?.close());

  /** Does something that changes the address, and waits until the page has drawn the new view. */
  async function follow(action) {
    const before = await page.$('main > *');
    await action();
    await page.waitForFunction((element) => !element.isConnected, before);
  }
  const open = (hash) =>
    follow(() => page.evaluate((to) => (location.hash = `${to}&${Math.random()}`), hash));
  const click = (selector) => follow(() => page.click(selector));
  const press = (key) => follow(() => page.keyboard.press(key));
  const texts = (selector) => page.locator(selector).allTextContents();
  const text = async (selector) => (await texts(selector)).join('\n');
  const column = (number) => texts(`main tbody td:nth-child(${number})`);
  const named = (test) => runs.filter((run) => run.test === `alu/${test}`);
  const shortest = () => named('overflow').toSorted((a, b) => a.failure.time - b.failure.time)[0];

  it('has the verdict, the failures, the goals and the change from the baseline on its first screen', async () => {
    assert.match(await text('.verdict'), /^Failed3 of 6 runs did not pass, 1 of 2 coverage goals met/);
    assert.deepEqual(await texts('.card .badge'), ['2 runs', '1 run']);
    assert.match(await text('.matrix'), /alu6 runs\d+ gained, 0 lost82\.1% ▲\d+\.\d\dgoal 100% missed/);
    const { y, height } = await page.locator('.matrix').boundingBox();
    assert.ok(y + height < 800);
  });

  it('copies the command that replays the shortest run of a failure', async () => {
    await page.click('.card button');
    await page.waitForSelector('text=Copied');
    assert.equal(
      await page.evaluate(() => navigator.clipboard.readText()),
      `npx tsuvm replay --test alu/overflow --seed ${shortest().seed}`,
    );
  });

  it("shows a failure's last transactions and its ports up to that moment", async () => {
    await click('.card h3 a');
    assert.match(await text('.message'), /expected 0x82, got 0xff/);
    assert.equal(await text('.log'), shortest().recent.join('\n'));
    assert.deepEqual((await texts('.waves tbody th')).toSorted().slice(0, 3), [
      'a_i[7:0]c1',
      'clk_i',
      'op_i[1:0]2',
    ]);
    await page.check('text=also the 1 steady port');
    await page.fill('[aria-label="Filter the ports"]', 'spare');
    assert.deepEqual(await texts('.waves tbody th span'), ['clk_i', 'spare_i']);
    assert.deepEqual(await texts('.table tbody td:nth-child(2)'), ['alu/overflow', 'alu/overflow']);
  });

  it('lists the test plan with what needs attention first', async () => {
    await click('nav >> text=Test plan');
    assert.deepEqual(await column(1), ['failing', 'unplanned', 'covered']);
    assert.deepEqual(await column(2), ['Doubling', 'Clearing <b>all</b>', 'Adding']);
  });

  it('draws a cross as a heat map, and leads from a hit bin to a run that hits it', async () => {
    await click('nav >> text=Covergroups');
    await click('main >> text=steps');
    assert.deepEqual(await texts('.item h2'), ['opBySize', 'op', 'size']);
    assert.deepEqual(await texts('.heat thead th[scope]'), ['load', 'add', 'double', 'clear']);
    const states = await page.$$eval('.heat tbody tr', (rows) =>
      rows.map((row) => [row.cells[0].textContent, ...[...row.cells].slice(3).map((cell) => cell.className)]),
    );
    assert.deepEqual(states, [
      ['small', 'covered', 'waived'],
      [MARKUP, 'hole', 'hole'],
    ]);
    assert.deepEqual((await texts('[data-at=op] tbody td:nth-child(-n+2)')).slice(0, 2), ['hole', 'clear']);
    await click('.heat [aria-label^="double,small"] a');
    assert.equal(await text('h1'), `alu/doubles seed ${named('doubles')[0].seed} passed`);
    const log = new URL(await page.getAttribute('text=run.log', 'href'), address);
    assert.equal(readFileSync(log, 'utf8'), '');
  });

  it('goes down the hierarchy to annotated and highlighted source', async () => {
    await click('nav >> text=Design');
    assert.deepEqual(await texts('.scope'), ['alu', 'u_doubler']);
    await click('.scope >> text=alu');
    assert.match(await text('tr.hole'), /^\d+0 +default: total_o <= '0;$/);
    assert.match(await text('tr.partial'), /spare_i,toggles 0\/\d/);
    assert.ok((await texts('.hljs-keyword')).includes('always_ff'));
    const source = readFileSync(join(__dirname, 'fixtures/project/tb/alu/alu.sv'), 'utf8');
    assert.equal((await text('.source code')).trimEnd(), source.trimEnd());
  });

  it('plots coverage against runs, above the smallest suite', async () => {
    await click('nav >> text=Coverage against runs');
    await page.waitForFunction(() => {
      const canvas = document.querySelector('canvas');
      const pixels = new Uint32Array(
        canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer,
      );
      return pixels.includes(0xffeb6f1f); // The line of functional coverage.
    });
    assert.match(await text('.u-legend'), /functional82\.1%/);
    assert.ok((await texts('.table tbody a')).includes(`alu/doubles seed ${named('doubles')[0].seed}`));
  });

  it('has the compliance table, the waivers, the gains and the nyc figure', async () => {
    await click('nav >> text=PCI compliance');
    assert.deepEqual(await column(2), ['1.2#2', '1.2#1', 'CO4']);
    await click('nav >> text=Waivers');
    assert.deepEqual(await column(1), ['stale', 'applied']);
    await click('nav >> text=Baseline');
    assert.ok((await column(3)).includes('steps.op.add'));
    await click('nav >> text=TypeScript');
    assert.match(await text('tbody'), /tb\/alu\/bench.ts75.0%/);
  });

  it('sorts and filters a table, and keeps the filter in a link that can be opened anew', async () => {
    await open('view=runs');
    const cycles = runs
      .map((run) => run.cycles)
      .sort((a, b) => a - b)
      .map(String);
    await page.click('th >> text=Cycles');
    assert.deepEqual(await column(4), cycles);
    await page.click('th >> text=Cycles');
    assert.deepEqual(await column(4), cycles.toReversed());
    await page.fill('main input', 'PASSED sums');
    await page.reload();
    await page.waitForSelector('h1');
    assert.deepEqual(await column(2), ['alu/sums', 'alu/sums']);
  });

  it('is used from the keyboard: search, rows, holes, views and back', async () => {
    await open('view=overview');
    await page.keyboard.press('/');
    await page.keyboard.type('hole line default');
    await page.keyboard.press('Enter');
    await page.keyboard.press('j');
    await press('Enter');
    assert.match(await text('tr:focus'), /default: total_o/);
    await page.keyboard.press('k');
    assert.match(await text('tr:focus'), /tied, cleared_q/);
    await press(']');
    assert.equal(await text('h1'), 'Coverage against runs');
    await follow(() => page.goBack());
    assert.equal(await text('h1'), 'tb/alu/alu.sv');
  });

  it("follows the system's light or dark, until told otherwise", async () => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const reloaded = () =>
      page
        .reload()
        .then(() => page.waitForSelector('h1'))
        .then(background);
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    assert.notEqual(await reloaded(), light);
    await page.keyboard.press('t');
    assert.equal(await reloaded(), light);
  });

  it('keeps names, messages and source as text in every view, and has no dead link', async () => {
    await open(`view=search&q=${encodeURIComponent(MARKUP)}`);
    const visit = await page.evaluate(async (markup) => {
      const [seen, showing, broken] = [new Set([location.hash]), new Set(), []];
      for (const hash of seen) {
        if (hash !== location.hash)
          await new Promise(
            (drawn) => (addEventListener('hashchange', drawn, { once: true }), (location.hash = hash)),
          );
        const { textContent } = document.querySelector('main');
        if (textContent.includes(markup)) showing.add(new URLSearchParams(hash.slice(1)).get('view'));
        if (document.querySelector('img') || /Not in this report|undefined|NaN|\[object/.test(textContent))
          broken.push(hash);
        for (const link of document.querySelectorAll('a[href^="#"]'))
          if (!/&at=\d/.test(link.hash)) seen.add(link.hash);
      }
      return { showing: [...showing].sort().join(' '), broken, injected: 'injected' in window };
    }, MARKUP);
    assert.deepEqual(visit, {
      showing: 'baseline compliance failure failures group holes overview run runs search source',
      broken: [],
      injected: false,
    });
    await open('view=group&bench=alu&name=gone');
    assert.equal(await text('h1'), 'Not in this report');
  });
});
