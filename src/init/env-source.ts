// Writes env.ts: the agents, and the function that starts the clocks and resets the design.
import { access, block, capitalised, indent, paragraphs, quote } from './code';
import { planPins } from './harness';
import type { Pin } from './pins';
import type { StreamAgent, Survey, WishboneAgent } from './survey';
import type { Domain, Reset } from './timing';

const RESET_CYCLES = 10;

const own = (pin: Pin): string => access('this.dut', pin);
const write = (pin: Pin, value: number): string => `${access('dut', pin)}.value = ${value};`;
const resetLevel = ({ activeLow }: Reset): number => (activeLow ? 0 : 1);

export const isSource = ({ valid }: StreamAgent): boolean => valid.direction === 'input';
export const isSink = (stream: StreamAgent): boolean => !isSource(stream) && stream.ready !== undefined;
export const beatItem = ({ name }: StreamAgent): string => `${name}Beat`;
const beatType = (stream: StreamAgent): string =>
  stream.payload.length > 0 ? capitalised(beatItem(stream)) : 'object';

export function streamClass(stream: StreamAgent): string {
  return isSource(stream) ? 'StreamSource' : isSink(stream) ? 'StreamSink' : 'StreamMonitor';
}

function busClass({ role }: WishboneAgent): string {
  return role === 'slave' ? 'WishboneMaster' : 'WishboneResponder';
}

export function importLine(names: readonly string[], from: string): string[] {
  const sorted = [...new Set(names)].sort((a, b) =>
    a.replace('type ', '').localeCompare(b.replace('type ', ''), 'en'),
  );
  const line = `import { ${sorted.join(', ')} } from '${from}';`;
  if (sorted.length === 0) return [];
  return line.length <= 110 ? [line] : block('import {', sorted, `} from '${from}';`);
}

function timing({ clock, reset }: Domain): string[] {
  return [
    `clock: ${own(clock)}`,
    ...(reset ? [`reset: ${own(reset.pin)}${reset.activeLow ? '.is(0)' : ''}`] : []),
  ];
}

function beatDeclarations(stream: StreamAgent): string[] {
  const { payload, fields } = stream;
  if (payload.length === 0) return [];
  const types = payload.map(({ pin }, index) => `${fields[index]}: ${pin.width > 32 ? 'bigint' : 'number'};`);
  const draws = payload.map(
    ({ pin }, index) => `${fields[index]}: rand.bits(${pin.width}${pin.width > 32 ? 'n' : ''})`,
  );
  return paragraphs(
    [`export interface ${beatType(stream)} {`, ...indent(types), '}'],
    isSource(stream) ? block(`export const ${beatItem(stream)} = rand.item({`, draws, '});') : [],
  );
}

function member(name: string, type: string, config: readonly (string | string[])[]): string[] {
  return block(`readonly ${name} = this.create(${type}, '${name}', {`, config, '});');
}

function streamMember(stream: StreamAgent): string[] {
  const { valid, ready, payload, fields } = stream;
  const signals = payload.map(({ pin }, index) => `${fields[index]}: ${own(pin)}`);
  return member(stream.name, `${streamClass(stream)}<${beatType(stream)}>`, [
    ...timing(stream),
    `valid: ${own(valid)}`,
    ...(ready ? [`ready: ${own(ready)}`] : []),
    block('payload: {', signals, '}'),
  ]);
}

/** `memory` is the id of the harness's memory on this bus, or -1 if it has none. */
function busMember(bus: WishboneAgent, memory: number): string[] {
  const pins = Object.entries({ ...bus.pins, ...(memory >= 0 && planPins(bus)) });
  const never = ['// The design has no reset, and this never holds.', `reset: ${own(bus.clock)}.isNot(0, 0)`];
  const config = block(
    'bus: {',
    [
      ...timing(bus),
      ...(bus.reset ? [] : [never]),
      ...pins.map(([role, pin]) => `${role}: ${own(pin)}`),
      ...(bus.wordAddressed ? ['wordAddressed: true'] : []),
    ],
    '}',
  );
  if (bus.role === 'slave') return member(bus.name, busClass(bus), [config]);
  if (memory < 0) return member(bus.name, busClass(bus), [config, 'active: false']);
  return [
    `readonly ${bus.name}Memory = this.sim.memory({ id: ${memory}, endian: 'little' });`,
    ...member(bus.name, busClass(bus), [config, 'policy: { waits: [0, 2] }']),
  ];
}

function startFunction({ clocks, resets, others }: Survey, hasAgents: boolean): string[] {
  const slowest = clocks.at(-1);
  const wait = slowest
    ? `await ${access('dut', slowest.pin)}.cycles(${RESET_CYCLES});`
    : "await test.sim.timer('10ns');";
  const release = [
    ...resets.map((reset) => write(reset.pin, 1 - resetLevel(reset))),
    ...(resets.length > 0 ? [wait] : []),
  ];
  const inputs = [
    ...clocks.map(({ pin, period }) => `test.sim.clock(${access('dut', pin)}, '${period}');`),
    ...others.map(({ pin, value }) => write(pin, value)),
    ...resets.map((reset) => write(reset.pin, resetLevel(reset))),
  ];
  const body = [
    ...(hasAgents || inputs.length > 0 ? ['const { dut } = test;'] : []),
    ...inputs,
    wait,
    ...(hasAgents
      ? [
          '// Only now, so that no checker sees the random state in which the design starts.',
          "const env = test.create(Env, 'env', { dut });",
        ]
      : []),
    ...release,
    ...(hasAgents ? ['return env;'] : []),
  ];
  const steps = [
    ...(slowest ? ['starts the clocks'] : []),
    ...(resets.length > 0 ? ['resets the design'] : []),
  ];
  return [
    `/** ${['Gives the inputs their first values', ...steps].join(', ').replace(/, (?!.*,)/, ' and ')}. */`,
    `export async function start(test: Test<Ports>): Promise<${hasAgents ? 'Env' : 'void'}> {`,
    ...indent(body),
    '}',
  ];
}

/** `answered` are the buses that the harness gives a responder, in the order of their memories. */
export function envSource(top: string, survey: Survey, answered: readonly WishboneAgent[]): string {
  const { streams } = survey;
  const buses = survey.buses.filter(({ unsupported }) => !unsupported);
  const members = [
    ...streams.map(streamMember),
    ...buses.map((bus) => busMember(bus, answered.indexOf(bus))),
  ];
  const draws = streams.some((stream) => isSource(stream) && stream.payload.length > 0);
  const core = [
    'type Dut',
    'type Test',
    ...(members.length > 0 ? ['Component'] : []),
    ...(draws ? ['rand'] : []),
  ];
  const env = [
    'export class Env extends Component<{ dut: Ports }> {',
    ...indent(paragraphs(['private readonly dut = this.config.dut;'], ...members)),
    '}',
  ];
  const lines = paragraphs(
    [
      ...importLine(core, 'tsuvm'),
      ...importLine(streams.map(streamClass), 'tsuvm/stream'),
      ...importLine(buses.map(busClass), 'tsuvm/wishbone'),
    ],
    [`export type Ports = Dut<${quote(top)}>;`],
    ...streams.map(beatDeclarations),
    members.length > 0 ? env : [],
    startFunction(survey, members.length > 0),
  );
  return `${lines.join('\n')}\n`;
}
