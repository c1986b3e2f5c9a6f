import { hex } from '../../../uvm/format';
import { disassemble } from '../isa/disassembler';
import { exceptionName, SR } from '../model/architecture';
import { INFO, type Retirement } from '../model/retirement';

type NameOf = (address: number) => string | undefined;

export const word = (value: number): string => hex(value >>> 0);
export const exceptionOf = (row: Retirement): number => (row.info >> INFO.EXCEPTION_SHIFT) & 15;
export const sizeOf = (row: Retirement): number => (row.info >> INFO.SIZE_SHIFT) & 7;

/** A row as one line: where, what, and its effects. */
export function describeRow(row: Retirement, nameOf?: NameOf): string {
  const exception = exceptionOf(row);
  const effects = [
    row.info & INFO.WRITES ? `r${row.info & INFO.REGISTER}=${word(row.result)}` : '',
    row.info & INFO.LOAD ? `from ${word(row.addr)}` : '',
    row.info & INFO.STORE ? `[${word(row.addr)}]=${hex(row.data >>> 0, 2 * sizeOf(row))}` : '',
    exception === 0 ? '' : `${exceptionName(exception)} exception`,
    row.info & INFO.DELAY_SLOT ? '(delay slot)' : '',
  ];
  const text = exception !== 0 && row.insn === 0 ? '-' : disassemble(row.insn, row.pc, nameOf);
  const place = `${word(row.pc)} ${(nameOf?.(row.pc) ?? '').padEnd(20)}`;
  return `${place} ${text.padEnd(28)} ${effects.filter(Boolean).join(' ')}`.trimEnd();
}

function describeSr(value: number): string {
  const bits = Object.entries(SR).filter(([name, bit]) => value & bit && name !== 'FO');
  return [word(value), ...bits.map(([name]) => name)].join(' ');
}

/** A row's values under the names that they have for its kind, causes before their consequences. */
function fieldsOf(row: Retirement, exceptional: boolean): Record<string, string> {
  const exception = exceptionOf(row);
  const direction = row.info & INFO.LOAD ? 'load' : row.info & INFO.STORE ? 'store' : 'none';
  return {
    pc: word(row.pc),
    exception: exception === 0 ? 'none' : exceptionName(exception),
    instruction: word(row.insn),
    'delay slot': row.info & INFO.DELAY_SLOT ? 'yes' : 'no',
    destination: row.info & INFO.WRITES ? `r${row.info & INFO.REGISTER}` : 'none',
    access: direction === 'none' ? direction : `${direction} of ${sizeOf(row)} bytes`,
    [exceptional ? 'EEAR' : 'address']: word(row.addr),
    [exceptional ? 'ESR' : 'data']: word(row.data),
    [exceptional ? 'EPCR' : 'result']: word(row.result),
    SR: describeSr(row.sr),
    info: word(row.info & INFO.ARCHITECTURAL),
  };
}

/** The first field in which two rows differ, and a table of both. */
export function describeDifference(
  expected: Retirement,
  actual: Retirement,
): { field: string; headline: string; table: string[] } {
  const exceptional = exceptionOf(expected) !== 0;
  const [model, core] = [fieldsOf(expected, exceptional), fieldsOf(actual, exceptional)];
  const names = Object.keys(model);
  const field = names.find((name) => model[name] !== core[name]) ?? 'info';
  const width = Math.max(...Object.values(model).map((value) => value.length));
  const line = (mark: string, name: string, left: string, right: string): string =>
    `${mark} ${name.padEnd(12)} ${left.padEnd(width)}  ${right}`;
  return {
    field,
    headline: `${field} is ${core[field]}, the model has ${model[field]}`,
    table: [
      line(' ', '', 'model', 'core'),
      ...names.map((name) => line(model[name] === core[name] ? ' ' : '*', name, model[name], core[name])),
    ],
  };
}
