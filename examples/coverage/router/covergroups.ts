import { bins, covergroup } from 'tsuvm';
import { streamCovergroup } from 'tsuvm/stream';
import type { Packet } from '../../sequences/router/items';

export const routing = covergroup<{ packet: Packet; outputs: number }>('routing', {
  points: {
    address: { value: ({ packet }) => packet.address, width: 2 },
    outputs: { value: ({ outputs }) => outputs, bins: { neither: 0, a: 1, b: 2, both: 3 } },
    body: {
      value: ({ packet }) => packet.body.length,
      bins: { empty: 0, fitsQueue: bins.range(1, 3), longer: bins.range(4, 15) },
    },
  },
  crosses: { addressByOutputs: ['address', 'outputs'], bodyByOutputs: ['body', 'outputs'] },
});

export const inputTiming = streamCovergroup('input_timing');
