import { Program, ProgramError, type Segment } from '../program/program';
import { encode, operandLetters } from './encoder';
import { instructionNamed } from './instructions';

interface Statement {
  readonly text: string;
  readonly line: number;
  readonly address: number;
  /** How many numeric labels come before it, which settles what `1b` and `1f` mean. */
  readonly localsBefore: number;
}

const LABEL = /^([A-Za-z_][\w.$]*|\d+):\s*/;
const REGISTER = /^r\d+$/;
const NUMBER = /^-?(0x[\da-f]+|\d+)$/i;
const TERM = /\s*([+-]?)\s*([\w.$]+)\s*/y;

class Assembly {
  private readonly statements: Statement[] = [];
  private readonly symbols = new Map<string, number>();
  private readonly locals: { name: string; address: number }[] = [];
  private address = 0;

  /** First pass: every statement is one word, so addresses need no evaluation. */
  place(source: string, line: number): void {
    let text = source.trim();
    while (text.includes(':')) {
      const label = LABEL.exec(text);
      if (label === null) break;
      const name = label[1];
      if (NUMBER.test(name)) this.locals.push({ name, address: this.address });
      else if (this.symbols.has(name)) throw new RangeError(`label ${name} is defined twice`);
      else this.symbols.set(name, this.address);
      text = text.slice(label[0].length);
    }
    if (text === '') return;
    const statement = { text, line, address: this.address, localsBefore: this.locals.length };
    if (text.startsWith('.org ')) {
      const origin = this.evaluate(text.slice(5).trim(), statement);
      if (origin < this.address || origin % 4 !== 0)
        throw new RangeError('.org must go forwards, to a whole word');
      this.address = origin;
    } else {
      this.statements.push(statement);
      this.address += 4;
    }
  }

  link(): Program {
    const bytes = Buffer.alloc(this.statements.length * 4);
    const segments: Segment[] = [];
    let start = 0;
    this.statements.forEach((statement, at) => {
      try {
        bytes.writeInt32BE(this.word(statement) | 0, at * 4);
      } catch (error) {
        throw refusal(error, statement.line, statement.text);
      }
      if (this.statements.at(at + 1)?.address !== statement.address + 4) {
        segments.push({
          address: this.statements[start].address,
          bytes: bytes.subarray(start * 4, at * 4 + 4),
        });
        start = at + 1;
      }
    });
    return new Program(segments, this.symbols);
  }

  private word(statement: Statement): number {
    const { text } = statement;
    const gap = text.search(/\s/);
    const mnemonic = gap < 0 ? text : text.slice(0, gap);
    const rest = gap < 0 ? (mnemonic === 'l.nop' ? '0' : '') : text.slice(gap + 1).trim();
    if (mnemonic === '.word') {
      const value = this.evaluate(rest, statement);
      if (value < -(2 ** 31) || value >= 2 ** 32) throw new RangeError(`${value} does not fit in a word`);
      return value;
    }
    const instruction = instructionNamed(mnemonic);
    if (instruction === undefined) throw new RangeError(`unknown instruction ${mnemonic}`);
    const flat = instruction.syntax.includes('(') ? rest.replace(/\(\s*(r\d+)\s*\)/, ',$1') : rest;
    const letters = operandLetters(instruction);
    const operands = (flat === '' ? [] : flat.split(',')).map((written, at) => {
      const operand = written.trim();
      const letter = letters[at];
      if (letter !== 'D' && letter !== 'A' && letter !== 'B') return this.evaluate(operand, statement);
      if (!REGISTER.test(operand)) throw new RangeError(`expected a register, got "${operand}"`);
      return Number(operand.slice(1));
    });
    return encode(mnemonic, operands, statement.address);
  }

  private evaluate(expression: string, statement: Statement): number {
    const half = expression.endsWith(')') ? /^(hi|lo)\((.*)\)$/.exec(expression) : null;
    if (half !== null) {
      const value = this.sum(half[2], statement);
      return half[1] === 'hi' ? value >>> 16 : value & 0xffff;
    }
    return this.sum(expression, statement);
  }

  private sum(expression: string, statement: Statement): number {
    let total = 0;
    TERM.lastIndex = 0;
    do {
      const first = TERM.lastIndex === 0;
      const term = TERM.exec(expression);
      if (term === null || (!first && term[1] === '')) throw new RangeError(`cannot read "${expression}"`);
      const value = this.term(term[2], statement);
      total += term[1] === '-' ? -value : value;
    } while (TERM.lastIndex < expression.length);
    return total;
  }

  private term(text: string, { address, localsBefore }: Statement): number {
    if (/^0\d*[89]\d*$/.test(text)) throw new RangeError(`${text} begins with 0, and is not octal`);
    if (NUMBER.test(text)) return /^0\d/.test(text) ? parseInt(text, 8) : Number(text);
    if (text === '.') return address;
    if (/^\d+[bf]$/.test(text)) {
      const name = text.slice(0, -1);
      const step = text.endsWith('f') ? 1 : -1;
      for (let at = step > 0 ? localsBefore : localsBefore - 1; at in this.locals; at += step) {
        if (this.locals[at].name === name) return this.locals[at].address;
      }
    }
    const value = this.symbols.get(text);
    if (value === undefined) throw new RangeError(`label ${text} is not defined`);
    return value;
  }
}

function refusal(error: unknown, line: number, text: string): unknown {
  return error instanceof RangeError ? new ProgramError(`line ${line}, "${text}": ${error.message}`) : error;
}

/**
 * Assembles a subset of GNU as's language with no child process: instructions, `.word`, `.org`, named and
 * numeric labels (`1:`, `1b`, `1f`), sums, `.`, `hi()` and `lo()`. A newline or `;` ends a statement and
 * `#` starts a comment.
 */
export function assemble(source: string): Program {
  const assembly = new Assembly();
  source.split('\n').forEach((line, at) => {
    const comment = line.indexOf('#');
    for (const text of (comment < 0 ? line : line.slice(0, comment)).split(';')) {
      try {
        assembly.place(text, at + 1);
      } catch (error) {
        throw refusal(error, at + 1, text.trim());
      }
    }
  });
  return assembly.link();
}
