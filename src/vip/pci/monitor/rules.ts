import type { PciDeviceFacts } from '../types';
import type { BusState } from './bus-state';

/** What the checker reports. MP and TP rules have the numbers of the PCI compliance checklist. */
export const PCI_RULES = {
  MP1: 'an initiator drives a control signal high for a clock before it lets go',
  MP2: 'Memory Write and Invalidate enables every byte',
  MP3: 'Memory Write and Invalidate uses linear order',
  MP4: 'IRDY# on a write comes with data',
  MP5: 'write data stays until the target takes it',
  MP6: 'FRAME# holds from IRDY# to the end of the phase',
  MP7: 'IRDY# holds to the end of the phase',
  MP8: 'burst order 01 is reserved',
  MP9: 'burst order 11 is reserved',
  MP10: 'a device that initiates claims configuration only with IDSEL and AD[1:0] = 00',
  MP11: 'the initiator drives all of AD in address phases and throughout a write',
  MP12: 'the initiator drives C/BE# throughout the transaction',
  MP13: 'byte enables hold for the whole data phase',
  MP14: 'FRAME# ends only with IRDY# asserted',
  MP15: 'IRDY# outlasts FRAME# by a clock',
  MP16: 'FRAME# does not return within a transaction',
  MP17: 'there is no master abort after DEVSEL#',
  MP18: 'a master abort waits five clocks for a target',
  MP19: 'a retried access is repeated unchanged',
  MP20: 'a transaction starts with GNT#, on an idle bus or after its own write',
  MP21: 'AD and C/BE# are released a clock after GNT# leaves an idle bus',
  MP22: 'a parked initiator drives AD and C/BE# within eight clocks',
  MP23: 'IRDY# comes within eight clocks in every phase',
  MP24: 'a lock begins with a read',
  MP25: 'LOCK# is released after an abort, or a retry of its first read',
  MP26: 'an idle clock without LOCK# separates two locks',
  MP27: 'configuration cycles use linear order',
  MP28: 'the initiator drives PAR a clock after AD',
  MP29: "the initiator's parity is even",
  MP30: "the initiator's PERR# comes two clocks after a bad word",
  MP31: 'the initiator asserts PERR# for every bad word',
  MP32: 'FRAME# holds through the second address phase',
  MP33: 'a dual address cycle has an address above 4 GB',
  TP1: 'a target drives a control signal high for a clock before it lets go',
  TP2: "the target's PERR# comes two clocks after a word that it took",
  TP3: 'reserved commands are not claimed',
  TP4: 'a 32-bit target ignores dual address cycles',
  TP5: 'TRDY# holds to the end of the phase',
  TP6: 'DEVSEL# holds from TRDY# to the end of the phase',
  TP7: 'STOP# holds its level from TRDY# to the end of the phase',
  TP8: 'STOP# holds to the end of the phase',
  TP9: 'TRDY# holds its level from STOP# to the end of the phase',
  TP10: 'DEVSEL# holds its level from STOP# to the end of the phase',
  TP11: 'read data stays until the initiator takes it',
  TP12: 'TRDY# on a read comes with data',
  TP13: 'an I/O access whose byte enables contradict its address is aborted',
  TP14: 'configuration cycles of a reserved type are not claimed',
  TP15: 'a target claims configuration only with IDSEL and AD[1:0] = 00',
  TP16: 'a reserved burst order moves one word at most',
  TP17: 'the target drives all of AD from DEVSEL# and the turnaround to the end of a read',
  TP18: 'the target leaves C/BE# to the initiator',
  TP19: 'there is no TRDY# in the turnaround of a read',
  TP20: 'TRDY# and DEVSEL# end with the last phase',
  TP21: 'a burst stops at the end of a resource',
  TP22: 'STOP# ends with the last phase',
  TP23: 'STOP# holds until FRAME# ends',
  TP24: 'a target abort has no TRDY#',
  TP25: 'nothing moves after a phase that ended with STOP#',
  TP26: 'the target answers the first phase within 16 clocks',
  TP27: 'a lock covers at least 16 bytes',
  TP28: 'DEVSEL# comes within four clocks, and no later than TRDY# or STOP#',
  TP29: 'DEVSEL# holds to the end, except in a target abort',
  TP30: 'special cycles are not claimed',
  TP31: 'the target drives PAR a clock after AD',
  TP32: "the target's parity is even",
  'data-latency': 'the target answers each later phase within eight clocks',
  'missing-perr': 'the target asserts PERR# for every bad word',
  'ignored-stop': 'FRAME# ends with the first IRDY# after STOP#',
  'request-pause': 'REQ# is off for two clocks after a retry, one of them the idle clock',
  'double-grant': 'one slot at a time has GNT#',
  contention: 'a signal has one driver at a time',
  turnaround: 'an undriven clock separates two drivers of a signal',
} as const;

export type PciRule = keyof typeof PCI_RULES;

export interface PciViolation {
  readonly rule: PciRule;
  /** The slot at fault, when there is just one. */
  readonly slot: number | undefined;
  readonly time: number;
  /** Names the rule and the device, says what happened, and shows the last clocks of the bus. */
  readonly message: string;
}

/** What a group of rules works with. */
export interface RuleContext {
  readonly bus: BusState;
  /** Indexed by slot. */
  readonly devices: readonly PciDeviceFacts[];
  report(rule: PciRule, slot: number, detail: string): void;
}

// Sets of commands, as a bit for each code.
export const MEMORY_COMMANDS = 0b1101_0000_1100_0000;
export const IO_COMMANDS = 0b1100;
export const CONFIG_COMMANDS = 0b1100_0000_0000;
export const RESERVED_COMMANDS = 0b11_0011_0000;
