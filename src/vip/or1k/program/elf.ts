import { Program, ProgramError, type Segment } from './program';

const OPENRISC = 92;
/** The number that toolchains used before OpenRISC had an official one. */
const OPENRISC_UNOFFICIAL = 0x8472;
const MACHINES: Record<number, string | undefined> = {
  2: 'SPARC',
  3: 'x86',
  8: 'MIPS',
  20: 'PowerPC',
  21: 'PowerPC 64',
  40: 'Arm',
  62: 'x86-64',
  183: 'AArch64',
  189: 'MicroBlaze',
  243: 'RISC-V',
};
const [HEADER_BYTES, PROGRAM_HEADER_BYTES, SECTION_HEADER_BYTES, SYMBOL_BYTES] = [52, 32, 40, 16];
const [RELOCATABLE, EXECUTABLE] = [1, 2];
const [LOADABLE, SYMBOL_TABLE, LAST_ADDRESS_SYMBOL_TYPE, FIRST_SPECIAL_SECTION] = [1, 2, 2, 0xff00];

export function isElf(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, 4)).toString('latin1') === '\x7fELF';
}

function part(file: Buffer, offset: number, size: number, what: string): Buffer {
  if (size > 0 && offset + size > file.length) {
    throw new ProgramError(
      `truncated ELF file: ${what} ends at byte ${offset + size}, but the file has ${file.length}`,
    );
  }
  return file.subarray(offset, offset + size);
}

/** The entries of the program or section header table, whose offset and entry size stand in the header. */
function table(file: Buffer, offsetAt: number, sizeAt: number, entryBytes: number, what: string): Buffer[] {
  const count = file.readUInt16BE(sizeAt + 2);
  const size = file.readUInt16BE(sizeAt);
  if (count > 0 && size !== entryBytes) {
    throw new ProgramError(`damaged ELF file: entries of ${what} have ${size} bytes, not ${entryBytes}`);
  }
  const all = part(file, file.readUInt32BE(offsetAt), count * size, what);
  return Array.from({ length: count }, (_, at) => all.subarray(at * size, (at + 1) * size));
}

function checkHeader(file: Buffer): void {
  if (!isElf(file)) throw new ProgramError('not an ELF file: it does not start with the ELF magic number');
  part(file, 0, HEADER_BYTES, 'the header');
  const bigEndian = file[5] === 2;
  const machine = bigEndian ? file.readUInt16BE(18) : file.readUInt16LE(18);
  if (machine !== OPENRISC && machine !== OPENRISC_UNOFFICIAL) {
    throw new ProgramError(`an ELF file for ${MACHINES[machine] ?? `machine ${machine}`}, not for OpenRISC`);
  }
  if (file[4] !== 1 || !bigEndian)
    throw new ProgramError('only 32-bit big-endian OpenRISC ELF files can run');
  const type = file.readUInt16BE(16);
  if (type === RELOCATABLE) throw new ProgramError('an object file, not an executable: link it first');
  if (type !== EXECUTABLE) throw new ProgramError(`an ELF file of type ${type}, not a static executable`);
}

function readSymbols(file: Buffer): Map<string, number> {
  const symbols = new Map<string, number>();
  const sections = table(file, 32, 46, SECTION_HEADER_BYTES, 'the section table');
  const content = (section: Buffer, what: string): Buffer =>
    part(file, section.readUInt32BE(16), section.readUInt32BE(20), what);
  const symbolSection = sections.find((section) => section.readUInt32BE(4) === SYMBOL_TABLE);
  if (symbolSection === undefined) return symbols;
  const nameSection = sections.at(symbolSection.readUInt32BE(24));
  if (nameSection === undefined) throw new ProgramError('damaged ELF file: the symbol table has no names');
  const entries = content(symbolSection, 'the symbol table');
  const names = content(nameSection, 'the table of symbol names');
  for (let at = 0; at + SYMBOL_BYTES <= entries.length; at += SYMBOL_BYTES) {
    const section = entries.readUInt16BE(at + 14);
    const isAddress = (entries[at + 12] & 15) <= LAST_ADDRESS_SYMBOL_TYPE;
    if (!isAddress || section === 0 || section >= FIRST_SPECIAL_SECTION) continue;
    const start = entries.readUInt32BE(at);
    const name = names
      .subarray(start, start + 256)
      .toString()
      .split('\0', 1)[0];
    if (name !== '') symbols.set(name, entries.readUInt32BE(at + 4));
  }
  return symbols;
}

/** The loadable segments of an OpenRISC executable, at their physical addresses, and its symbols. */
export function parseElf(bytes: Uint8Array): Program {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  checkHeader(file);
  const segments: Segment[] = table(file, 28, 42, PROGRAM_HEADER_BYTES, 'the program header table')
    .filter((header) => header.readUInt32BE(0) === LOADABLE)
    .map((header, at) => ({
      address: header.readUInt32BE(12),
      bytes: part(file, header.readUInt32BE(4), header.readUInt32BE(16), `segment ${at}`),
    }));
  const program = new Program(segments, readSymbols(file));
  if (program.segments.length === 0) throw new ProgramError('the ELF file has nothing to load');
  return program;
}
