import { type Component, type Dut, propertyChecker } from 'tsuvm';
import { PCI_PERIOD } from '../../sequences/pci-bridge/conditions';
import type { BridgeParameters } from '../../sequences/pci-bridge/parameters';

const CTI_INCREMENTING = 0b010;

/** The clock-by-clock promises of docs/pci-bridge.md, which the untimed scoreboard cannot see. */
export function addProperties(
  parent: Component<unknown>,
  dut: Dut<'pci_bridge_harness'>,
  { HOST, HOT_SWAP }: BridgeParameters,
): void {
  const master = propertyChecker(parent, 'masterPort', {
    clock: dut.wb_clk_i,
    signals: {
      reset: dut.wbm_rst_o,
      cyc: dut.wbm_cyc_o,
      stb: dut.wbm_stb_o,
      cti: dut.wbm_cti_o,
      cab: dut.wbm_cab_o,
      ack: dut.wbm_ack_o,
      rty: dut.wbm_rty_o,
      err: dut.wbm_err_o,
    },
    disable: 'reset',
  });
  master
    .assertProperty('cycleEnds')
    .when(({ ack, rty, err, cti }) => rty || err || (ack && cti !== CTI_INCREMENTING))
    .next(master.low('cyc'));
  master
    .assertProperty('burstHasNoGaps')
    .when(({ ack, cti }) => ack && cti === CTI_INCREMENTING)
    .next(({ stb, cab }) => stb && cab);
  master
    .assertProperty('cabMarksBursts')
    .when(master.rose('cyc'))
    .holds(({ cab, cti }) => cab === +(cti === CTI_INCREMENTING));

  // Only the clocks in and around a reset matter here, and those with a pin that this build must not use.
  const resets = propertyChecker(parent, 'resets', {
    clock: dut.pci_clk_i,
    when: [dut.reset_i, ...(HOST ? [] : [dut.wb_int_o])],
    signals: {
      pciReset: dut.pci_rst_no,
      wishboneReset: dut.wb_rst_o,
      led: dut.led_o,
      interrupt: dut.wb_int_o,
      enumerate: dut.enum_o,
    },
    // Flip-flops start at random, and a reset that is there from the start has no edge: it needs a clock.
    disable: () => parent.sim.now <= 2 * PCI_PERIOD,
  });
  resets.assertProperty('bothBusesReset').holds(({ pciReset, wishboneReset }) => !pciReset && wishboneReset);
  resets.assertProperty('ledLit').holds(({ led }) => led === HOT_SWAP);
  resets.assertProperty('nothingSignalled').holds(({ interrupt, enumerate }) => !interrupt && !enumerate);
}
