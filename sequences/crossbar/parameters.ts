/** The crossbar's parameters, as docs/crossbar.md gives them. */
export interface CrossbarParameters {
  readonly MASTERS: number;
  readonly SLAVES: number;
  readonly SLAVE_MAP: bigint;
  readonly REGISTER_ADDRESS: number;
  readonly PRIORITY_SELECT: number;
  readonly SHARED_BUS: number;
}

export const DEFAULT_PARAMETERS: CrossbarParameters = {
  MASTERS: 8,
  SLAVES: 16,
  SLAVE_MAP: 0xfedc_ba98_7654_3210n,
  REGISTER_ADDRESS: 0xf,
  PRIORITY_SELECT: 0xaaaa_aaaa,
  SHARED_BUS: 0,
};

/** What an address selects: a slave's number, or one of the two below. */
export type Target = number;
export const REGISTERS = 16;
export const NOWHERE = 17;

export const REGISTER_COUNT = 16;

export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function targetName(target: Target): string {
  return target === REGISTERS ? 'registers' : target === NOWHERE ? 'nowhere' : `slave${target}`;
}

/** Which target each address has in one build. */
export class AddressMap {
  readonly registerBase: number;
  /** Every target that some address has. */
  readonly targets: readonly Target[];
  private readonly byTopNibble: readonly Target[];

  constructor({ SLAVES, SLAVE_MAP, REGISTER_ADDRESS }: CrossbarParameters) {
    this.registerBase = 0xf000_0000 + REGISTER_ADDRESS * 0x100_0000;
    this.byTopNibble = indices(16)
      .map((nibble) => Number((SLAVE_MAP >> BigInt(4 * nibble)) & 0xfn))
      .map((slave) => (slave < SLAVES ? slave : NOWHERE));
    this.targets = [...new Set([...this.byTopNibble, REGISTERS])].sort((a, b) => a - b);
  }

  targetOf(address: number): Target {
    return address >>> 24 === this.registerBase >>> 24 ? REGISTERS : this.byTopNibble[address >>> 28];
  }

  /** The values of an address's top byte that select a target. */
  pagesOf(target: Target): number[] {
    return indices(256).filter((page) => this.targetOf(page << 24) === target);
  }
}

/** The priority register that an address within the registers selects. */
export function registerOf(address: number): number {
  return (address >>> 2) % REGISTER_COUNT;
}

/** A master's two bits of a priority register. */
export function priorityOf(register: number, master: number): number {
  return (register >> (2 * master)) & 3;
}

/** What is left of a priority under a slave's two bits of PRIORITY_SELECT. */
export function levelOf(priority: number, select: number): number {
  return select === 0 ? 0 : select === 2 ? priority : priority & 1;
}

export interface ArbiterLayout {
  readonly name: string;
  readonly targets: readonly Target[];
  /** The priority register that it obeys. */
  readonly register: number;
  /** Its two bits of PRIORITY_SELECT. */
  readonly select: number;
}

export function arbitersOf(parameters: CrossbarParameters): ArbiterLayout[] {
  const layout = (name: string, targets: Target[], register: number): ArbiterLayout => {
    return { name, targets, register, select: (parameters.PRIORITY_SELECT >>> (2 * register)) & 3 };
  };
  const targets = new AddressMap(parameters).targets.filter((target) => target !== NOWHERE);
  if (parameters.SHARED_BUS) return [layout('bus', targets, 0)];
  return targets.map((target) => layout(targetName(target), [target], target === REGISTERS ? 15 : target));
}
