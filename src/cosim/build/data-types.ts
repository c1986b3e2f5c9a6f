// The types of variables, from the type table of Verilator's tree.
import { type PackedType, type Range, sizeOf } from '../layout/layout';
import type { SyntaxTree, TreeNode } from './syntax-tree';

const INTEGRAL = /^(logic|bit|byte|shortint|int|longint|integer|time|LOGIC_IMPLICIT)$/;

export interface VariableType {
  /** The unpacked dimensions, outermost first. */
  dimensions: Range[];
  /** Absent for a type that is not made of bits, such as `real` or an interface. */
  element?: PackedType;
  /** The element's entry in the type table. */
  node: TreeNode;
}

function constantBits({ name }: TreeNode): bigint | undefined {
  const digits = /^\d+'s?h([\da-f]+)$/.exec(name)?.[1];
  return digits === undefined ? undefined : BigInt(`0x${digits}`);
}

/** The range among a node's children, of an array type or an array of instances. */
export function rangeOf(node: TreeNode): Range | undefined {
  const bounds = node.children.find(({ kind }) => kind === 'range')?.children;
  const [left, right] = (bounds ?? []).map((bound) => Number(BigInt.asIntN(32, constantBits(bound) ?? 0n)));
  return bounds && [left, right];
}

export class DataTypes {
  private readonly byId = new Map<string | undefined, TreeNode>();
  private readonly enums: TreeNode[] = [];
  /** For the XML: the name of the type with which each declaration was written. */
  private readonly writtenAs = new Map<TreeNode, string>();
  private readonly typedefs: TreeNode[];

  constructor(private readonly tree: SyntaxTree) {
    const table = tree.root.children.find(({ kind }) => kind === 'typetable')?.children ?? [];
    for (const node of table) this.byId.set(node.attributes.id ?? node.attributes.addr, node);
    this.typedefs = tree.root.children.flatMap(({ children }) =>
      children.filter(({ kind }) => kind === 'typedef'),
    );
    if (tree.format === 'json') return;
    this.enums = table.filter(({ kind }) => kind === 'enumdtype');
    this.matchReferences(table);
  }

  /** `module` is where the variable is declared. */
  of(variable: TreeNode, module: TreeNode): VariableType {
    const dimensions: Range[] = [];
    let node = this.target(variable, module);
    for (; node.kind === 'unpackarraydtype'; node = this.target(node, module))
      dimensions.push(rangeOf(node) as Range);
    return { dimensions, element: this.packed(node, module), node };
  }

  private packed(node: TreeNode, module: TreeNode): PackedType | undefined {
    const signed = node.attributes.signed === 'true';
    if (node.kind === 'basicdtype') {
      const { left = '0', right = '0', range = `${left}:${right}`, keyword = node.name } = node.attributes;
      const [high, low] = range.split(':').map(Number);
      return INTEGRAL.test(keyword) ? { kind: 'bits', width: sizeOf([high, low]), signed } : undefined;
    }
    if (node.kind === 'structdtype' || node.kind === 'uniondtype') return this.struct(node, module);
    if (node.kind !== 'enumdtype' && node.kind !== 'packarraydtype') return undefined;
    const inner = this.packed(this.target(node, module), module);
    if (inner === undefined) return undefined;
    if (node.kind === 'enumdtype')
      return { kind: 'enum', width: inner.width, signed: inner.signed, labels: labelsOf(node) };
    const range = rangeOf(node) as Range;
    // In `logic signed [1:0][3:0]` the whole is signed and its elements are not; Verilator marks the elements.
    const named = this.writtenAs.has(node) || this.byId.get(node.attributes.refDTypep)?.kind === 'refdtype';
    const element = named ? inner : { ...inner, signed: false };
    return {
      kind: 'array',
      width: sizeOf(range) * inner.width,
      signed: !named && inner.signed,
      range,
      element,
    };
  }

  private struct(node: TreeNode, module: TreeNode): PackedType | undefined {
    if (this.tree.format === 'json' && node.attributes.packed !== 'true') return undefined;
    const fields = [];
    let width = 0;
    for (const member of node.children.filter(({ kind }) => kind === 'memberdtype').reverse()) {
      const type = this.packed(this.target(member, module), module);
      if (type === undefined) return undefined;
      const low = node.kind === 'uniondtype' ? 0 : width;
      fields.unshift({ name: member.name, low, type });
      width = Math.max(width, low + type.width);
    }
    return { kind: 'struct', width, signed: node.attributes.signed === 'true', fields };
  }

  /** The type of a variable or a member, or of what an array or an enum is made of. */
  private target(node: TreeNode, module: TreeNode): TreeNode {
    const { refDTypep, dtypep, sub_dtype_id, dtype_id, vartype } = node.attributes;
    const id = refDTypep ?? dtypep ?? sub_dtype_id ?? dtype_id;
    const type = this.byId.get(id) ?? { ...node, kind: 'unknown' };
    if (type.kind === 'refdtype') return this.target(type, module);
    return this.enumNamed(vartype ?? this.writtenAs.get(node), id, module) ?? type;
  }

  /** The XML gives an enum's base type wherever the enum is used, so the enum is found again by its name. */
  private enumNamed(
    name: string | undefined,
    base: string | undefined,
    module: TreeNode,
  ): TreeNode | undefined {
    if (name === undefined) return undefined;
    const named = this.enums.filter(
      (node) => node.attributes.sub_dtype_id === base && node.name.replace(/.*[.:]/, '') === name,
    );
    const own = named.find((node) => node.name === `${module.attributes.origName}.${name}`);
    const shared = named.filter((node) => node.name.includes('::'));
    const found = own ?? [shared, named].find((candidates) => candidates.length === 1)?.[0];
    if (found || named.length > 0) return found;
    const alias = this.typedefs.find((node) => node.name === name && node.attributes.dtype_id === base);
    const original = alias && this.writtenAs.get(alias);
    return original === name ? undefined : this.enumNamed(original, base, module);
  }

  /** A type's name belongs to the first declaration after it on its line that has the same base type. */
  private matchReferences(table: TreeNode[]): void {
    const declarations = table.flatMap((node) => (/arraydtype$/.test(node.kind) ? [node] : node.children));
    const nodes = [...table.filter(({ kind }) => kind === 'refdtype'), ...declarations, ...this.typedefs]
      .filter(({ kind }) => /^(refdtype|memberdtype|\w+arraydtype|typedef)$/.test(kind))
      .map((node) => ({ node, ...this.tree.spanOf(node) }))
      .sort((a, b) => a.column - b.column);
    const unclaimed = new Map<string, string[]>();
    for (const { node, file, line } of nodes) {
      const key = `${file}:${line}:${node.attributes.sub_dtype_id ?? node.attributes.dtype_id}`;
      const names = unclaimed.get(key) ?? [];
      unclaimed.set(key, names);
      if (node.kind === 'refdtype') names.push(node.name);
      else if (names.length > 0) this.writtenAs.set(node, names.pop() as string);
    }
  }
}

function labelsOf({ children }: TreeNode): [string, string][] {
  return children.flatMap(({ kind, name, children: [value] }): [string, string][] => {
    const bits = kind === 'enumitem' ? constantBits(value) : undefined;
    return bits === undefined ? [] : [[name, `${bits}`]];
  });
}
