import { resolve } from 'node:path';
import { readDesign } from '../cosim/build/build';
import type { BuildContext, Design } from '../cosim/build/design';
import { type Member, plainLayout } from '../cosim/layout/layout';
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

/** Inout ports and unpacked arrays are left as they start: undriven, and 0. */
function signalsOf(member: Member, path: Pin['path']): { signal: number; path: Pin['path'] }[] {
  if (member.kind === 'port') return [{ signal: member.signal, path }];
  if (member.kind === 'interface')
    return member.members.flatMap(([name, inner]) => signalsOf(inner, [...path, name]));
  if (member.kind !== 'array' || member.elements[0].kind !== 'interface') return [];
  return member.elements.flatMap((element, index) => signalsOf(element, [...path, member.low + index]));
}

export async function readBoundary(design: Design, context: BuildContext): Promise<DesignBoundary> {
  const { ports, layout = plainLayout(ports), inputs } = await readDesign(design, context);
  const texts = Object.keys(inputs).map((path) => readTextFile(resolve(context.root, path)));
  const pins = layout
    .flatMap(([name, member]) => signalsOf(member, [name]))
    .map(({ signal, path }) => ({
      ...ports[signal],
      path,
      escaped: texts.some((text) => text.includes(`\\${ports[signal].name}`)),
    }));
  const wrappable =
    simulatorOf(design, context) === VERILATOR && layout.every(([, { kind }]) => kind === 'port');
  return { pins, hints: readHints(design.top, texts), wrappable };
}
