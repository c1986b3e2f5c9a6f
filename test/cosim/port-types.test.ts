import assert from 'node:assert/strict';
import { join } from 'node:path';
import ts from 'typescript';
import { portTypesSource } from '../../src/cosim/build/port-types';
import { probe, root } from '../support/simulate';
import { writeFiles } from '../support/system';

const LINES = {
  'dut.d_i.value = dut.q_o.value + 1;': undefined,
  'dut.wide_i.value = dut.wide_o.value + 1n;': undefined,
  "sim.clock(dut.clk_i, '10ns');": undefined,
  'dut.dd_i.value = 1;': /Property 'dd_i' does not exist/,
  'dut.q_o.value = 1;': /read-only property/,
  "sim.clock(dut.half_clk_o, '10ns');": /not assignable to parameter of type 'Input/,
  'sim.feed({ clock: dut.clk_i, drive: { q: dut.q_o } });': /'writable' is missing/,
  'dut.d_i.value = dut.wide_o.value;': /'bigint' is not assignable/,
  'sim.tap({ clock: dut.clk_i, signals: { q: dut.q_o } }, (row) => row.d);': /Property 'd' does not exist/,
  "void sim.timer('10 seconds');": /not assignable to parameter/,
};

describe('the generated port types', () => {
  it('let right code compile, and no misspelt signal or write to an output', async () => {
    const directory = join(root, 'build/test/port-types');
    const head =
      "import type { Dut, Simulation } from 'tsuvm'; declare const dut: Dut<'probe'>, sim: Simulation;";
    writeFiles(directory, {
      'ports.d.ts': portTypesSource('probe', (await probe.build()).ports),
      'use.ts': [head, ...Object.keys(LINES)].join('\n'),
    });
    const options = {
      strict: true,
      module: ts.ModuleKind.Node16,
      target: ts.ScriptTarget.ES2023,
      customConditions: ['tsuvm-source'],
      types: [],
    };
    const program = ts.createProgram([join(directory, 'ports.d.ts'), join(directory, 'use.ts')], options);
    const file = program.getSourceFile(join(directory, 'use.ts'));
    const errors = new Map(
      program
        .getSemanticDiagnostics(file)
        .map(({ start, messageText }) => [
          file.getLineAndCharacterOfPosition(start).line,
          ts.flattenDiagnosticMessageText(messageText, ' '),
        ]),
    );
    assert.equal(errors.get(0), undefined);
    Object.values(LINES).forEach((expected, index) =>
      assert.match(errors.get(index + 1) ?? '', expected ?? /^$/),
    );
  });
});
