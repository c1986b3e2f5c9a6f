// Writes bench.ts: the design's description, and its first tests.
import type { Design } from '../cosim/build/design';
import { access, array, block, indent, key, paragraphs, quote } from './code';
import { beatItem, importLine, isSink, isSource } from './env-source';
import type { StreamAgent, Survey } from './survey';

const BEATS = 20;
/** 500 cycles of the fastest clock. It is less than any checker waits, as a design may need setting up to answer. */
const DURATION = '5us';

const drawsBeats = (stream: StreamAgent): boolean => isSource(stream) && stream.payload.length > 0;

function traffic({ streams, buses }: Survey): string[] {
  const sends = streams.filter(isSource).map((stream) => {
    const beats = drawsBeats(stream)
      ? `test.random.items(${beatItem(stream)}, ${BEATS})`
      : `Array.from({ length: ${BEATS} }, () => ({}))`;
    return `env.${stream.name}.send(${beats})`;
  });
  const reads = buses
    .filter(({ role, unsupported }) => role === 'slave' && !unsupported)
    .map(({ name }) => `env.${name}.start((seq) => seq.send({ address: 0, write: false }))`);
  return [...sends, ...reads].map((call) => `test.sim.fork(() => ${call});`);
}

function body(survey: Survey, setUp: readonly string[] = []): string[] {
  const driving = [...setUp, ...traffic(survey)];
  const output = survey.pins.find(({ direction }) => direction === 'output');
  // A name that could end the comment is left out of it.
  const plain = output && /^[\w.]+$/.test(output.name);
  const example = plain
    ? `: test.expectEqual(${access('test.dut', output)}.value, 0${output.width > 32 ? 'n' : ''})`
    : '.';
  return [
    `${driving.length > 0 ? 'const env = ' : ''}await start(test);`,
    ...driving,
    `await test.sim.timer('${DURATION}');`,
    ...(setUp.length > 0
      ? []
      : [
          '// So far only a broken protocol rule, an assertion or $error can fail this test.',
          `// Replace the next line with checks of your own${example}`,
        ]),
    'test.countComparisons();',
  ];
}

function tests(survey: Survey): string[] {
  const smoke = ['async smoke(test) {', ...indent(body(survey)), '},'];
  const stalls = survey.streams
    .filter(isSink)
    .map(({ name }) => `env.${name}.setBackPressure({ stallRate: 0.5 });`);
  const run = ['async run(test) {', ...indent(body(survey, stalls)), '}'];
  return paragraphs(smoke, stalls.length > 0 ? block('stalls: {', ['suites: { full: 5 }', run], '},') : []);
}

function settings(name: string, values: Design['defines'] = {}): string[][] {
  const entries = Object.entries(values).map(
    ([setting, value]) => `${key(setting)}: ${typeof value === 'number' ? value : quote(value)}`,
  );
  return entries.length > 0 ? [block(`${name}: {`, entries, '}')] : [];
}

export function benchSource(design: Design, survey: Survey, withResponder: boolean): string {
  const { top, sources, includeDirs = [], simulator } = design;
  const files = [...sources.map(quote), ...(withResponder ? ['...wishboneSources'] : [])];
  const modports = Object.entries(design.interfaces ?? {}).map(
    ([port, { modport = '' }]) => `${key(port)}: { modport: ${quote(modport)} }`,
  );
  const definition = [
    `top: ${quote(top)}`,
    array('sources: ', files, 1),
    ...(includeDirs.length > 0 ? [array('includeDirs: ', includeDirs.map(quote), 1)] : []),
    ...settings('defines', design.defines),
    ...settings('parameters', design.parameters),
    ...(modports.length > 0 ? [block('interfaces: {', modports, '}')] : []),
    ...(simulator ? [`simulator: ${quote(simulator)}`] : []),
    ['tests: {', ...indent(tests(survey)), '}'],
  ];
  const lines = paragraphs(
    [
      ...importLine(['defineBench'], 'tsuvm'),
      ...importLine(withResponder ? ['wishboneSources'] : [], 'tsuvm/wishbone'),
      ...importLine([...survey.streams.filter(drawsBeats).map(beatItem), 'start'], './env'),
    ],
    block('export default defineBench({', definition, '});'),
  );
  return `${lines.join('\n')}\n`;
}
