import { resolve } from 'node:path';
import { readDesign } from '../cosim/build/build';
import type { BuildContext, Design } from '../cosim/build/design';
import { simulatorOf, VERILATOR } from '../cosim/simulators';
import { readTextFile } from '../cosim/text-file';
import { type HdlHints, readHints } from './hdl-hints';
import type { Pin } from './pins';

export interface DesignBoundary {
  pins: Pin[];
  hints: HdlHints;
  /** Whether a SystemVerilog harness with DPI can stand around it, connected by `pins` alone. */
  wrappable: boolean;
}

export async function readBoundary(design: Design, context: BuildContext): Promise<DesignBoundary> {
  const { ports, inputs } = await readDesign(design, context);
  const texts = Object.keys(inputs).map((path) => readTextFile(resolve(context.root, path)));
  const isEscaped = (name: string): boolean => texts.some((text) => text.includes(`\\${name}`));
  const pins = ports.map(({ name, width, signed, direction }) => ({
    name,
    width,
    signed,
    direction,
    path: [name],
    escaped: isEscaped(name),
  }));
  return { pins, hints: readHints(design.top, texts), wrappable: simulatorOf(design, context) === VERILATOR };
}
