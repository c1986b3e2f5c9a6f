import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../errors';
import { readTextFile } from '../text-file';

const SIZE_LIMIT = 16 * 2 ** 20;

/** The files that a `.f` list names: one a line, relative to the list, with `//` and `#` comments. */
export function readFileList(path: string): string[] {
  return readTextFile(path, SIZE_LIMIT)
    .split('\n')
    .flatMap((text, index) => {
      const name = text.replace(/(^|\s)(\/\/|#).*/, '').trim();
      if (name === '') return [];
      const file = resolve(dirname(path), name);
      if (!existsSync(file)) throw new InputError(`${path}:${index + 1}: there is no file ${name}`);
      return [file];
    });
}
