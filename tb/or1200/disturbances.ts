import { Component, type Dut, propertyChecker } from 'tsuvm';
import { SPR, SR } from 'tsuvm/or1k';
import { debugActions } from '../../coverage/or1200/system';
import { DEBUGGER_REGISTER } from '../../sequences/or1200/random/layout';

interface Config {
  dut: Dut<'or1200_harness'>;
  /** The mean number of clocks between two disturbances. */
  interval: number;
}

/** Pulses of any length on any interrupt lines. The two that cannot be masked come often enough to end a sleep. */
export class InterruptSource extends Component<Config> {
  override run(): void {
    const { dut, interval } = this.config;
    const { random } = this;
    const feed = this.sim.feed({ clock: dut.clk_i, drive: { lines: dut.irq_i }, window: 128 });
    feed.supply(() => {
      const lines = random.weighted([
        [3, 1 << random.int(0, 1)],
        [6, 1 << random.int(0, 31)],
        [1, random.word()],
      ]);
      feed.push({ lines: 0 }, { idle: random.int(0, 2 * interval) });
      feed.push({ lines: lines >>> 0 }, { idle: random.int(0, random.pick([0, 5, 60])) });
    });
  }
}

const [SINGLE_STEP, BRANCH_TRACE, TRAP_STOP] = [1 << 22, 1 << 23, 1 << 13];
/** Enough for a full store buffer and two refills on the slowest bus. */
const HALT_CLOCKS = 500;
const READABLE = Object.values(SPR);

/**
 * Stalls the core, reads its registers, sets breaks and steps, and resumes it. The lock-step checks every value
 * read. With `writes` it also changes what a random program does not rely on.
 */
export class Debugger extends Component<Config & { writes: boolean }> {
  private readonly dut = this.config.dut;
  private readonly coverage = this.cover(debugActions);
  private readonly port = this.sim.feed({
    clock: this.dut.clk_i,
    valid: this.dut.dbg_stb_i,
    ready: this.dut.dbg_ack_o,
    drive: { write: this.dut.dbg_we_i, address: this.dut.dbg_adr_i, data: this.dut.dbg_dat_i },
    capture: { data: this.dut.dbg_dat_o },
  });

  override connect(): void {
    const { dut } = this;
    const checker = propertyChecker(this, 'rules', {
      clock: dut.clk_i,
      signals: {
        running: dut.rst_ni,
        stall: dut.dbg_stall_i,
        powerStall: dut.pm_cpustall_i,
        request: dut.dbg_stb_i,
        ack: dut.dbg_ack_o,
        stopped: dut.dbg_bp_o,
        halted: dut.halted_o,
        retires: dut.retire_valid_o,
      },
      disable: (now) => !now.running,
    });
    checker
      .assertProperty('stall_halts')
      .when((now) => now.stall && now.retires)
      .within(HALT_CLOCKS, (now) => now.halted || !now.stall);
    checker
      .assertProperty('power_stall_halts')
      .when((now) => now.powerStall && now.retires)
      .within(HALT_CLOCKS, (now) => now.halted || !now.powerStall);
    checker.assertProperty('break_halts').when(checker.rose('stopped')).within([0, HALT_CLOCKS], 'halted');
    checker.assertProperty('halted_retires_nothing').when('halted').next(checker.low('retires'));
    checker
      .assertProperty('stall_holds')
      .when((now, past) => now.halted && now.stall && past.stall)
      .next('halted');
    checker
      .assertProperty('ack_only_halted')
      .when('ack')
      .holds((now) => now.halted && now.request);
    checker.assertProperty('one_ack').when('ack').next(checker.low('ack'));
  }

  override async run(): Promise<void> {
    const { clk_i: clock, dbg_bp_o: stopped } = this.dut;
    for (;;) {
      const pause = clock.cycles(this.random.int(1, 2 * this.config.interval));
      const { index } = await this.sim.first(clock.rising(stopped), pause);
      const action =
        index === 0 ? 'resume' : this.random.pick(['stall', 'stall', 'powerStall', 'peek', 'arm'] as const);
      await this[action]();
      this.coverage.sample(action);
    }
  }

  private async stall(): Promise<void> {
    const { clk_i: clock, dbg_stall_i: stall } = this.dut;
    stall.value = 1;
    if (this.random.chance(0.5)) await clock.cycles(this.random.int(1, 12));
    else {
      // The first access waits until the core has halted.
      const next = await this.read(SPR.NPC);

      if (this.config.writes) {
        this.write(SPR.NPC, next);
        this.write(SPR.SR, (await this.read(SPR.SR)) ^ SR.CY);
      }
      await this.peek();
    }
    stall.value = 0;
  }

  private async powerStall(): Promise<void> {
    this.dut.pm_cpustall_i.value = 1;
    await this.dut.clk_i.cycles(this.random.int(1, this.random.chance(0.03) ? 2 * HALT_CLOCKS : 40));
    this.dut.pm_cpustall_i.value = 0;
  }

  private async peek(): Promise<void> {
    const { random } = this;
    if (this.config.writes) this.write(random.pick([SPR.GPR + DEBUGGER_REGISTER, SPR.PICMR]), random.word());
    const row = random.pick([SPR.GPR, SPR.GPR, SPR.DTLBMR, SPR.DTLBTR, SPR.ITLBMR, SPR.ITLBTR]);
    this.port.push({ write: 0, address: row + random.int(0, 31), data: random.word() });
    await this.read(random.pick(READABLE));
  }

  private async arm(): Promise<void> {
    const mode = this.random.pick([0, 0, SINGLE_STEP, BRANCH_TRACE]);
    this.write(SPR.DMR1, mode);
    this.write(SPR.DSR, mode === 0 ? this.random.word() : TRAP_STOP);
    await this.port.drained();
  }

  private async resume(): Promise<void> {
    for (const address of [SPR.DRR, SPR.NPC, SPR.PPC]) this.port.push({ write: 0, address, data: 0 });
    if (this.random.chance(0.3)) this.write(SPR.DSR, 0);
    this.write(SPR.DRR, 0);
    await this.port.drained();
  }

  private async read(address: number): Promise<number> {
    return (await this.port.transfer({ write: 0, address, data: 0 })).values.data;
  }

  private write(address: number, data: number): void {
    this.port.push({ write: 1, address, data: data >>> 0 }, { idle: this.random.int(0, 2) });
  }
}
