import { type FieldDefinition, registerBlock, type RegisterDefinition } from 'tsuvm';
import {
  type BridgeParameters,
  type Direction,
  hasPciRegisterWindow,
  imageNumbers,
  inboundAddressBits,
  PAGE_BYTES,
  resetMask,
  resetsToIo,
} from './parameters';
import { ERROR_LOG, imageOffsets, Offset } from './register-offsets';

type Bits = FieldDefinition['bits'];
type Registers = Record<string, RegisterDefinition>;

const WORD = [31, 0] as const;

const rw = (bits: Bits, reset = 0): FieldDefinition => ({ bits, access: 'RW', reset });
const fixed = (bits: Bits, reset: number): FieldDefinition => ({ bits, access: 'RO', reset });
/** Set by the bridge, cleared by writing 1. */
const sticky = (bits: Bits): FieldDefinition => ({ bits, access: 'W1C', reset: 0, volatile: true });
/** Set by the bridge alone. */
const live = (bits: Bits, reset = 0): FieldDefinition => ({ bits, access: 'RO', reset, volatile: true });

function header({ HOST, HOT_SWAP }: BridgeParameters) {
  return {
    ID: { offset: 0x00, fields: { vendor: fixed([15, 0], 0x1234), device: fixed([31, 16], 1) } },
    COMMAND: {
      offset: Offset.command,
      fields: {
        io: rw(0),
        memory: rw(1),
        master: rw(2),
        parityResponse: rw(6),
        serr: rw(8),
        capabilities: fixed(20, HOT_SWAP),
        fastBackToBack: fixed(23, 1),
        masterDataParity: sticky(24),
        devselTiming: fixed([26, 25], 1),
        signalledTargetAbort: sticky(27),
        receivedTargetAbort: sticky(28),
        receivedMasterAbort: sticky(29),
        signalledSerr: sticky(30),
        detectedParity: sticky(31),
      },
    },
    CLASS: {
      offset: 0x08,
      fields: { revision: fixed([7, 0], 1), code: fixed([31, 8], HOST ? 0x06_0000 : 0x06_8000) },
    },
    TIMERS: { offset: Offset.timers, fields: { cacheLine: rw([7, 0]), latency: rw([15, 8]) } },
    CAPABILITIES: { offset: 0x34, fields: { pointer: fixed([7, 0], HOT_SWAP ? Offset.hotSwap : 0) } },
    INTERRUPT: { offset: 0x3c, fields: { line: rw([7, 0]), pin: fixed([15, 8], HOST ? 0 : 1) } },
  };
}

/** Views of the P_BA registers, which writes to them reach. So the ready sequences leave them alone. */
function bars(parameters: BridgeParameters): Registers {
  const bar = (n: number): RegisterDefinition => {
    const io = resetMask(parameters, n) >= 2 ** 31 && resetsToIo(parameters, n);
    return { offset: Offset.bar0 + 4 * n, sideEffects: true, fields: { view: live(WORD, +io) } };
  };
  return Object.fromEntries([0, 1, 2, 3, 4, 5].map((n) => [`BAR${n}`, bar(n)]));
}

function image(parameters: BridgeParameters, direction: Direction, n: number): Registers {
  const inbound = direction === 'inbound';
  const low = inbound ? 32 - Math.clz32(~inboundAddressBits(parameters, n)) : 12;
  const address = [31, low] as const;
  const io = +(inbound && resetsToIo(parameters, n));
  const space = inbound && !parameters.HOST ? fixed(0, io) : rw(0, io);
  const control = { prefetch: rw(1), translate: rw(2), ...(!inbound && { readLine: rw(0) }) };
  const mask = rw(address, inbound ? resetMask(parameters, n) >>> low : 0);
  const offsets = imageOffsets(direction, n);
  const unit = inbound ? 'P' : 'W';
  return {
    [`${unit}_IMG_CTRL${n}`]: { offset: offsets.control, fields: control },
    [`${unit}_BA${n}`]: { offset: offsets.base, fields: { io: space, base: rw(address) } },
    [`${unit}_AM${n}`]: { offset: offsets.mask, fields: { mask } },
    [`${unit}_TA${n}`]: { offset: offsets.translation, fields: { translation: rw(address) } },
  };
}

function reporting({ HOST }: BridgeParameters) {
  const { inbound, outbound } = ERROR_LOG;
  const log = {
    enable: rw(0),
    logged: sticky(8),
    source: live(9),
    command: live([27, 24]),
    lanes: live([31, 28]),
  };
  return {
    P_ERR_CS: { offset: inbound.control, fields: { ...log, expired: live(10) } },
    P_ERR_ADDR: { offset: inbound.address, fields: { address: live(WORD) } },
    P_ERR_DATA: { offset: inbound.data, fields: { data: live(WORD) } },
    W_ERR_CS: { offset: outbound.control, fields: log },
    W_ERR_ADDR: { offset: outbound.address, fields: { address: live(WORD) } },
    W_ERR_DATA: { offset: outbound.data, fields: { data: live(WORD) } },
    ICR: {
      offset: Offset.interruptControl,
      fields: { enables: rw([HOST ? 4 : 2, 0]), softwareReset: { ...rw(31), sideEffects: true } },
    },
    ISR: {
      offset: Offset.interruptStatus,
      fields: {
        propagated: live(0),
        outbound: sticky(1),
        inbound: sticky(2),
        parity: HOST ? sticky(3) : fixed(3, 0),
        system: HOST ? sticky(4) : fixed(4, 0),
      },
    },
  };
}

const CYCLE_GENERATION: Registers = {
  CNF_ADDR: {
    offset: Offset.configAddress,
    fields: {
      type: rw(0),
      register: rw([7, 2]),
      function: rw([10, 8]),
      device: rw([15, 11]),
      bus: rw([23, 16]),
    },
  },
  CNF_DATA: { offset: Offset.configData, sideEffects: true, fields: { data: live(WORD) } },
  INT_ACK: { offset: Offset.interruptAcknowledge, sideEffects: true, fields: { vector: live(WORD) } },
};

const HS_CSR: RegisterDefinition = {
  offset: Offset.hotSwap,
  fields: { id: fixed([7, 0], 6), mask: rw(17), led: rw(19), extraction: sticky(22), insertion: sticky(23) },
};

/** Registers that every build has are typed by name. */
export type BridgeRegisters = ReturnType<typeof header> & ReturnType<typeof reporting> & Registers;

/** The register map of one build. `name` names its covergroup, which must differ between builds. */
export function bridgeRegisters(
  name: string,
  parameters: BridgeParameters,
): ReturnType<typeof registerBlock<BridgeRegisters>> {
  const registers: BridgeRegisters = {
    ...header(parameters),
    ...bars(parameters),
    ...reporting(parameters),
    ...(parameters.HOST ? CYCLE_GENERATION : {}),
    ...(parameters.HOT_SWAP ? { HS_CSR } : {}),
    WB_CONF_SPC_BAR: { offset: 0x180, fields: { base: fixed(WORD, parameters.WB_CONFIG_BASE) } },
  };
  if (hasPciRegisterWindow(parameters)) {
    registers.P_BA0 = { offset: imageOffsets('inbound', 0).base, fields: { base: rw([31, 12]) } };
  }
  for (const direction of ['inbound', 'outbound'] as const) {
    for (const n of imageNumbers(parameters, direction))
      Object.assign(registers, image(parameters, direction, n));
  }
  return registerBlock(name, registers, { size: PAGE_BYTES });
}
