import { type FieldDefinition, registerBlock, type RegisterDefinition } from 'tsuvm';
import {
  channelBase,
  ChannelOffset,
  MASK_B_SHIFT,
  MAX_CHANNELS,
  Offset,
  REGISTER_SPAN,
  Source,
  SOURCES,
} from './register-map';

const rw = (bits: FieldDefinition['bits']): FieldDefinition => ({ bits, access: 'RW' });
const status = (bits: number): FieldDefinition => ({ bits, access: 'RO', volatile: true, reset: 0 });
const event = (bits: number): FieldDefinition => ({ bits, access: 'RC', volatile: true, reset: 0 });

function perChannel<T>(channels: number, make: (channel: number) => Record<string, T>): Record<string, T> {
  return Object.fromEntries(Array.from({ length: channels }, (_, n) => Object.entries(make(n))).flat());
}

function channelRegisters(n: number): Record<string, RegisterDefinition> {
  const base = channelBase(n);
  return {
    [`CH${n}_CSR`]: {
      offset: base + ChannelOffset.control,
      fields: {
        DST_SEL: rw(0),
        SRC_SEL: rw(1),
        INC_DST: rw(2),
        INC_SRC: rw(3),
        MODE: rw(4),
        ARS: rw(5),
        STOP: { bits: 7, access: 'WO' },
        BUSY: status(8),
        DONE: status(9),
        ERR: status(10),
      },
    },
    [`CH${n}_SZ`]: {
      offset: base + ChannelOffset.size,
      fields: { TOT_SZ: rw([11, 0]), CHK_SZ: rw([26, 16]) },
    },
    [`CH${n}_A0`]: { offset: base + ChannelOffset.source, fields: { ADDRESS: rw([31, 0]) } },
    [`CH${n}_A1`]: { offset: base + ChannelOffset.destination, fields: { ADDRESS: rw([31, 0]) } },
  };
}

/** The registers of an engine with that many channels. */
export function dmaRegisters(
  channels: number,
): ReturnType<typeof registerBlock<Record<string, RegisterDefinition>>> {
  const sources = {
    ...perChannel(channels, (n) => ({
      [`ERR${n}`]: event(Source.error(n)),
      [`DONE${n}`]: event(Source.done(n)),
    })),
    LOST0: event(Source.lostWrite(0)),
    LOST1: event(Source.lostWrite(1)),
  };
  const priorities = perChannel(MAX_CHANNELS, (n) => ({ [`PRI${n}`]: rw([2 * n + 1, 2 * n]) }));
  const registers: Record<string, RegisterDefinition> = {
    COR: { offset: Offset.configuration, fields: { ...priorities, WBE0: rw(8), WBE1: rw(9) } },
    INT_MSK: {
      offset: Offset.mask,
      fields: { A: rw([SOURCES - 1, 0]), B: rw([MASK_B_SHIFT + SOURCES - 1, MASK_B_SHIFT]) },
    },
    INT_SRC_A: { offset: Offset.sourcesA, fields: sources },
    INT_SRC_B: { offset: Offset.sourcesB, fields: sources },
    ...perChannel(channels, channelRegisters),
  };
  return registerBlock(`dma${channels}_registers`, registers, { size: REGISTER_SPAN });
}
