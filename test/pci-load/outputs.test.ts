import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findProgram } from '../../src/cosim/build/tools';
import { writeOutputs } from '../../src/pci-load/outputs';
import { sweep } from '../../src/pci-load/sweep';
import { summary } from '../../src/pci-load/text';
import { scratchDirectory } from '../support/system';
import { FIXTURE, scenarioOf } from './scenarios';

const MARKUP = '=</script><img src=x>, "a"';

describe("a sweep's outputs", () => {
  const masters = [
    { name: MARKUP, period: 100 },
    { name: 'late', start: 5000 },
  ];
  const scenario = scenarioOf(masters, { title: MARKUP, loads: [0.5, 1], slot: 500, seeds: 2 });
  const folder = scratchDirectory();
  const lines = (name) => readFileSync(join(folder, name), 'utf8').trimEnd().split('\n');
  before(() => writeOutputs(folder, scenario, sweep(scenario)));

  it('have the figures as CSV, in which a name is never a formula', () => {
    const name = `"'=</script><img src=x>, ""a"""`;
    assert.deepEqual(lines('throughput.csv'), [
      'load,generated_bytes,transmitted_bytes,least_transmitted,most_transmitted,utilisation,overruns,seeds_with_overruns',
      '0.5,2000,2000,2000,2000,0.5,0,0',
      '1,4000,2000,2000,2000,0.5,5,2',
    ]);
    assert.deepEqual(lines('masters.csv').slice(0, 3), [
      'load,master,generated_bytes,transmitted_bytes,overruns,mean_burst,longest_latency',
      `0.5,${name},2000,2000,0,100,102`,
      '0.5,late,0,0,0,,',
    ]);
    assert.deepEqual(lines('utilisation.csv').slice(0, 3), [
      'load,clock,utilisation',
      '0.5,500,0.596',
      '0.5,1000,0.404',
    ]);
    assert.deepEqual(lines('transfer-times.csv'), [
      'load,master,transfer_time,buffers',
      `0.5,${name},1,10`,
      `1,${name},1,10`,
    ]);
  });

  it('say who loses data first, or that nobody does', () => {
    const text = summary(scenario, sweep(scenario));
    assert.match(text, /^ +1 +4,000 +2,000 +50\.0% +5\.0 +2 of 2$/m);
    assert.match(text, /^ +0\.5 +100\.0 +-$/m);
    assert.ok(text.endsWith(`Overruns begin at load 1, for ${MARKUP}.`));
    const light = { ...scenario, loads: [0.5] };
    assert.match(summary(light, sweep(light)), /No overruns at any load\.$/);
  });

  it('are plotted in Chromium with no network, and names stay text', async () => {
    const executablePath = process.env.CHROMIUM ?? findProgram('chromium') ?? findProgram('google-chrome');
    const browser = await chromium.launch({ executablePath, timeout: 0 });
    try {
      const page = await browser.newPage({ offline: true });
      page.setDefaultTimeout(120_000);
      const complaints = [];
      page.on('pageerror', (error) => complaints.push(error.message));
      page.on('console', (message) => complaints.push(message.text()));
      await page.goto(pathToFileURL(join(folder, 'plots.html')).href);
      assert.equal(await page.textContent('h1'), MARKUP);
      const titles = ['Throughput against load', 'Utilisation over time', MARKUP, 'late'];
      assert.deepEqual(await page.locator('.u-title').allTextContents(), titles);
      assert.equal(await page.locator('img').count(), 0);

      const area = page.locator('.u-over').first();
      await area.hover();
      await area.hover({ position: { x: (await area.boundingBox()).width - 5, y: 50 } });
      const legend = page.locator('.u-legend').first();
      await legend.getByText('132', { exact: true }).waitFor();
      assert.deepEqual(await legend.locator('.u-value').allTextContents(), ['1', '132', '66']);
      assert.deepEqual(complaints, []);
    } finally {
      await browser.close();
    }
  });
});

describe('tsuvm pci-load', () => {
  it('works in a bare folder with no tools, and warns of a bus that is not PCI', () => {
    const cwd = scratchDirectory({ 'bus.yaml': readFileSync(FIXTURE, 'utf8').replace('mhz: 66', 'mhz: 50') });
    const command = ['-C', 'tsuvm-source', join(__dirname, '../../bin/tsuvm.js'), 'pci-load', 'bus.yaml'];
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...command, '--seed', '3', '--seeds', '4', '--trace'],
      {
        cwd,
        env: { ...process.env, PATH: '' },
        encoding: 'utf8',
      },
    );
    assert.equal(stderr, 'tsuvm: warning: bus.yaml: mhz: PCI runs at 33 or 66 MHz, not 50\n');
    assert.equal(status, 0);
    assert.match(stdout, /^load 0.25, seed 3\n[^]* 10 {2}camera: new buffer[^]*^load 1, seed 3$/m);
    assert.match(stdout, /mean of seeds 3 to 6/);
    assert.equal(readdirSync(join(cwd, 'build/pci-load/bus')).length, 5);
  });
});
