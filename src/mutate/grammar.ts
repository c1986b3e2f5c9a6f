// The grammar's package takes over 200 MB, nearly all of it native code that tsuvm never loads, so it is an optional peer.
import { readFileSync } from 'node:fs';
import { errorCode } from '../cosim/errors';
import { packageFile } from '../cosim/package-files';

export const GRAMMAR_PACKAGE = 'tree-sitter-systemverilog';

export function findGrammar(): string | undefined {
  try {
    return require.resolve('tree-sitter-systemverilog/tree-sitter-systemverilog.wasm');
  } catch (error) {
    if (errorCode(error) === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

export function grammarInstallCommand(): string {
  const { peerDependencies } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as {
    peerDependencies: Record<string, string>;
  };
  return `npm install --save-dev '${GRAMMAR_PACKAGE}@${peerDependencies[GRAMMAR_PACKAGE]}'`;
}
