import { MultiBar, Presets } from 'cli-progress';
import type { RunResult } from './results';
import { runLine } from './run-text';

export interface Progress {
  finished(run: RunResult): void;
  stop(): void;
}

/** On a terminal, a bar with the time left and a line for each failure; elsewhere a line for each run. */
export function startProgress(total: number, out: NodeJS.WriteStream = process.stdout): Progress {
  let done = 0;
  if (!out.isTTY) {
    const counter = (): string => `[${`${++done}`.padStart(`${total}`.length)}/${total}]`;
    return { finished: (run) => out.write(`${counter()} ${runLine(run)}\n`), stop: () => undefined };
  }
  const format = '{bar} {value}/{total} runs, {failed} failed, {left}';
  const bars = new MultiBar(
    { stream: out, format, clearOnComplete: true, forceRedraw: true },
    Presets.shades_classic,
  );
  const bar = bars.create(total, 0, { failed: 0, left: 'starting' });
  const started = performance.now();
  let failed = 0;
  return {
    finished(run) {
      if (run.status !== 'passed') {
        failed++;
        bars.log(`${runLine(run)}\n`);
      }
      const seconds = (((performance.now() - started) / ++done) * (total - done)) / 1000;
      bar.update(done, {
        failed,
        left: `${seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.ceil(seconds / 60)} min`} left`,
      });
    },
    stop() {
      bars.update();
      bars.stop();
    },
  };
}
