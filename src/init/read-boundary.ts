import { resolve } from 'node:path';
import type { BuildContext, Design } from '../cosim/build/design';
import { findToolchain } from '../cosim/build/tools';
import { verilate } from '../cosim/build/verilate';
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
  const { ports, inputs } = await verilate(design, context, findToolchain());
  const texts = Object.keys(inputs).map((path) => readTextFile(resolve(context.root, path)));
  const isEscaped = (name: string): boolean => texts.some((text) => text.includes(`\\${name}`));
  const pins = ports.map(({ name, width, signed, direction }) => ({ name, width, signed, direction, path: [name], escaped: isEscaped(name) }));
  return { pins, hints: readHints(design.top, texts), wrappable: true };
}
