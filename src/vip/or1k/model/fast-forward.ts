import { SR } from './architecture';
import { holds as comparisonHolds } from './arithmetic';
import type { CpuState } from './cpu-state';
import { NO_RIGHT as noRight, physicalAddress as translate } from './memory-access';

const { F, CY, OV, IME, DME } = SR;
// Under a loader an import is a getter, and these are in the innermost loop.
const [holds, physicalAddress, NO_RIGHT] = [comparisonHolds, translate, noRight];
const NOP = 0x1500_0000;

/**
 * Executes up to `limit` of the instructions that compiled code mostly consists of, with no row and with the
 * state in local variables, and returns how many. It stops before any other instruction, and before one that
 * may raise an exception or leave the first `words` of RAM. `Iss.step` is the definition; a test holds this
 * to it.
 */
export function fastForward(state: CpuState, ram: Int32Array, words: number, limit: number): number {
  const { gpr } = state;
  let { pc, nextPc, previousPc, sr, inDelaySlot } = state;
  let page = 1;
  let pageOffset = 0;
  let count = 0;
  running: for (; count < limit; count++) {
    if ((sr & IME) !== 0 && (pc & -8192) !== page) {
      const address = physicalAddress(state.itlb.lookUp(pc), pc, sr, 'fetch');
      if (address === NO_RIGHT) break;
      page = pc & -8192;
      pageOffset = (address - pc) | 0;
    }
    const fetchIndex = (pc + pageOffset) >>> 2;
    if (fetchIndex >= words) break;
    const insn = ram[fetchIndex];
    const opcode = insn >>> 26;
    const d = (insn >> 21) & 31;
    const a = gpr[(insn >> 16) & 31];
    const b = gpr[(insn >> 11) & 31];
    const immediate = (insn << 16) >> 16;
    let afterNext = (nextPc + 4) | 0;
    let jumps = false;

    switch (opcode === 0x38 ? 0x40 + (insn & 0x30f) : opcode) {
      case 0x00: // l.j, l.jal, l.bnf, l.bf
      case 0x01:
      case 0x03:
      case 0x04:
        if (inDelaySlot) break running;
        if (opcode < 2 || ((sr & F) !== 0) === (opcode === 4)) afterNext = (pc + ((insn << 6) >> 4)) | 0;
        if (opcode === 1) gpr[9] = pc + 8;
        jumps = true;
        break;
      case 0x11: // l.jr
        if (inDelaySlot || (b & 3) !== 0) break running;
        afterNext = b;
        jumps = true;
        break;
      case 0x05:
        if (insn !== NOP) break running;
        break;
      case 0x06: // l.movhi
        if ((insn & 0x1_0000) !== 0) break running;
        gpr[d] = insn << 16;
        break;
      case 0x21: // l.lwz to l.lhs, then l.sw, l.sb and l.sh
      case 0x23:
      case 0x24:
      case 0x25:
      case 0x26:
      case 0x35:
      case 0x36:
      case 0x37: {
        const stores = opcode > 0x30;
        let address = (a + (stores ? (((insn << 6) >> 27) << 11) | (insn & 0x7ff) : immediate)) | 0;
        const size = opcode === 0x21 || opcode === 0x35 ? 4 : opcode < 0x25 || opcode === 0x36 ? 1 : 2;
        if ((address & (size - 1)) !== 0) break running;
        if ((sr & DME) !== 0)
          address = physicalAddress(state.dtlb.lookUp(address), address, sr, stores ? 'store' : 'load');
        const index = address >>> 2;
        if (index >= words || (stores && state.reservation === (address & ~3))) break running;
        const spare = 32 - 8 * size;
        const before = 8 * (address & 3);
        if (stores) {
          const mask = (-1 << spare) >>> before;
          ram[index] = (ram[index] & ~mask) | ((b << (spare - before)) & mask);
        } else gpr[d] = opcode & 1 ? (ram[index] << before) >>> spare : (ram[index] << before) >> spare;
        break;
      }
      case 0x27: // l.addi, l.add
      case 0x40: {
        const term = opcode === 0x27 ? immediate : b;
        const sum = (a + term) | 0;
        if (((a ^ sum) & (term ^ sum)) < 0) break running;
        sr = (sr & ~(CY | OV)) | ((((a & term) | ((a | term) & ~sum)) >> 31) & CY);
        gpr[d] = sum;
        break;
      }
      case 0x42: // l.sub
        if (((a ^ b) & (a ^ ((a - b) | 0))) < 0) break running;
        sr = (sr & ~(CY | OV)) | (a >>> 0 < b >>> 0 ? CY : 0);
        gpr[d] = a - b;
        break;
      case 0x29:
        gpr[d] = a & insn & 0xffff;
        break;
      case 0x2a:
        gpr[d] = a | (insn & 0xffff);
        break;
      case 0x2b:
        gpr[d] = a ^ immediate;
        break;
      case 0x43:
        gpr[d] = a & b;
        break;
      case 0x44:
        gpr[d] = a | b;
        break;
      case 0x45:
        gpr[d] = a ^ b;
        break;
      case 0x2e: // Shifts
      case 0x48: {
        const kind = (insn >> 6) & 3;
        const by = opcode === 0x2e ? insn : b;
        if (kind === 3) break running;
        gpr[d] = kind === 0 ? a << by : kind === 1 ? a >>> by : a >> by;
        break;
      }
      case 0x2f: // Comparisons
      case 0x39: {
        const result = holds(d, a, opcode === 0x2f ? immediate : b);
        if (result === undefined) break running;
        sr = result ? sr | F : sr & ~F;
        break;
      }
      default:
        break running;
    }
    previousPc = pc;
    pc = nextPc;
    nextPc = afterNext;
    inDelaySlot = jumps;
  }
  state.pc = pc;
  state.nextPc = nextPc;
  state.previousPc = previousPc;
  state.sr = sr;
  state.inDelaySlot = inDelaySlot;
  return count;
}
