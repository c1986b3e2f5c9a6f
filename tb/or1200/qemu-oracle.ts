// Holds the reference model to QEMU, instruction by instruction.
import { execFileSync, spawn } from 'node:child_process';
import { constants, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CheckFailure, hex, type Random } from 'tsuvm';
import { DEFAULT_CONFIG, disassemble, encode, Iss, type Or1kConfig, Program, SPR } from 'tsuvm/or1k';
import { randomProgram } from '../../sequences/or1200/random-program';
import { KnownDifferences } from './qemu-differences';

export const QEMU_CONFIG: Or1kConfig = { ...DEFAULT_CONFIG, itlbSets: 128, dtlbSets: 128, qmemBytes: 0 };

const QEMU = 'qemu-system-or1k';
const MACHINE = '-M virt -cpu or1200 -nic none -display none -serial none -monitor none'.split(' ');
const RESET_VECTOR = 0x100;
/** QEMU logs nothing while it cannot fetch. */
const SILENCE_MS = 120_000;
/** A record is `PC=` and each `Rnn=`, with eight digits and a space or newline after each. */
const [PC_BYTES, REGISTER_BYTES] = [12, 13];
const RECORD_BYTES = PC_BYTES + 32 * REGISTER_BYTES;
const STEPS_SHOWN = 8;
/** Ten times what a program that ends takes. */
const MAX_STEPS_PER_ITEM = 100;

function imageOf({ segments }: Program): Buffer {
  const image = Buffer.alloc(Math.max(...segments.map(({ address, bytes }) => address + bytes.length)));
  for (const { address, bytes } of segments) image.set(bytes, address);
  return image;
}

function modelOf(program: Program): Iss {
  return new Iss(program, { config: QEMU_CONFIG });
}

/** A random program in which each instruction that QEMU cannot judge has become `l.nop`. */
export function programForQemu(random: Random, items: number, translated: boolean): Program {
  const on = translated ? 1 : 0;
  const drawn = randomProgram(random, QEMU_CONFIG, {
    items,
    passes: 1,
    // QEMU's log has no SR, so the program reads it.
    afterEachItem: `l.mfspr r27,r0,${SPR.SR}`,
    weights: {
      misaligned: 0,
      unmapped: 0,
      embedded: 0,
      badJump: 0,
      computedTarget: 0,
      returnFromException: 2 * (1 - on),
      aliased: 10 * on,
      readSpr: 0,
      writeSpr: 0,
      sprReadBack: 0,
      tlbEntry: 0,
      timer: 0,
      doze: 0,
    },
    modeBits: { OVE: 0, DME: on, IME: on, SM: 0.8 },
  });
  const image = imageOf(drawn);
  // The jump at reset gets a delay slot that clears r3, where QEMU passes the address of a device tree.
  image.writeUInt32BE(encode('l.movhi', [3, 0]), RESET_VECTOR + 4);
  const program = new Program([{ address: 0, bytes: image }], drawn.symbols);
  for (let changed = true; changed;) {
    changed = false;
    const iss = modelOf(program);
    const known = new KnownDifferences(iss);
    iss.run(MAX_STEPS_PER_ITEM * items, (step) => {
      if (!known.include(step)) return;
      image.writeUInt32BE(encode('l.nop', [0]), step.fetchAddress);
      changed = true;
    });
    // An `l.rfe` that has lost the write of its target jumps back for ever.
    if (iss.exitStatus === undefined) return programForQemu(random, items, translated);
  }
  return program;
}

/** An ELF executable of one segment at address 0. QEMU 7.2 starts a raw image at an undefined address. */
function executableOf(program: Program): Buffer {
  const image = imageOf(program);
  const [headerBytes, segmentBytes] = [52, 32];
  const identity = [0x7f45_4c46, 0x0102_0100, 0, 0];
  const header = [
    0x0002_005c,
    1,
    RESET_VECTOR,
    headerBytes,
    0,
    0,
    (headerBytes << 16) | segmentBytes,
    1 << 16,
    0,
  ];
  const segment = [1, headerBytes + segmentBytes, 0, 0, image.length, image.length, 7, 4];
  const front = Buffer.alloc(headerBytes + segmentBytes);
  [...identity, ...header, ...segment].forEach((word, at) => front.writeUInt32BE(word, 4 * at));
  return Buffer.concat([front, image]);
}

function wordAt(record: Buffer, at: number): number {
  let value = 0;
  for (let end = at + 8; at < end; at++)
    value = (value << 4) | ((record[at] & 15) + (record[at] > 0x39 ? 9 : 0));
  return value;
}

/** Steps the model along QEMU's log, which has the PC and the registers before each instruction. */
class Comparison {
  instructions = 0;
  private readonly iss: Iss;
  /** The last few steps: PC, instruction and both operands. */
  private readonly recent = new Int32Array(4 * STEPS_SHOWN);
  private lastPc = -1;

  constructor(private readonly program: Program) {
    this.iss = modelOf(program);
  }

  get finished(): boolean {
    return this.iss.exitStatus !== undefined;
  }

  take(log: Buffer, at: number): void {
    const { state } = this.iss;
    const registerAt = (number: number): number => wordAt(log, at + PC_BYTES + REGISTER_BYTES * number + 4);
    const pc = wordAt(log, at + 3);
    // QEMU logs an instruction again if it left it before the start, to serve its own events.
    if (pc === this.lastPc && pc !== state.pc) return;
    // QEMU passes the address of a device tree in r3.
    if (this.instructions === 0) state.gpr[3] = registerAt(3);
    for (let number = 0; number < 32; number++)
      this.expectSame(`r${number}`, state.gpr[number], registerAt(number));
    let step = this.iss.step();
    // A fetch that fails leaves no record.
    if (!step.fetched) step = this.iss.step();
    this.expectSame('the PC', step.pc, pc);
    this.lastPc = pc;
    this.recent.set([pc, step.insn, step.a, step.b], 4 * (this.instructions++ % STEPS_SHOWN));
  }

  private expectSame(what: string, model: number, qemu: number): void {
    if (model === qemu) return;
    const lines = [`${what} is ${hex(qemu >>> 0)} in QEMU and ${hex(model >>> 0)} in the model, after`];
    for (let count = Math.max(0, this.instructions - STEPS_SHOWN); count < this.instructions; count++) {
      const [pc, insn, a, b] = new Uint32Array(this.recent.subarray(4 * (count % STEPS_SHOWN)));
      lines.push(
        `${hex(pc)} ${this.program.nameOf(pc) ?? ''} ${disassemble(insn, pc)} with ${hex(a)}, ${hex(b)}`,
      );
    }
    throw new CheckFailure(lines.join('\n  '));
  }
}

/** Runs a program on both up to its `l.nop 1`, and gives the number of instructions that agreed. */
export async function compareWithQemu(program: Program, inQemu = program): Promise<number> {
  const directory = mkdtempSync(join(tmpdir(), 'tsuvm-qemu-'));
  const kernel = join(directory, 'program.elf');
  writeFileSync(kernel, executableOf(inQemu));
  // On standard error QEMU would write each register with a system call of its own.
  const pipe = join(directory, 'log');
  execFileSync('mkfifo', [pipe]);
  const records = new Socket({
    fd: openSync(pipe, constants.O_RDWR | constants.O_NONBLOCK),
    writable: false,
  });
  const qemu = spawn(QEMU, [...MACHINE, '-kernel', kernel, '-singlestep', '-d', 'cpu,nochain', '-D', pipe], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaint = '';
  qemu.stderr.on('data', (text) => (complaint += text));
  const ended = new Promise<string>((resolve) => {
    qemu.on('error', (error) =>
      resolve(`cannot run it (Debian's package is qemu-system-misc): ${error.message}`),
    );
    qemu.on('close', (status, signal) => resolve(`it ended with ${signal ?? `status ${status}`}`));
  }).finally(() => records.push(null));
  const watchdog = setTimeout(() => qemu.kill('SIGKILL'), SILENCE_MS);
  try {
    const comparison = new Comparison(program);
    let rest = Buffer.alloc(0);
    for await (const chunk of records as AsyncIterable<Buffer>) {
      watchdog.refresh();
      const log = Buffer.concat([rest, chunk]);
      let at = 0;
      for (; at + RECORD_BYTES <= log.length; at += RECORD_BYTES) {
        if (log.toString('latin1', at, at + 3) !== 'PC=')
          throw new Error(`${QEMU} wrote: ${log.toString('latin1', at, at + RECORD_BYTES)}`);
        comparison.take(log, at);
        if (comparison.finished) return comparison.instructions;
      }
      rest = log.subarray(at);
    }
    throw new Error(`${QEMU}: ${await ended} after ${comparison.instructions} instructions\n${complaint}`);
  } finally {
    clearTimeout(watchdog);
    qemu.kill('SIGKILL');
    records.destroy();
    await ended;
    rmSync(directory, { recursive: true });
  }
}
