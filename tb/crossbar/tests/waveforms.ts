// Waveforms of the description, with a character for each edge. They need pins that no agent would drive.
import type { Signal } from 'tsuvm';
import { NO_ANSWER, NO_REQUEST } from '../../../sequences/crossbar/pins';
import { sending } from '../../../sequences/crossbar/traffic';
import type { CrossbarTest } from '../harness';
import { type PinEnv, startPins } from '../pin-env';

/** Hexadecimal digits by pin. Those of ADR are its top nibble. */
type Waveform<Pins> = { readonly [Pin in keyof Pins]?: string };

interface Scene {
  readonly masters: Readonly<Record<number, Waveform<typeof NO_REQUEST>>>;
  readonly slaves: Readonly<Record<number, Waveform<typeof NO_ANSWER>>>;
  readonly expected: readonly (readonly [Signal, string])[];
}

function rowsOf<Pins>(idle: Pins, waveform: Waveform<Pins>, edges: number): { pins: Pins; edges: 1 }[] {
  const digits = Object.entries(waveform) as [string, string][];
  return Array.from({ length: edges }, (_, edge) => {
    const values = digits.map(
      ([pin, text]) => [pin, parseInt(text[edge], 16) * (pin === 'adr' ? 2 ** 28 : 1)] as const,
    );
    return { pins: { ...idle, ...Object.fromEntries(values) }, edges: 1 };
  });
}

async function play(env: PinEnv, { masters, slaves, expected }: Scene): Promise<void> {
  const edges = expected[0][1].length;
  const seen = expected.map(() => '');
  expected.forEach(([signal], index) =>
    env.sim.tap(
      { clock: env.dut.clk_i, signals: { signal } },
      (row) => (seen[index] += row.signal.toString(16)),
    ),
  );
  await env.sim.all(
    ...env.masters.map(
      (agent, master) => () => agent.start(sending(...rowsOf(NO_REQUEST, masters[master] ?? {}, edges))),
    ),
    ...env.slaves.map(
      (agent, slave) => () => agent.start(sending(...rowsOf(NO_ANSWER, slaves[slave] ?? {}, edges))),
    ),
  );
  expected.forEach(([signal, digits], index) => env.expectEqual(seen[index], digits, signal.name));
}

/** CYC alone wins no grant but keeps one, and master 1 gets slave 0 when master 0 turns to slave 15. */
export const handOver: CrossbarTest = async (test, build) => {
  const { dut } = test;
  await play(await startPins(test, build), {
    masters: {
      0: {
        cyc: '11111111110',
        stb: '00011001110',
        adr: '00000000ff0',
      },
      1: {
        cyc: '00000111110',
        stb: '00000111110',
      },
    },
    slaves: {
      0: { ack: '00001001010' },
      15: { ack: '00000000010' },
    },
    expected: [
      [dut.s_cyc_o[0], '00001111010'],
      [dut.s_stb_o[0], '00001001010'],
      [dut.s_cyc_o[15], '00000000010'],
      [dut.m_ack_o[0], '00001001010'],
      [dut.m_ack_o[1], '00000000010'],
    ],
  });
};

/**
 * The constant read in which both sides insert waits, and the slave keeps ACK high without STB. It ends at edge 11 of the
 * description, which leaves out edges 9 and 10. Here the first character is edge 2, and the grant adds an edge.
 */
export const waitStates: CrossbarTest = async (test, build) => {
  const { dut } = test;
  await play(await startPins(test, build), {
    masters: {
      0: {
        cyc: '111111111110',
        stb: '110101011010',
        cti: '110101011070',
      },
    },
    slaves: {
      0: {
        ack: '001110011110',
        datR: '001120023440',
      },
    },
    expected: [
      [dut.s_cyc_o[0], '011111111110'],
      [dut.s_stb_o[0], '010101011010'],
      [dut.m_ack_o[0], '001110011110'],
      [dut.m_dat_o[0], '001120023440'],
    ],
  });
};
