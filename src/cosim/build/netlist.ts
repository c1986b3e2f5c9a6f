// The hierarchy of an elaborated design: instances, named blocks and their variables.
import { indicesOf, type Range } from '../layout/layout';
import { DataTypes, rangeOf, type VariableType } from './data-types';
import type { SyntaxTree, TreeNode } from './syntax-tree';

export type Direction = 'input' | 'output' | 'inout';

export interface Variable extends VariableType {
  name: string;
  /** Set for a port. */
  direction?: Direction;
  isParameter: boolean;
  /** Set for an interface port, with the modport that it names or the empty text. */
  modport?: string;
}

const DIRECTIONS: Record<string, Direction> = {
  in: 'input',
  input: 'input',
  out: 'output',
  output: 'output',
  inout: 'inout',
};

function directionOf({ attributes }: TreeNode): Direction | undefined {
  return DIRECTIONS[(attributes.dir ?? attributes.direction ?? '').toLowerCase()];
}

const isBlock = ({ kind, name }: TreeNode): boolean =>
  (kind === 'begin' || kind === 'genblock') && name !== '';

interface Netlist {
  types: DataTypes;
  definitions: Map<string | undefined, TreeNode>;
}

/** An instance, or a named block in one. */
export class Scope {
  private readonly items: TreeNode[] = [];

  private constructor(
    private readonly netlist: Netlist,
    private readonly module: TreeNode,
    body: TreeNode,
  ) {
    const gather = (node: TreeNode): void => {
      if (isBlock(node) || ['var', 'cell', 'modport'].includes(node.kind)) this.items.push(node);
      else if (['always', 'initial', 'begin', 'genblock', 'if'].includes(node.kind))
        node.children.forEach(gather);
    };
    body.children.forEach(gather);
  }

  static top(tree: SyntaxTree): Scope {
    const modules = tree.root.children.filter(({ kind }) => kind === 'module' || kind === 'iface');
    const definitions = new Map(modules.map((node) => [node.attributes.addr ?? node.attributes.name, node]));
    const top = modules.find(({ attributes }) => attributes.topModule) ?? modules[0];
    return new Scope({ types: new DataTypes(tree), definitions }, top, top);
  }

  /** The module or interface, as the source names it. */
  get moduleName(): string {
    return this.module.attributes.origName ?? this.module.name;
  }

  get variables(): Variable[] {
    return this.items
      .filter(({ kind, attributes }) => kind === 'var' && !attributes.origName?.endsWith('__Viftop'))
      .map((node) => {
        const type = this.netlist.types.of(node, this.module);
        const { param, localparam, isParam, varType } = node.attributes;
        const { modportname, modportName } = type.node.attributes;
        return {
          ...type,
          name: node.name,
          direction: directionOf(node),
          isParameter: [param, localparam, isParam].includes('true') || varType === 'GENVAR',
          modport: type.node.kind === 'ifacerefdtype' ? (modportname ?? modportName ?? '') : undefined,
        };
      });
  }

  /** The instances and named blocks. Each element of an array of instances is one, as `lane[0]`. */
  get children(): [name: string, open: () => Scope][] {
    return this.items.flatMap((node): [string, () => Scope][] => {
      if (isBlock(node)) return [[node.name, () => new Scope(this.netlist, this.module, node)]];
      const module =
        node.kind === 'cell' && this.netlist.definitions.get(node.attributes.modp ?? node.attributes.defName);
      if (!module) return [];
      const range: Range | undefined = rangeOf(node);
      const names = range ? indicesOf(range).map((index) => `${node.name}[${index}]`) : [node.name];
      return names.map((name) => [name, () => new Scope(this.netlist, module, module)]);
    });
  }

  /** The scope of an instance, or of any element of an array of them. */
  instance(name: string): Scope {
    const [, open] = this.children.find(([other]) => other === name || other.startsWith(`${name}[`)) ?? [];
    if (open === undefined) throw new Error(`Verilator's tree has no instance ${name}`);
    return open();
  }

  /** For an interface: each modport's signals, with their directions. */
  get modports(): Map<string, Map<string, Direction | undefined>> {
    const signalsOf = ({ children }: TreeNode): Map<string, Direction | undefined> =>
      new Map(children.map((signal) => [signal.name, directionOf(signal)]));
    return new Map(
      this.items.filter(({ kind }) => kind === 'modport').map((node) => [node.name, signalsOf(node)]),
    );
  }
}
