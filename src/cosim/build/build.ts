import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { type Bridge, buildForCocotb, readForCocotb } from '../cocotb/build';
import type { Layout } from '../layout/layout';
import type { LinkName } from '../link';
import type { PortInfo } from '../signal';
import { simulatorOf, VERILATOR } from '../simulators';
import { cacheDirectory } from './cache';
import { Compiler, type FrontEnd, frontEndOf } from './compile';
import type { BuildContext, Design } from './design';
import { findToolchain } from './tools';
import { verilate } from './verilate';

/** A simulator that is ready to launch. Plain data, so that it can be handed to another process. */
export interface Build {
  top: string;
  simulator: string;
  link: LinkName;
  /** The simulator's program, or its addon. */
  executable: string;
  /** Set on every simulator but Verilator. Those are reached through cocotb, and have four states. */
  bridge?: Bridge;
  /** What this simulator leaves out, for the user to be told. */
  limits?: string[];
  /** The signal table. */
  ports: PortInfo[];
  /** How it appears on `dut`. Without it, each entry is a port of that name. */
  layout?: Layout;
  /** The hash of every HDL file, by its path from the project's root. */
  inputs: Record<string, string>;
  /** The HDL compiler's warnings. */
  logPath: string;
}

/** A design's ports and the files that it is made of, which needs no C++ compiler. */
export async function readDesign(
  design: Design,
  context: BuildContext,
): Promise<Pick<Build, 'ports' | 'layout' | 'inputs'>> {
  const simulator = simulatorOf(design, context);
  return simulator === VERILATOR
    ? verilate(design, context, findToolchain())
    : readForCocotb(simulator, design, context);
}

/** Builds the design, or finds it in the cache by the content of everything that went into it. */
export async function buildDesign(
  design: Design,
  context: BuildContext,
  frontEnd?: FrontEnd,
): Promise<Build> {
  const simulator = simulatorOf(design, context);
  if (simulator !== VERILATOR) return buildForCocotb(simulator, design, context);
  const link = context.link ?? design.link ?? 'zeromq';
  const toolchain = findToolchain();
  const model = await verilate(design, context, toolchain);
  const compiler = new Compiler(
    toolchain,
    cacheDirectory(context.root),
    context.limit ?? pLimit(availableParallelism()),
  );
  return {
    top: design.top,
    simulator,
    link,
    executable: await compiler.link(model, frontEnd ?? frontEndOf(link), context.onBuild),
    ports: model.ports,
    layout: model.layout,
    inputs: model.inputs,
    logPath: join(model.directory, 'verilator.log'),
  };
}
