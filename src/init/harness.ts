// A top module that puts a `wishbone_responder` on each bus of which the design is the master.
import type { Design } from '../cosim/build/design';
import { indent, paragraphs } from './code';
import type { Pin } from './pins';
import type { Survey, WishboneAgent } from './survey';

const identifier = (name: string): string => (/^[A-Za-z_][\w$]*$/.test(name) ? name : `\\${name} `);
const net = ({ name, escaped }: Pin): string => (escaped ? `\\${name} ` : identifier(name));

/** The ports by which the testbench tells a bus's responder how to answer. */
export function planPins({ name }: WishboneAgent): { plan: Pin; planTaken: Pin } {
  const pin = (suffix: string, width: number, direction: Pin['direction']): Pin => {
    const port = `${name}_responder_${suffix}`;
    return { name: port, path: [port], width, direction, signed: false };
  };
  return { plan: pin('plan', 16, 'input'), planTaken: pin('plan_taken', 1, 'output') };
}

function list(open: string, items: readonly string[], close: string): string[] {
  const lines = items.map((item, index) => `    ${item}${index + 1 < items.length ? ',' : ''}`);
  return [open, ...lines, close];
}

const connections = (pins: Readonly<Record<string, string | number>>): string[] =>
  Object.entries(pins).map(([name, value]) => `.${identifier(name)}(${value})`);

function declaration(pin: Pin): string {
  const { direction, signed, width } = pin;
  const type = `logic${signed ? ' signed' : ''}${width > 1 ? ` [${width - 1}:0]` : ''}`;
  return `${direction.padEnd(6)} ${type} ${net(pin)}`;
}

/** The responder has 32 bits of data and byte addresses. A narrower bus gets its lanes of that, little-endian. */
function responder(bus: WishboneAgent, memory: number): string[] {
  const { pins, reset, name } = bus;
  const { plan, planTaken } = planPins(bus);
  const { width } = pins.datW;
  const [address, word, lane] = ['address', 'word', 'lane'].map((part) => `${name}_responder_${part}`);
  const narrow = width < 32;
  const select = pins.sel ? net(pins.sel) : `${width / 8}'b${'1'.repeat(width / 8)}`;
  const ports = connections({
    clk_i: net(bus.clock),
    rst_i: reset ? `${reset.activeLow ? '!' : ''}${net(reset.pin)}` : "1'b0",
    cyc_i: net(pins.cyc),
    stb_i: net(pins.stb),
    we_i: net(pins.we),
    adr_i: address,
    sel_i: narrow ? `4'(${select}) << ${lane}` : select,
    dat_i: narrow ? `{${32 / width}{${net(pins.datW)}}}` : net(pins.datW),
    dat_o: narrow ? word : net(pins.datR),
    ack_o: net(pins.ack),
    err_o: pins.err ? net(pins.err) : '',
    rty_o: pins.rty ? net(pins.rty) : '',
    plan_i: net(plan),
    plan_taken_o: net(planTaken),
  });
  const lanes = [
    `wire [1:0] ${lane} = ${address}[1:0] & 2'd${4 - width / 8};`,
    `wire [31:0] ${word};`,
    `assign ${net(pins.datR)} = ${word}[8*${lane}+:${width}];`,
  ];
  return [
    `wire [31:0] ${address} = 32'(${net(pins.adr)})${bus.wordAddressed ? ` * ${width / 8}` : ''};`,
    ...(narrow ? lanes : []),
    ...list(`wishbone_responder #(.MEMORY(${memory})) ${name}_responder (`, ports, ');'),
  ];
}

export function harnessSource(
  name: string,
  design: Design,
  { pins }: Survey,
  buses: readonly WishboneAgent[],
): string {
  const answers = new Set(buses.flatMap(({ pins: { datR, ack, err, rty } }) => [datR, ack, err, rty]));
  const ports = [
    ...pins.map((pin): Pin => (answers.has(pin) ? { ...pin, direction: 'output' } : pin)),
    ...buses.flatMap((bus) => Object.values(planPins(bus))),
  ];
  const parameters = connections(design.parameters ?? {});
  const instance = `${identifier(design.top)}${parameters.length > 0 ? ` #(${parameters.join(', ')})` : ''}`;
  const wires = pins.map((pin) => `.${net(pin)}(${net(pin)})`);
  const lines = paragraphs(
    [
      '// The design, with a memory that answers on each of its Wishbone master ports.',
      ...list(`module ${name} (`, ports.map(declaration), ');'),
    ],
    indent(paragraphs(list(`${instance} design_under_test (`, wires, ');'), ...buses.map(responder))),
    ['endmodule'],
  );
  return `${lines.join('\n')}\n`;
}
