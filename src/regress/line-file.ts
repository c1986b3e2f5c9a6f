import { closeSync, openSync, writeFileSync } from 'node:fs';
import { messageOf, SimulatorError } from '../cosim/errors';

/** A text file written line by line. With no buffer, a run that is killed loses none of its log. */
export class LineFile {
  private readonly descriptor: number;
  private pending = '';

  constructor(
    private readonly path: string,
    private readonly bufferSize = 0,
  ) {
    this.descriptor = openSync(path, 'a');
  }

  readonly write = (line: string): void => {
    this.pending += `${line}\n`;
    if (this.pending.length > this.bufferSize) this.flush();
  };

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }

  private flush(): void {
    const text = this.pending;
    this.pending = '';
    try {
      writeFileSync(this.descriptor, text);
    } catch (error) {
      throw new SimulatorError(`cannot write ${this.path}: ${messageOf(error)}`);
    }
  }
}
