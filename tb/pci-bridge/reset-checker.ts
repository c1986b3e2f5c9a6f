import { Component, type Dut } from 'tsuvm';

/** A reset ends this many clocks after its cause. */
export const RELEASE_CLOCKS = 2;
/** PCI allows no transaction this soon after RST#. */
const QUIET_CLOCKS = 5;

/** Holds the bridge's pads to the clock around every reset, where the PCI rules do not yet apply. */
export class ResetChecker extends Component<{ dut: Dut<'pci_bridge_harness'>; isHost: boolean }> {
  override async run(): Promise<void> {
    await this.sim.all(
      () => this.checkPads(),
      () => this.checkRelease(),
    );
  }

  private async checkPads(): Promise<never> {
    const { dut, isHost } = this.config;
    // A HOST's RST# shows its own reset. A GUEST's is the cause of it.
    const firstLiveClock = 1 + (isHost ? 0 : RELEASE_CLOCKS);
    for (;;) {
      await dut.pci_rst_no.until(0);
      for (let clocks = 0; clocks < QUIET_CLOCKS;) {
        await dut.pci_clk_i.rising();
        clocks = dut.pci_rst_no.value ? clocks + 1 : 0;
        const drives = (pads: string) => (): string =>
          `the bridge drives ${pads} ${clocks === 0 ? 'during' : `on clock ${clocks} after`} RST#`;
        this.expectTrue(!dut.drives_control_o.value, drives('a control signal'));
        if (clocks <= firstLiveClock) this.expectTrue(!dut.drives_data_o.value, drives('AD, C/BE# or PAR'));
        if (clocks < firstLiveClock) this.expectTrue(!dut.drives_req_o.value, drives('REQ#'));
      }
    }
  }

  private async checkRelease(): Promise<never> {
    const { dut, isHost } = this.config;
    const [clock, released] = isHost
      ? [dut.pci_clk_i, dut.pci_rst_no.is(1)]
      : [dut.wb_clk_i, dut.wb_rst_o.is(0)];
    for (;;) {
      await dut.reset_i.until(1);
      await dut.reset_i.until(0);
      for (let clocks = 0; clocks <= RELEASE_CLOCKS; clocks++) {
        await clock.rising();
        const ended = released.signal.value === released.value;
        this.expectTrue(
          ended === (clocks === RELEASE_CLOCKS),
          () => `the opposite bus's reset has ${ended ? '' : 'not '}ended ${clocks} clocks after its cause`,
        );
      }
    }
  }
}
