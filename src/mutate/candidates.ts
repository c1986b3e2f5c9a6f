// Finds every mutant of a design: in what is computed at run time, and in nothing that shapes or checks the design.
import { hashOf } from '../cosim/build/cache';
import type { MutantKind } from '../report/mutation-results';
import {
  type Change,
  changeCondition,
  changeUnary,
  isUnary,
  levelOf,
  offByOne,
  operatorOf,
  swapBinary,
} from './changes';
import { isOpaque, PURE_SYSTEM_CALL, unmasked } from './expressions';
import type { Mutant, Site } from './mutant';
import {
  childOf,
  DESIGN_UNIT,
  enclosing,
  findAll,
  nameOf,
  type SourceFile,
  type SyntaxNode,
  unwrapped,
} from './syntax';

const NOT_LOGIC =
  /assert|assume|cover|^(class|program|checker|property|sequence|parameter|local_parameter|type)_decl|^(initial|final)_construct|^(bind_|specify_|constant_|parameter_value|event_control|delay|subroutine_call_statement|case_item_expression|range_list|casting_type|for_|tf_port)|_dimension$|_lvalue$/;
const NOT_SYNTHESISED = /`ifndef\s+SYNTHESIS\b[^]*?`(endif|else)|translate_off[^]*?translate_on/g;
const PROCESS =
  /^(continuous_assign|always_construct|net_declaration|(function|task)_declaration|module_instantiation)$/;
const ASSIGNMENT = /^(non)?blocking_assignment$/;
const CONSTANT_DECLARATION =
  /^(param_assignment|enum_name_declaration|genvar_initialization|for_variable_declaration|list_of_genvar_identifiers)$/;
const RESET_NAME = /(^|_)[a-z]?(rst|reset)[nb]?(_|$)/i;

export interface Candidates {
  /** In the order of the source. */
  mutants: Mutant[];
  /** `file:line` of each place that the parser could not read, and that has no mutants for that reason. */
  unread: string[];
}

/** The parser knows no types, so constants are known by their names. */
function constantsIn(file: SourceFile, node: SyntaxNode): string[] {
  return findAll(node, CONSTANT_DECLARATION).map((declaration) => nameOf(file, declaration));
}

/** Verilator runs these while it elaborates, when no mutant can be selected yet. */
function functionsInConstants(file: SourceFile): string[] {
  return findAll(file.root, /^(param_assignment|constant_expression|parameter_value_assignment)$/).flatMap(
    (node) => Array.from(file.flat(node).matchAll(/(\w+) ?\(/g), ([, name]) => name),
  );
}

class Finder {
  readonly found: Omit<Mutant, 'id'>[] = [];
  readonly unread: number[] = [];
  private readonly unsynthesised: [start: number, end: number][];
  private module = '';
  private constants: ReadonlySet<string>;
  private resetBranch?: SyntaxNode;

  constructor(
    private readonly file: SourceFile,
    private readonly sharedConstants: ReadonlySet<string>,
    private readonly constantFunctions: ReadonlySet<string>,
  ) {
    this.constants = sharedConstants;
    this.unsynthesised = Array.from(file.text.matchAll(NOT_SYNTHESISED), (match) => [
      match.index,
      match.index + match[0].length,
    ]);
  }

  /** Looks for processes. */
  item(node: SyntaxNode): void {
    const { file } = this;
    if (
      NOT_LOGIC.test(node.type) ||
      this.unsynthesised.some(([start, end]) => node.start >= start && node.end <= end)
    )
      return;
    if (node.type === 'ERROR' || (PROCESS.test(node.type) && node.broken)) {
      this.unread.push(file.lineAt(node.start));
    } else if (PROCESS.test(node.type)) {
      const body = childOf(node, 'function_body_declaration');
      if (!body || !this.constantFunctions.has(nameOf(file, body))) this.statement(node);
    } else {
      if (DESIGN_UNIT.test(node.type)) {
        this.module = nameOf(file, node);
        this.constants = new Set([...this.sharedConstants, ...constantsIn(file, node)]);
      }
      for (const child of node.children) this.item(child);
    }
  }

  private statement(node: SyntaxNode): void {
    const { type, children } = node;
    if (NOT_LOGIC.test(type)) return;
    if (type === 'expression') return this.wholeExpression(node);
    if (type === 'loop_statement')
      return this.statement(children.findLast((child) => /statement/.test(child.type)) ?? children[0]);
    if (type === 'conditional_statement') return this.conditional(node);
    if (type === 'variable_decl_assignment' && !enclosing(node, /^function_declaration$/)) return;
    if (type === 'net_assignment' || type === 'net_decl_assignment' || ASSIGNMENT.test(type)) {
      const parts = unwrapped(node).children;
      // By Verilator's convention, such a variable only quiets the linter.
      if (parts.length === 0 || /^\w*unused\w*$/i.test(this.file.flat(parts[0]))) return;
      this.assignment(node, parts[0], parts.at(-1)!);
    }
    for (const child of children) this.statement(child);
  }

  private conditional(node: SyntaxNode): void {
    // One that assigns nothing is a check or a message.
    if (findAll(node, /^((non)?blocking_assignment|jump_statement)$/).length === 0) return;
    const resets = this.testsReset(node);
    const firstCondition = childOf(node, 'cond_predicate');
    if (resets) this.resetBranch = childOf(node, 'statement_or_null');
    for (const child of node.children) {
      if (child.type !== 'cond_predicate') this.statement(child);
      else if (
        child.children.length === 1 &&
        !(resets && child === firstCondition) &&
        this.isWellNested(child)
      ) {
        this.condition(child.children[0]);
        this.expression(child.children[0]);
      }
    }
  }

  /** Whether this is the outermost `if` of a clocked process, and asks only for its reset. */
  private testsReset(node: SyntaxNode): boolean {
    const process = enclosing(node, /^(always_construct|conditional_statement|case_statement)$/);
    const events =
      process?.type === 'always_construct' ? findAll(process, /^event_control$/).at(0) : undefined;
    const edges = events
      ? Array.from(this.file.flat(events).matchAll(/edge (\w+)/g), ([, name]) => name)
      : [];
    const tested = /^[!~]? ?(\w+)( ?[=!]= ?[\w']+)?$/.exec(
      this.file.flat(childOf(node, 'cond_predicate')!),
    )?.[1];
    return edges.length > 0 && tested !== undefined && (edges.includes(tested) || RESET_NAME.test(tested));
  }

  private assignment(node: SyntaxNode, target: SyntaxNode, value: SyntaxNode): void {
    const { file } = this;
    const plain = value.type === 'expression' && !isOpaque(this.file, value);
    if (!ASSIGNMENT.test(node.type)) {
      if (plain && !this.isConstant(value))
        this.add('assignment', value, [
          { replacement: "'0", code: "1'sb0", differs: `(${file.flat(value)}) != 64'sd0` },
        ]);
      return;
    }
    // Reading a combinational variable before it is written would make a loop.
    const comparable =
      plain &&
      node.type === 'nonblocking_assignment' &&
      !isOpaque(this.file, target) &&
      !this.isAssignedBefore(node, target);
    const differs = comparable ? `(${file.flat(target)}) != (${file.flat(value)})` : undefined;
    this.add('assignment', node.parent!, [{ replacement: ';', differs }], 'statement');
    if (this.isInReset(node) && plain && /^[a-z_]\w*$/i.test(file.flat(value)))
      this.add('reset', value, [{ replacement: `~${file.flat(value)}` }]);
  }

  /** Whether the same run of its process may have assigned to that variable already. */
  private isAssignedBefore(node: SyntaxNode, target: SyntaxNode): boolean {
    if (enclosing(node, /^loop_statement$/)) return true;
    const names = this.variablesIn(target);
    for (let inner = node; inner.parent; inner = inner.parent) {
      const earlier =
        inner.parent.type === 'seq_block'
          ? inner.parent.children.filter(({ end }) => end <= inner.start)
          : [];
      const targets = earlier.flatMap((statement) => findAll(statement, /^variable_lvalue$/));
      if (targets.some((other) => this.variablesIn(other).some((name) => names.includes(name)))) return true;
    }
    return false;
  }

  private wholeExpression(node: SyntaxNode): void {
    if (this.isWellNested(node)) this.expression(node);
  }

  /** Guards against the grammar: parentheses around a wrongly grouped operation would change the design. */
  private isWellNested(node: SyntaxNode): boolean {
    const operator = node.children.length > 1 ? operatorOf(node) : undefined;
    const binds = (operand: SyntaxNode, least: number): boolean => {
      const own = operatorOf(operand);
      return own === undefined || levelOf(own) >= least;
    };
    if (operator !== undefined) {
      const [level, rightwards] = [levelOf(operator), operator === '?' ? 1 : 0];
      if (
        !binds(node.children[0], level + rightwards) ||
        !binds(node.children.at(-1)!, level + 1 - rightwards)
      ) {
        this.unread.push(this.file.lineAt(node.start));
        return false;
      }
    }
    return node.children.every((child) => this.isWellNested(child));
  }

  private expression(node: SyntaxNode): void {
    const { type, children } = node;
    if (NOT_LOGIC.test(type) || (type === 'system_tf_call' && !/^\$(un)?signed/.test(this.file.flat(node))))
      return;
    if (type === 'primary_literal')
      return this.add(this.isInReset(node) ? 'reset' : 'constant', node, offByOne(this.file.flat(node)));
    const operator = children.length > 1 ? operatorOf(node) : undefined;
    const isIndex = type === 'expression' && /^(bit_select|indexed_range)$/.test(node.parent!.type);
    if ((operator !== undefined || isIndex) && this.isConstant(node)) return;
    if (operator === '?') this.condition(children[0]);
    else if (type === 'expression' && !this.isConstant(node) && !isOpaque(this.file, node)) {
      if (operator !== undefined) this.add('operator', node, swapBinary(this.file, node));
      else if (isUnary(node)) this.add('operator', node, changeUnary(this.file, node));
    }
    for (const child of children) this.expression(child);
  }

  private condition(node: SyntaxNode): void {
    if (!this.isConstant(node) && !isOpaque(this.file, node))
      this.add('condition', node, changeCondition(this.file, node));
  }

  private variablesIn(node: SyntaxNode): string[] {
    const text = (): string => this.file.flat(node);
    if (node.type === 'system_tf_call' && !PURE_SYSTEM_CALL.test(text())) return [text()];
    if (
      (node.type === 'system_tf_call' && text().startsWith('$bits')) ||
      (node.type === 'method_call' && /^\w+::\w+$/.test(text()))
    )
      return [];
    if (node.type !== 'hierarchical_identifier')
      return node.children.flatMap((child) => this.variablesIn(child));
    const isCalled = node.parent!.type === 'tf_call' && node.parent!.children.length > 1;
    return isCalled ? [] : [this.file.flat(node.children[0])].filter((name) => !this.constants.has(name));
  }

  private isConstant(node: SyntaxNode): boolean {
    return this.variablesIn(node).length === 0;
  }

  private isInReset({ start, end }: SyntaxNode): boolean {
    return this.resetBranch !== undefined && start >= this.resetBranch.start && end <= this.resetBranch.end;
  }

  private add(
    kind: MutantKind,
    node: SyntaxNode,
    changes: Change[],
    form: Site['form'] = 'expression',
  ): void {
    const { file, module } = this;
    for (const change of changes) {
      const differs = [change.differs ?? "1'b1", ...unmasked(file, node)]
        .map((condition) => `(${condition})`)
        .join(' && ');
      this.found.push({
        kind,
        module,
        sites: [{ file, start: node.start, end: node.end, form, ...change, differs }],
      });
    }
  }
}

/** Names each mutant by the text around it, so that edits elsewhere in the file leave its name and its waiver alone. */
function named(found: readonly Omit<Mutant, 'id'>[]): Mutant[] {
  const targets = found.map(({ sites: [site] }) => ({
    file: site.file.path,
    line: site.file.flat(site.file.wholeLines(site.start, site.start)).trim(),
    from: site.file.flat(site),
    to: site.replacement,
  }));
  const keys = targets.map((target) => JSON.stringify(target));
  const seen = new Map<string, number>();
  const places = keys.map((key) => seen.set(key, (seen.get(key) ?? 0) + 1).get(key)!);
  return found.map((mutant, index) => ({
    ...mutant,
    id: hashOf(keys[index], places[index]).slice(0, 10),
    target: seen.get(keys[index]) === 1 ? targets[index] : { ...targets[index], nth: places[index] },
  }));
}

/** `others` are the design's files that get no mutants. They may declare constants that `files` use. */
export function findMutants(files: readonly SourceFile[], others: readonly SourceFile[] = []): Candidates {
  const all = [...files, ...others];
  const outsideModules = (file: SourceFile): SyntaxNode[] =>
    file.root.children.filter(({ type }) => !/^(module|interface)_decl/.test(type));
  const shared = new Set(
    all.flatMap((file) =>
      outsideModules(file)
        .flatMap((node) => findAll(node, /^(param_assignment|enum_name_declaration)$/))
        .flatMap((node) => constantsIn(file, node)),
    ),
  );
  const constantFunctions = new Set(all.flatMap(functionsInConstants));
  const candidates: Candidates = { mutants: [], unread: [] };
  for (const file of files) {
    const finder = new Finder(file, shared, constantFunctions);
    finder.item(file.root);
    candidates.mutants = candidates.mutants.concat(
      named(finder.found.toSorted((a, b) => a.sites[0].start - b.sites[0].start)),
    );
    candidates.unread.push(...new Set(finder.unread.map((line) => `${file.path}:${line}`)));
  }
  return candidates;
}
