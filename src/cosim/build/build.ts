import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { LinkName } from '../link';
import type { PortInfo } from '../signal';
import { cacheDirectory } from './cache';
import { Compiler, type FrontEnd, frontEndOf } from './compile';
import type { BuildContext, Design } from './design';
import { findToolchain } from './tools';
import { verilate } from './verilate';

/** A simulator that is ready to launch. Plain data, so that it can be handed to another process. */
export interface Build {
  top: string;
  link: LinkName;
  /** The simulator's program, or its addon. */
  executable: string;
  ports: PortInfo[];
  /** The hash of every HDL file, by its path from the project's root. */
  inputs: Record<string, string>;
  /** Verilator's warnings. */
  logPath: string;
}

/** Builds the design, or finds it in the cache by the content of everything that went into it. */
export async function buildDesign(design: Design, context: BuildContext, frontEnd?: FrontEnd): Promise<Build> {
  const { link = 'zeromq' } = context;
  const toolchain = findToolchain();
  const model = await verilate(design, context, toolchain);
  const compiler = new Compiler(toolchain, cacheDirectory(context.root), context.limit ?? pLimit(availableParallelism()));
  return {
    top: design.top,
    link,
    executable: await compiler.link(model, frontEnd ?? frontEndOf(link), context.onBuild),
    ports: model.ports,
    inputs: model.inputs,
    logPath: join(model.directory, 'verilator.log'),
  };
}
