import { type DontCare, FourStateRows } from './four-state';
import { Op } from './protocol';
import { readWide } from './reply';
import { rowDecoder, rowWords } from './row-codec';
import type { Session } from './session';
import {
  appendList,
  bitId,
  type Condition,
  conditionWords,
  type Row,
  type Signal,
  signalId,
  type Signals,
} from './signal';

export interface TapOptions<S extends Signals> {
  clock: Signal;
  /** Rising by default. */
  edge?: 'rising' | 'falling';
  /** Only the edges at which this holds give a row. */
  when?: Condition;
  /** Also gives the row of the first edge at which `when` no longer holds. */
  andNext?: boolean;
  /** Leaves out a row that equals the one before it. */
  changesOnly?: boolean;
  signals: S;
  /** Which bits of a row may be X or Z. Reading any others that are fails the test. */
  dontCare?: DontCare<S>;
  /** @internal The object to fill on Verilator, which saves a monitor a copy. */
  into?: object;
}

/**
 * Gets the values from just before an edge, its time in picoseconds, and its number among that clock's edges.
 * The row object is filled again for the next call: copy what you keep.
 */
export type TapListener<S extends Signals> = (row: Readonly<Row<S>>, time: number, cycle: number) => void;

export function addTap<S extends Signals>(
  session: Session,
  options: TapOptions<S>,
  listener: TapListener<S>,
): void {
  session.onClock?.(options.clock);
  const rows = session.fourState ? new FourStateRows(session, options.signals, options.dontCare) : undefined;
  const decode = rows?.decodeTapRow ?? rowDecoder<Row<S>>(options.signals, options.into ?? true);
  const length = 2 + (rows ? rows.length + 1 : rowWords(options.signals));
  const head = [
    Op.AddTap,
    bitId(options.clock),
    ...[options.edge !== 'falling', options.changesOnly, options.andNext].map((flag) => (flag ? 1 : 0)),
  ];
  const signals = Object.values(options.signals).map(signalId);
  appendList(session.request.list([...head, ...conditionWords(options.when)]), signals);
  session.taps.push({
    read(words, at, time) {
      listener(decode(words, at + 2), time, readWide(words, at));
      return at + length;
    },
  });
}
