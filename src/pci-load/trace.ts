import type { PciLoadScenario } from './scenario';
import { loadName } from './tables';
import { simulatePciLoad } from './trial';

const OVERRUNS_SHOWN = 10;

/** Tells what happens at one load with the first seed, a line at a time. */
export function trace(scenario: PciLoadScenario, load: number, say: (line: string) => void): void {
  const { seed, clocks, masters } = scenario;
  let [generated, overruns] = [0, 0];
  say(`load ${loadName(load)}, seed ${seed}`);
  simulatePciLoad(scenario, {
    load,
    seed,
    onEvent({ clock, kind, master }) {
      const { name, buffer } = masters[master];
      if (kind !== 'selected') generated += buffer;
      if (kind === 'overrun' && ++overruns > OVERRUNS_SHOWN) return;
      const what = kind === 'buffer' ? `new buffer, ${generated} bytes generated so far` : kind;
      say(`${`${clock}`.padStart(`${clocks}`.length)}  ${name}: ${what}`);
    },
  });
  if (overruns > OVERRUNS_SHOWN) say(`overruns not shown: ${overruns - OVERRUNS_SHOWN}`);
}
