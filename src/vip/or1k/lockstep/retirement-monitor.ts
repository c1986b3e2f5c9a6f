import { InputError } from '../../../cosim/errors';
import type { Signal } from '../../../cosim/signal';
import { type DigestWriter, Monitor } from '../../../uvm/monitor';
import type { Retirement } from '../model/retirement';
import { describeRow } from './describe';

/** The eight signals that a core drives from its commit point. */
export type RetirementPort = Readonly<Record<keyof Retirement | 'valid', Signal>>;

/** Finds `<prefix>_valid`, `<prefix>_pc` and so on among a design's ports, with or without `_o`. */
export function retirementPort(dut: object, prefix = 'retire'): RetirementPort {
  const ports = new Map(Object.entries(dut) as [string, Signal][]);
  const need = (name: string): Signal => {
    const port = ports.get(`${prefix}_${name}_o`) ?? ports.get(`${prefix}_${name}`);
    if (port === undefined) throw new InputError(`the design has no retirement port ${prefix}_${name}`);
    return port;
  };
  const [valid, pc, insn, info, result, sr, addr, data] = 'valid pc insn info result sr addr data'
    .split(' ')
    .map(need);
  return { valid, pc, insn, info, result, sr, addr, data };
}

/** A row as it was seen, in signed 32-bit integers like the model's. */
export class RetiredRow implements Retirement {
  pc = 0;
  insn = 0;
  info = 0;
  result = 0;
  sr = 0;
  addr = 0;
  data = 0;
  /** The number of the clock edge that sampled it. It took effect at the edge before. */
  cycle = 0;
}

/** More than the transaction log keeps. */
const ROWS_IN_USE = 64;

/** Publishes each row of a retirement port. Row objects are used again, so copy what you keep. */
export class RetirementMonitor extends Monitor<
  Readonly<RetiredRow>,
  { clock: Signal; port: RetirementPort; nameOf?: (address: number) => string | undefined }
> {
  private readonly rows = Array.from({ length: ROWS_IN_USE }, () => new RetiredRow());
  private next = 0;

  override connect(): void {
    const { valid, ...signals } = this.config.port;
    this.sim.tap({ clock: this.config.clock, when: valid, signals }, (seen, _time, cycle) => {
      const row = this.rows[this.next];
      this.next = (this.next + 1) % ROWS_IN_USE;
      row.pc = seen.pc | 0;
      row.insn = seen.insn | 0;
      row.info = seen.info | 0;
      row.result = seen.result | 0;
      row.sr = seen.sr | 0;
      row.addr = seen.addr | 0;
      row.data = seen.data | 0;
      row.cycle = cycle;
      this.publish(row);
    });
  }

  override describe(row: Readonly<RetiredRow>): string {
    return describeRow(row, this.config.nameOf);
  }

  protected override digest(row: Readonly<RetiredRow>, digest: DigestWriter): void {
    digest.word(row.pc);
    digest.word(row.insn);
    digest.word(row.info);
    digest.word(row.result);
    digest.word(row.sr);
    digest.word(row.addr);
    digest.word(row.data);
  }
}
