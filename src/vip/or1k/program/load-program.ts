import { readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { decodeText } from '../../../cosim/text-file';
import { isElf, parseElf } from './elf';
import { parseIntelHex } from './intel-hex';
import { Program, ProgramError } from './program';

const MAX_FILE_MIB = 64;

export interface LoadOptions {
  /** Where a raw binary starts. Default 0. */
  readonly address?: number;
}

/** A file's bytes, or a `ProgramError` that names the file. @internal */
export function readProgramFile(file: string): Buffer {
  try {
    const status = statSync(file);
    if (!status.isFile()) throw new Error('not a regular file');
    if (status.size === 0) throw new Error('the file is empty');
    if (status.size > MAX_FILE_MIB << 20) throw new Error(`larger than the limit of ${MAX_FILE_MIB} MiB`);
    return readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new ProgramError(`${file}: ${code === 'ENOENT' ? 'no such file' : message}`);
  }
}

function parse(bytes: Buffer, extension: string, address: number): Program {
  if (isElf(bytes) || extension === '.elf') return parseElf(bytes);
  if (extension === '.bin' || extension === '.raw') return new Program([{ address, bytes }]);
  if (/^\.i?hex$/.test(extension) || /^\s*:[\da-f]{10}/i.test(decodeText(bytes.subarray(0, 256)))) {
    return parseIntelHex(bytes);
  }
  throw new ProgramError('neither ELF nor Intel HEX; a raw binary must be named .bin or .raw');
}

/** Reads an ELF executable, an Intel HEX file or a raw binary. Throws a `ProgramError` that names the cause. */
export function loadProgram(file: string, { address = 0 }: LoadOptions = {}): Program {
  if (address !== address >>> 0)
    throw new RangeError(`address must be a 32-bit unsigned integer, got ${address}`);
  const bytes = readProgramFile(file);
  try {
    return parse(bytes, extname(file).toLowerCase(), address);
  } catch (error) {
    throw error instanceof ProgramError ? new ProgramError(`${file}: ${error.message}`) : error;
  }
}
