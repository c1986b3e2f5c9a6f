import { Component, hex } from 'tsuvm';
import { EXCEPTION, INFO, type Or1kLockStep, type Retirement, SR } from 'tsuvm/or1k';

const { EXCEPTION_SHIFT, DELAY_SLOT } = INFO;
const { TEE: TICK_ENABLED } = SR;

/** By opcode: l.j, l.bnf, l.bf, l.nop and l.jr, which change nothing but the program counter. */
const INERT = Uint8Array.from({ length: 64 }, (_, opcode) => Number([0, 3, 4, 5, 0x11].includes(opcode)));

/** Ordinary code never has this many inert rows in a row, so it does not pay for the search. */
const SUSPICIOUS = 64;

/**
 * Stops a program that provably never ends: it is back at the same place in the same mode, has changed
 * nothing since, and has the tick off. An exception into empty memory ends like that, as does `for (;;);`.
 */
export class SpinDetector extends Component<{ lockStep: Or1kLockStep }> {
  private inertRows = 0;
  private cause = '';
  private readonly visited = new Set<string>();

  override connect(): void {
    this.config.lockStep.checked.connect(({ row }) => this.observe(row));
  }

  private observe(row: Retirement): void {
    const exception = (row.info >> EXCEPTION_SHIFT) & 15;
    if ((exception === 0 && !INERT[row.insn >>> 26]) || row.sr & TICK_ENABLED) {
      if (this.inertRows > SUSPICIOUS) this.visited.clear();
      this.inertRows = 0;
      this.cause = '';
      return;
    }
    if (exception !== 0 && this.cause === '') this.cause = `, after ${describeException(exception, row)}`;
    if (++this.inertRows <= SUSPICIOUS || row.info & DELAY_SLOT) return;
    const state = `${row.pc} ${row.sr}`;
    if (this.visited.has(state))
      this.config.lockStep.complain(
        'spin',
        `the program loops for ever at ${hex(row.pc >>> 0)}${this.cause}`,
      );
    this.visited.add(state);
  }
}

function describeException(exception: number, { pc }: Retirement): string {
  const [name] = Object.entries(EXCEPTION).find(([, number]) => number === exception)!;
  return `exception 0x${exception.toString(16)}00 (${name}) at ${hex(pc >>> 0)}`;
}
