import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, InputError, messageOf } from './errors';

const DEFAULT_LIMIT = 256 * 2 ** 20;

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of its first, nearly always ASCII, character.
  if (bytes.length % 2 === 0 && bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  if (bytes.length % 2 === 0 && bytes[0] === 0 && bytes[1] !== 0) return 'utf-16be';
  return 'utf-8';
}

/** Text as people save it (UTF-8 or UTF-16, with or without a mark, any line ends), with `\n` line ends. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

function readBytes(path: string, limit = DEFAULT_LIMIT): Buffer {
  try {
    if (statSync(path).size > limit) throw new Error(`it is larger than the limit of ${limit} bytes`);
    return readFileSync(path);
  } catch (error) {
    throw new InputError(
      `cannot read ${path}: ${errorCode(error) === 'ENOENT' ? 'no such file' : messageOf(error)}`,
    );
  }
}

/** Reads a file that a user may have saved, refusing one above `limit` bytes before reading it. */
export function readTextFile(path: string, limit?: number): string {
  return decodeText(readBytes(path, limit));
}

/** As `readTextFile`, for a file in which every character counts: one in a legacy code page is refused. */
export function readUnicodeFile(path: string, limit?: number): string {
  const bytes = readBytes(path, limit);
  const text = decodeText(bytes);
  if (encodingOf(bytes) !== 'utf-8' || isUtf8(bytes)) return text;
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  throw new InputError(`${path}:${line}: this is not UTF-8; save the file as UTF-8`);
}

/** Whoever reads `path`, even after a crash, finds the old content or the new and never a part. */
export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    writeFileSync(partial, content);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}
