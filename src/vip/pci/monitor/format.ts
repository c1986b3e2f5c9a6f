import { hex as signedHex } from '../../../uvm/format';
import type { PciDeviceFacts, PciTransaction } from '../types';
import { NOBODY, type OWNED, type Sample, SEVERAL } from './bus-state';

/** Samples keep AD signed, which must not show. */
export function hex(value: number, digits = 8): string {
  return signedHex(value >>> 0, digits);
}

export function signalName(signal: (typeof OWNED)[number]): string {
  if (signal === 'ad' || signal === 'par') return signal.toUpperCase();
  return signal === 'cbe' ? 'C/BE#' : `${signal.toUpperCase()}#`;
}

function slotList(mask: number): string {
  return [0, 1, 2, 3, 4, 5, 6, 7].filter((slot) => (mask >> slot) & 1).join(',') || '.';
}

function driven(owner: number, value: string): string {
  if (owner === NOBODY) return '.';
  return `${value}@${owner === SEVERAL ? '!' : owner}`;
}

/** A table of clocks. A cell is the level on the pin and the slot that drives it; a dot is undriven. */
export function formatClocks(samples: readonly Sample[]): string {
  const rows = samples.map((sample) => [
    `${sample.time}`,
    driven(sample.adOwner, hex(sample.ad).slice(2)),
    driven(sample.cbeOwner, sample.cbe.toString(2).padStart(4, '0')),
    driven(sample.parOwner, `${sample.par}`),
    ...[sample.frame, sample.irdy, sample.trdy, sample.stop, sample.devsel, sample.perr, sample.lock].map(
      (asserted, index) => driven(sample.owner(3 + index), asserted ? '0' : '1'),
    ),
    slotList(sample.requests),
    slotList(sample.grants),
  ]);
  rows.unshift('time AD C/BE# PAR FRAME# IRDY# TRDY# STOP# DEVSEL# PERR# LOCK# REQ# GNT#'.split(' '));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, column) => cell.padStart(widths[column] + 2)).join('')).join('\n');
}

/** A word with dashes for the bytes that take no part. */
function formatWord(data: number, enables: number): string {
  return [3, 2, 1, 0]
    .map((lane) => ((enables >> lane) & 1 ? hex((data >> (8 * lane)) & 255, 2).slice(2) : '--'))
    .join('');
}

/** One line of the transaction log. */
export function formatPciTransaction(
  transaction: PciTransaction,
  devices: readonly PciDeviceFacts[] = [],
): string {
  const { id, initiator, target, command, address, addressHigh, phases, termination, decode } = transaction;
  const name = (slot: number): string => devices[slot]?.name ?? `slot ${slot}`;
  const words = phases.map(
    ({ data, byteEnables, badParity, perr }) =>
      `${formatWord(data, byteEnables)}${badParity ? '(bad parity)' : ''}${perr ? '(PERR#)' : ''}`,
  );
  const notes = [
    decode,
    termination,
    transaction.locked && 'locked',
    transaction.backToBack && 'back-to-back',
    transaction.badAddressParity && 'bad address parity',
    transaction.serr && 'SERR#',
  ];
  const where = addressHigh === undefined ? hex(address) : `${hex(addressHigh)}_${hex(address).slice(2)}`;
  const route = `${name(initiator)} -> ${target === undefined ? 'nobody' : name(target)}`;
  return `#${id} ${route} ${command} ${where} [${words.join(' ')}] ${notes.filter(Boolean).join(', ')}`;
}
