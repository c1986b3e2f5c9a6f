import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ScratchProject } from '../support/project';
import { root } from '../support/simulate';

/** Copies the Verilog examples, without what a run in the checkout has left among them. */
export function copyExamples(to) {
  for (const folder of ['rtl', 'tb', 'sequences', 'coverage'])
    cpSync(join(root, 'examples', folder), join(to, folder), { recursive: true });
}

export function examplesProject() {
  const project = new ScratchProject();
  copyExamples(project.root);
  return project;
}

/** Keeps what a process writes. `shows` waits for text after what it has waited for before. */
export function follow(child) {
  const log = { text: '', from: 0, ended: false };
  let changed = () => undefined;
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => ((log.text += text), changed()));
  child.on('close', () => ((log.ended = true), changed()));
  return async function shows(pattern) {
    for (;;) {
      const found = pattern.exec(log.text.slice(log.from));
      if (found) return ((log.from += found.index + found[0].length), found);
      if (log.ended) throw new Error(`it ended without ${pattern}:\n${log.text}`);
      await new Promise((resolve) => (changed = resolve));
    }
  };
}
