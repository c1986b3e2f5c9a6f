import assert from 'node:assert/strict';
import { join } from 'node:path';
import { PciBit, PciRegister } from 'tsuvm/pci';
import { runChecklist } from '../../src/vip/pci/compliance/engine';
import { TARGET_SCENARIOS } from '../../src/vip/pci/compliance/target-scenarios';
import { CONFIG_BASE } from '../../src/vip/pci/config-space';
import agents from '../../tb/pci-agents/compliance';

const root = join(__dirname, '../..');
const run = (device, only) =>
  runChecklist([device], { root, directory: join(root, 'tb/pci-agents') }, { seed: 1, only });

/** The agents with something wrong: `spoil` gets the target after each reset, and `controls` replace theirs. */
function faulty({ spoil, configured, controls, features }) {
  return {
    ...agents,
    features: { target: { ...agents.features.target, ...features } },
    attach(test, bus) {
      const sound = agents.attach(test, bus);
      const target = test.children.find(({ name }) => name === 'target');
      const reset = async () => {
        await sound.reset();
        spoil?.(target);
      };
      return { ...sound, reset, setUp: async () => configured?.(target), ...controls };
    },
  };
}

const writable = (target, offset, bits) => target.type1.write(CONFIG_BASE + 256 + offset, [bits]);
const withoutCommandBit = (bit) => ({
  spoil: (target) => writable(target, PciRegister.commandStatus, 0x35f & ~bit),
});
const poked = (offset, value) => ({ spoil: (target) => target.pokeConfig(offset, value) });
const alwaysPlanned = (plan) => ({ configured: (target) => target.supply(() => plan) });

describe('PCI compliance: targets', function () {
  this.timeout(300_000);

  it('has the 66 target items and 21 rules, and the agents pass all but the vendor ID', async () => {
    const results = await run(
      agents,
      TARGET_SCENARIOS.map(({ id }) => id),
    );
    assert.equal(results.length, 87);
    const rest = results.filter(({ status }) => status !== 'passed');
    assert.deepEqual(
      rest.map(({ id, status }) => `${id} ${status}`),
      ['CO6 not-applicable'],
    );
  });

  it('gives a reason for each feature that a target lacks', async () => {
    const results = await run({ ...agents, features: { target: {} } }, [
      '2.1',
      '2.7',
      '2.12',
      '2.14#17',
      'BA1',
    ]);
    for (const { status, reason } of results) {
      assert.equal(status, 'not-applicable');
      assert.match(reason, /the target declares no /);
    }
  });

  for (const [id, fault, message] of [
    ['2.1#1', { controls: { interrupt: () => undefined } }, /INTA# is not asserted/],
    ['2.2#2', withoutCommandBit(PciBit.specialCycles), /the message differs/],
    ['2.3#1', withoutCommandBit(PciBit.serrEnable), /gave no SERR#/],
    [
      '2.5#3',
      { configured: (t) => (t.pokeConfig(0x10, 0x8000_0004), t.pokeConfig(0x14, 1)) },
      /the device claimed/,
    ],
    ['2.9#1', { configured: (target) => target.memory.forbid(0x8000_0000, 4) }, /target-abort/],
    ['2.10#2', withoutCommandBit(PciBit.parityResponse), /gave no PERR#/],
    ['2.11#1', alwaysPlanned({ termination: 'disconnect-with-data' }), /did not see a back-to-back write/],
    ['2.14#3', { controls: { provoke: () => undefined } }, /did not see the answer "late"/],
    ['2.14#19', { controls: { provoke: undefined } }, /promise the control provoke/],
    [
      '2.14#20',
      { configured: (t) => t.pokeConfig(PciRegister.commandStatus, PciBit.signalledTargetAbort | 0x147) },
      /signalledTargetAbort is set/,
    ],
    [
      'CO4',
      { spoil: (target) => writable(target, PciRegister.classRevision, 0xff) },
      /the word at 0x00000008/,
    ],
    ['CO5', poked(0x38, 1), /the reserved part/],
    ['CO6', { features: { allocatedVendorId: 0x4321 } }, /the vendor ID differs/],
    ['CO7', poked(PciRegister.timing, 0x5_0000), /the header type is 5/],
    ['CO9', alwaysPlanned({ decode: 'slow' }), /Status says medium, and DEVSEL# was slow/],
    ['CO10', poked(PciRegister.classRevision, 0x4000_0000), /the base class/],
    ['CO12', { features: { functions: undefined } }, /the multi-function bit/],
    ['CO13', { features: { functions: [1] } }, /the device claimed/],
    ['DC1', { configured: (target) => writable(target, PciRegister.commandStatus, 0) }, /the device claimed/],
    ['DC2', poked(PciRegister.commandStatus, PciBit.memory), /the enables in Command/],
    ['BA2', { spoil: (target) => writable(target, 0x14, 0xffff_fe00) }, /asks for 512 bytes/],
    [
      'BA5',
      { configured: (target) => writable(target, 0x14, 0x00ff_ff00) },
      /the device claimed the io-read/,
    ],
    ['BA6', { spoil: (target) => writable(target, PciRegister.rom, 0xfe00_0001) }, /asks for 33554432 bytes/],
  ]) {
    it(`fails ${id} on a device that gets it wrong`, async () => {
      const [{ status, reason }] = await run(faulty(fault), [id]);
      assert.equal(status, 'failed');
      assert.match(reason, message);
    });
  }
});
