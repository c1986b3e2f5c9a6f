// Has Verilator turn a design into C++: first to learn its ports, then, in a wrapper if they need one, for good.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SimulatorError } from '../errors';
import { buildArguments, sourceArguments, topArguments } from './arguments';
import { type Boundary, type BoundaryPlan, planBoundary } from './boundary';
import type { BuildContext, Design } from './design';
import type { DesignSources } from './file-list';
import { type InterfacePort, interfacePortsOf } from './interface-ports';
import { Scope } from './netlist';
import { PathAliases } from './path-aliases';
import { elaborate, type SyntaxTree } from './syntax-tree';
import { runTool } from './tools';
import { Wrapper, WRAPPER } from './wrapper';

const ERROR_LINES_SHOWN = 40;

export class Translation {
  private readonly aliases: PathAliases;
  private sourceArgs: string[] = [];

  constructor(
    private readonly design: Design,
    private readonly sources: DesignSources,
    private readonly context: BuildContext,
    private readonly verilator: string,
    /** Gets the C++, and the warnings in verilator.log. */
    private readonly directory: string,
  ) {
    this.aliases = new PathAliases(context.root);
  }

  async run(): Promise<Boundary> {
    try {
      this.sourceArgs = sourceArguments(this.aliases.apply(this.sources), this.context.root);
      return await this.translate();
    } finally {
      this.aliases.remove();
    }
  }

  private async translate(): Promise<Boundary> {
    const { wrapper, ...boundary } = await this.plan();
    const args = [...buildArguments(this.context), ...this.argumentsFor(wrapper), '--Mdir', this.directory];
    const { ok, output } = await runTool(this.verilator, args, this.context.root);
    if (!ok) throw this.failure(output);
    writeFileSync(join(this.directory, 'verilator.log'), this.aliases.restore(output));
    this.aliases.restoreIn(this.directory);
    return boundary;
  }

  private async plan(): Promise<BoundaryPlan> {
    const { design, verilator, context, directory } = this;
    let interfaces: InterfacePort[] = [];
    let tree = await elaborate(verilator, this.argumentsFor(), context.root, directory);
    if (hasInterfacePorts(tree)) {
      const { output } = await runTool(
        verilator,
        ['-E', '-P', '-Wno-fatal', ...this.sourceArgs],
        context.root,
      );
      interfaces = interfacePortsOf(output, design);
      const connected = { source: new Wrapper(design, interfaces).source, configuration: '' };
      tree = await elaborate(verilator, this.argumentsFor(connected), context.root, directory);
    }
    if ('errors' in tree) throw this.failure(tree.errors);
    return planBoundary(design, Scope.top(tree), interfaces);
  }

  private argumentsFor(wrapper?: BoundaryPlan['wrapper']): string[] {
    if (wrapper === undefined) return [...topArguments(this.design), ...this.sourceArgs];
    const [configuration, source] = ['vlt', 'sv'].map((extension) =>
      join(this.directory, `${WRAPPER}.${extension}`),
    );
    writeFileSync(configuration, wrapper.configuration);
    writeFileSync(source, wrapper.source);
    // Last, the wrapper sees the design's macros and packages.
    return ['--top-module', WRAPPER, '-Wfuture-ENUMVALUE', configuration, ...this.sourceArgs, source];
  }

  /** Hundreds of warnings must not bury the errors. */
  private failure(output: string): SimulatorError {
    const errors = output.split(/^(?=%)/m).filter((message) => !message.startsWith('%Warning'));
    const shown = (errors.join('') || output).trimEnd().split('\n').slice(0, ERROR_LINES_SHOWN);
    const hints = this.sources.files
      .filter(isUtf16)
      .map((path) => `${path} is UTF-16; Verilator needs it saved as UTF-8.`);
    if (output.includes('%Error-NOTIMING'))
      hints.push("Delays and waits are left out unless the bench has verilatorArgs: ['--timing'].");
    const lines = [`Verilator cannot build ${this.design.top}:`, ...shown, ...hints];
    return new SimulatorError(this.aliases.restore(lines.join('\n')));
  }
}

/** Verilator refuses them, but for newer releases when the design has an instance of that interface too. */
function hasInterfacePorts(tree: SyntaxTree | { errors: string }): boolean {
  if ('errors' in tree) return tree.errors.includes('Interfaced port on top level module');
  return Scope.top(tree).variables.some(({ modport }) => modport !== undefined);
}

function isUtf16(path: string): boolean {
  return existsSync(path) && readFileSync(path).subarray(0, 4).includes(0);
}
