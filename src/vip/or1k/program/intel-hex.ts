import { decodeText } from '../../../cosim/text-file';
import { Program, ProgramError } from './program';

const [DATA, END, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START] = [0, 1, 2, 3, 4, 5];
const PAYLOAD_BYTES: Record<number, number | undefined> = {
  [END]: 0,
  [SEGMENT_BASE]: 2,
  [SEGMENT_START]: 4,
  [LINEAR_BASE]: 2,
  [LINEAR_START]: 4,
};
/** Length, address, type and checksum. */
const FRAME_BYTES = 5;
const byte = (value: number): string => `0x${(value & 0xff).toString(16).padStart(2, '0')}`;

function readRecord(text: string, line: number): { type: number; offset: number; payload: Buffer } {
  const refuse = (cause: string): ProgramError => new ProgramError(`line ${line}: ${cause}`);
  if (!text.startsWith(':')) {
    throw refuse(`an Intel HEX record starts with ":", not ${JSON.stringify(text.slice(0, 12))}`);
  }
  const digits = text.slice(1);
  const stray = /[^\da-f]/i.exec(digits);
  if (stray !== null) throw refuse(`${JSON.stringify(stray[0])} is not a hexadecimal digit`);
  const record = Buffer.from(digits, 'hex');
  const expected = 2 * (FRAME_BYTES + (record.at(0) ?? 0));
  if (digits.length !== expected) {
    const kind = digits.length < expected ? 'truncated' : 'overlong';
    throw refuse(`${kind} record: ${digits.length} digits where its length field calls for ${expected}`);
  }
  const sum = record.reduce((total, value) => total + value, 0);
  const checksum = record[record.length - 1];
  if (sum % 256 !== 0)
    throw refuse(`bad checksum ${byte(checksum)}, the record needs ${byte(checksum - sum)}`);
  const type = record[3];
  if (type !== DATA && PAYLOAD_BYTES[type] === undefined) throw refuse(`unknown record type ${byte(type)}`);
  if (type !== DATA && PAYLOAD_BYTES[type] !== record[0]) {
    throw refuse(`a record of type ${byte(type)} holds ${PAYLOAD_BYTES[type]} bytes, not ${record[0]}`);
  }
  return { type, offset: record.readUInt16BE(1), payload: record.subarray(4, -1) };
}

/** An Intel HEX file. Start-address records are checked and ignored: a core starts at its reset vector. */
export function parseIntelHex(bytes: Uint8Array): Program {
  const runs: { address: number; end: number; parts: Buffer[] }[] = [];
  const add = (address: number, payload: Buffer): void => {
    const last = runs.at(-1);
    if (last?.end === address) {
      last.parts.push(payload);
      last.end += payload.length;
    } else runs.push({ address, end: address + payload.length, parts: [payload] });
  };
  let base = 0;
  let wraps = false;
  let ended = false;
  for (const [at, line] of decodeText(bytes).split('\n').entries()) {
    // DOS tools end a file with Ctrl-Z.
    const text = line.replace('\x1a', '').trim();
    if (text === '' || /^(#|;|\/\/)/.test(text)) continue;
    if (ended) throw new ProgramError(`line ${at + 1}: more text after the end-of-file record`);
    const { type, offset, payload } = readRecord(text, at + 1);
    if (type === DATA) {
      // Under a segment base the offset wraps within 64 KiB; under a linear base it carries.
      const room = wraps ? 0x1_0000 - offset : payload.length;
      add(base + offset, payload.subarray(0, room));
      if (room < payload.length) add(base, payload.subarray(room));
    } else if (type === END) ended = true;
    else if (type === SEGMENT_BASE || type === LINEAR_BASE) {
      wraps = type === SEGMENT_BASE;
      base = payload.readUInt16BE() * (wraps ? 0x10 : 0x1_0000);
    }
  }
  if (!ended) throw new ProgramError('truncated Intel HEX file: it has no end-of-file record (:00000001FF)');
  const program = new Program(runs.map(({ address, parts }) => ({ address, bytes: Buffer.concat(parts) })));
  if (program.segments.length === 0) throw new ProgramError('the Intel HEX file has no data');
  return program;
}
