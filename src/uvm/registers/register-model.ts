import { AnalysisPort } from '../analysis';
import { Component } from '../component';
import { hex } from '../format';
import { Register, type RegisterHost } from './register';
import type { RegisterBlock, RegisterDefinitions } from './register-block';
import type { RegisterAccess, RegisterBus } from './register-bus';
import {
  aliasing,
  bitBash,
  byteEnables,
  type RegisterSequenceOptions,
  resetValues,
} from './register-sequences';

export interface RegisterModelConfig<Registers extends RegisterDefinitions> {
  block: RegisterBlock<Registers>;
  bus: RegisterBus;
  /** The block's byte address on the bus. 0 by default. */
  base?: number;
  /** Whether to gather field coverage, in a covergroup named after the block. True by default. */
  coverage?: boolean;
}

type RegistersOf<Registers extends RegisterDefinitions> = {
  readonly [Name in keyof Registers]: Register<keyof Registers[Name]['fields'] & string>;
};

/** One way to the block. */
interface Port {
  bus: RegisterBus;
  base: number;
  /** Accesses that its monitor has reported. */
  observed: number;
}

function laneBits(byteEnables: number): number {
  return [0, 1, 2, 3].reduce(
    (bits, lane) => ((byteEnables >> lane) & 1 ? bits | (0xff << (8 * lane)) : bits),
    0,
  );
}

/** A register block on a bus, with a mirror that every read is checked against. */
export class RegisterModel<Registers extends RegisterDefinitions = RegisterDefinitions> extends Component<
  RegisterModelConfig<Registers>
> {
  readonly registers: RegistersOf<Registers>;
  /** Each access to a register, once the mirror has taken it: the place to predict registers that it affects. */
  readonly predicted = new AnalysisPort<RegisterAccess & { register: Register }>();
  /** @internal By offset. */
  readonly byOffset = new Map<number, Register>();
  /** @internal Set while no volatile field can have left its reset value. */
  checkVolatile = false;
  private readonly allBytes = 2 ** (this.config.block.width / 8) - 1;
  private readonly ports = new Map<RegisterBus, Port>();
  private port!: Port;

  constructor(parent: Component<unknown>, name: string, config: RegisterModelConfig<Registers>) {
    super(parent, name, config);
    const { block, bus, base, coverage = true } = config;
    const cover = coverage ? this.cover(block.coverage) : undefined;
    const host: RegisterHost = {
      width: block.width,
      read: (offset, enables) => this.read(offset, enables),
      write: (offset, data, enables) => this.write(offset, data, enables),
      cover: (register, bin) => cover?.sample({ register, bin }),
    };
    const registers = Object.entries(block.registers).map(
      ([name, definition]) => new Register(host, name, definition),
    );
    for (const register of registers) this.byOffset.set(register.offset, register);
    this.registers = Object.fromEntries(
      registers.map((register) => [register.name, register]),
    ) as RegistersOf<Registers>;
    this.use(bus, base);
  }

  /** Makes later accesses through this bus, at this base. Buses used before are still observed. */
  use(bus: RegisterBus, base: number = this.ports.get(bus)?.base ?? 0): void {
    if (!this.ports.has(bus)) {
      const port = { bus, base, observed: 0 };
      this.ports.set(bus, port);
      bus.observe?.((access) => {
        port.observed++;
        this.follow(port, access);
      });
    }
    this.port = this.ports.get(bus)!;
    this.port.base = base;
  }

  /** Puts the mirror back to the reset values. Call it when the design is reset. */
  reset(): void {
    for (const register of this.byOffset.values()) for (const field of register.fieldList) field.reset();
  }

  /** Reads at an offset in the block, whether or not a register is there. */
  read(offset: number, byteEnables: number = this.allBytes): Promise<number> {
    return this.access(offset, undefined, byteEnables);
  }

  async write(offset: number, data: number, byteEnables: number = this.allBytes): Promise<void> {
    await this.access(offset, data, byteEnables);
  }

  /** Reads every register and checks its reset value. For a design that has just been reset. */
  checkResetValues(options: RegisterSequenceOptions = {}): Promise<void> {
    return resetValues(this, options);
  }

  /** Flips each bit of each register both ways, reading back each time. */
  checkBits(options: RegisterSequenceOptions = {}): Promise<void> {
    return bitBash(this, options);
  }

  /** Inverts each register in turn and checks that no other changes. */
  checkAliasing(options: RegisterSequenceOptions = {}): Promise<void> {
    return aliasing(this, options);
  }

  /** Writes each register with each partial set of byte enables, reading back each time. */
  checkByteEnables(options: RegisterSequenceOptions = {}): Promise<void> {
    return byteEnables(this, options);
  }

  private async access(offset: number, written: number | undefined, byteEnables: number): Promise<number> {
    const { port } = this;
    const { bus, observed } = port;
    const address = port.base + offset;
    if (written !== undefined) await bus.write(address, written, byteEnables);
    const data = written ?? (await bus.read(address, byteEnables));
    if (!bus.observe) this.follow(port, { address, write: written !== undefined, data, byteEnables });
    // Otherwise a monitor on the wrong bus would leave every read unchecked.
    else if (port.observed === observed)
      throw new Error(`${this.path}: the bus's monitor did not report the access to ${hex(address)}`);
    return data;
  }

  /** The predictor. */
  private follow({ bus, base }: Port, access: RegisterAccess): void {
    const { address, write, data } = access;
    const { size = 0, width } = this.config.block;
    const offset = address - (address % (width / 8)) - base;
    const register = this.byOffset.get(offset);
    const lanes = laneBits(access.byteEnables & this.allBytes);
    if (write && bus.ignoresWrites) return;
    if (!register) {
      if (write || offset < 0 || offset >= size) return;
      this.countComparisons();
      if ((data & lanes) !== 0)
        this.fail(`offset ${hex(offset, 1)} has no register but read ${hex(data)}, expected 0`);
      return;
    }
    if (!write) {
      this.countComparisons();
      const differences = register.differences(data, lanes, this.checkVolatile);
      if (differences.length > 0) {
        this.fail(
          `register ${register.name} at ${hex(address)} read ${hex(data)}: ${differences.join('; ')}`,
          `register ${register.name} differs from its mirror`,
        );
      }
    }
    register.apply(write, data, lanes);
    this.predicted.write({ ...access, register });
  }
}

/** Makes the model of a register block as a child of `parent`. */
export function registerModel<Registers extends RegisterDefinitions>(
  parent: Component<unknown>,
  name: string,
  config: RegisterModelConfig<Registers>,
): RegisterModel<Registers> {
  return parent.create<RegisterModel<Registers>, RegisterModelConfig<Registers>>(RegisterModel, name, config);
}
