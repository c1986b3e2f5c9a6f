// test/package/install.test.ts also runs and type-checks what init writes for these designs.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { check, resolveConfig } from 'prettier';
import { initialise } from '../../src/init/init';
import { ScratchProject } from '../support/project';
import { writeFiles } from '../support/system';

const scratch = () => new ScratchProject(join(__dirname, 'fixtures'));

describe('tsuvm init', () => {
  it('says what it found, and writes a bench whose stalls catch a word that is dropped', () => {
    const project = scratch();
    renameSync(project.path('crossing.f'), project.path('all files.txt'));
    writeFiles(project.root, { makefile: 'mine:\n' });
    const { status, output } = project.tsuvm(
      'init',
      '--top',
      'crossing',
      '-f',
      'all files.txt',
      '-D',
      'DROPS',
    );
    assert.equal(status, 0, output);
    for (const line of [
      /^clock +s_aclk, 14ns$/m,
      /^reset +m_aresetn, active low$/m,
      /^stream +env\.sAxis, a StreamSource on s_aclk: s_axis_tvalid s_axis_tready s_axis_tdata s_axis_tuser$/m,
      /^held +enable=1$/m,
      /^kept +your makefile/m,
    ])
      assert.match(output, line);
    assert.deepEqual([project.read('makefile'), existsSync(project.path('Makefile'))], ['mine:\n', false]);
    assert.match(project.read('build/types/crossing.d.ts'), /s_axis_tdata.*Input<bigint>/);

    const regression = project.tsuvm('regress', '--test', '*', '--jobs', '1');
    assert.match(regression.output, /FAIL +crossing\/stalls[^]*stream rule valid-held[^]*1 passed, 1 failed/);
  });

  it('puts a harness around a Wishbone master, in formatted code', async () => {
    const project = scratch();
    const { output } = project.tsuvm(
      'init',
      '--top',
      'copier',
      'rtl/copier.v',
      '-G',
      'WORDS=8',
      '--name',
      '2.b',
    );
    assert.match(
      output,
      /env\.s, a WishboneMaster on phi.*byte addresses\n.*env\.mWb, a WishboneResponder on phi.*word/,
    );
    assert.match(project.read('tb/2.b/_2_b_harness.sv'), /copier #\(\.WORDS\(8\)\)/);
    for (const file of ['tb/2.b/bench.ts', 'tb/2.b/env.ts', 'tsconfig.json'])
      assert.ok(
        await check(project.read(file), { ...(await resolveConfig(__filename)), filepath: file }),
        file,
      );
  });

  it('reaches streams inside interface ports, and asks for a modport that is missing', async () => {
    const project = scratch();
    const design = {
      top: 'awkward',
      sources: [join(__dirname, '../designs/fixtures/project/tb/awkward/awkward.sv')],
    };
    const init = (interfaces) =>
      initialise({ root: project.root, name: 'a', design: { ...design, interfaces }, lists: [] });
    await assert.rejects(init(), /port taps[^]*--modport <port>=<modport>/);
    await init({ taps: { modport: 'source' } });
    assert.match(project.read('tb/a/bench.ts'), /taps: \{ modport: 'source' \}/);
    assert.match(
      project.read('tb/a/env.ts'),
      /StreamSink<Taps1Beat>.*\s+clock: this\.dut\.taps\[1\]\.clk,\s+valid: this\.dut\.taps\[1\]\.valid/,
    );
  });

  it('writes nothing if it would overwrite, or cannot read the design', async () => {
    const { root } = scratch();
    const init = (top, source) =>
      initialise({ root, name: top, design: { top, sources: [source] }, lists: [] });
    await assert.rejects(init('adder', 'rtl/ader.sv'), /there is no rtl\/ader\.sv/);
    await assert.rejects(init('ader', 'rtl/adder.sv'), /ader/);
    assert.deepEqual(readdirSync(root).sort(), ['build', 'crossing.f', 'rtl']);
    writeFiles(root, { 'tb/adder/env.ts': 'mine' });
    await assert.rejects(init('adder', 'rtl/adder.sv'), /tb\/adder\/env\.ts is there already/);
    assert.deepEqual(readdirSync(join(root, 'tb/adder')), ['env.ts']);
  });

  for (const [args, message] of [
    [[], /name the design's files/],
    [['rtl/adder.sv', '--name', '../x'], /a bench's name has only letters/],
    [['rtl/adder.sv', '-G', 'WIDTH'], /Expected NAME=VALUE/],
  ]) {
    it(`refuses --top adder ${args.join(' ')}`, () => {
      const { status, output } = scratch().tsuvm('init', '--top', 'adder', ...args);
      assert.match(output, message);
      assert.equal(status, 2);
    });
  }
});
