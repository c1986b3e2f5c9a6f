import { cpSync, mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cachedEntry, hashFile, hashOf } from '../build/cache';
import { findProgram, identityOf, runTool } from '../build/tools';
import { SimulatorError } from '../errors';
import { packageFile } from '../package-files';

const BRIDGE = packageFile('src/cosim/cocotb/tsuvm_bridge');
const REQUIREMENTS = packageFile('src/cosim/cocotb/requirements.txt');
const OWN_PYTHON_HINT = 'To use a Python of your own that has cocotb 2.1 and pyzmq, set TSUVM_PYTHON.';
const LINES_SHOWN = 15;

/** A Python with cocotb and pyzmq, as tsuvm_bridge/host.py describes it. */
export interface PythonHost {
  python: string;
  gpiUsers: string;
  /** cocotb's library for each simulator that tsuvm starts itself. */
  vpi: Record<string, string>;
  /** The folder that holds the package `tsuvm_bridge`. */
  bridge: string;
}

const hosts = new Map<string, Promise<PythonHost>>();

/** The Python that `TSUVM_PYTHON` names, or else a virtual environment in the cache, made on first use. */
export function findPython(cache: string, say?: (line: string) => void): Promise<PythonHost> {
  const own = process.env.TSUVM_PYTHON || undefined;
  const key = hashOf(cache, own);
  const host = hosts.get(key) ?? describeHost(cache, own, say);
  hosts.set(key, host);
  return host;
}

async function describeHost(cache: string, own?: string, say?: (line: string) => void): Promise<PythonHost> {
  const python = own === undefined ? await virtualEnvironment(cache, say) : ownPython(own);
  const bridge = await copyOfBridge(cache);
  const { ok, output } = await runTool(python, ['-m', 'tsuvm_bridge.host'], bridge);
  const described = /^\{.*\}$/m.exec(output)?.[0];
  if (!ok || described === undefined)
    throw new SimulatorError(`${python} cannot run cocotb: ${lastLines(output)}`);
  return { ...(JSON.parse(described) as Omit<PythonHost, 'bridge'>), bridge };
}

function ownPython(name: string): string {
  const python = findProgram(name) ?? findProgram(join(name, 'bin', 'python'));
  if (python !== undefined) return resolve(python);
  throw new SimulatorError(`TSUVM_PYTHON is ${name}, which is neither a Python nor a virtual environment`);
}

async function virtualEnvironment(cache: string, say?: (line: string) => void): Promise<string> {
  const base = findProgram('python3');
  if (base === undefined)
    throw new SimulatorError(`cocotb needs python3, which is not on the PATH. ${OWN_PYTHON_HINT}`);
  const entry = join(cache, 'python', `venv-${hashOf(identityOf(base), hashFile(REQUIREMENTS))}`);
  // The folder is renamed when it is whole. That breaks only the scripts in bin/, which nothing uses.
  await cachedEntry(cache, entry, async (directory) => {
    say?.('installing cocotb and pyzmq, once');
    const python = join(directory, 'bin', 'python');
    // A pip for the environment alone takes longer to set up than the packages do.
    const borrowed = ['-m', 'pip', '--python', python];
    await setUp(base, ['-m', 'venv', '--without-pip', directory]);
    const canBorrow = (await runTool(base, [...borrowed, '--version'])).ok;
    if (!canBorrow) await setUp(base, ['-m', 'venv', directory]);
    const install = ['install', '--quiet', '--disable-pip-version-check', '--no-compile', '-r', REQUIREMENTS];
    await (canBorrow ? setUp(base, [...borrowed, ...install]) : setUp(python, ['-m', 'pip', ...install]));
  });
  return join(entry, 'bin', 'python');
}

async function setUp(program: string, args: string[]): Promise<void> {
  const { ok, output } = await runTool(program, args);
  if (!ok) throw new SimulatorError(`cannot install cocotb:\n${lastLines(output)}\n${OWN_PYTHON_HINT}`);
}

/** In the cache Python may keep its bytecode, which saves compiling the bridge for every run. */
function copyOfBridge(cache: string): Promise<string> {
  const files = readdirSync(BRIDGE).filter((name) => name.endsWith('.py'));
  const entry = join(
    cache,
    'python',
    `bridge-${hashOf(files.map((name) => [name, hashFile(join(BRIDGE, name))]))}`,
  );
  return cachedEntry(cache, entry, (directory) => {
    mkdirSync(join(directory, 'tsuvm_bridge'));
    for (const name of files) cpSync(join(BRIDGE, name), join(directory, 'tsuvm_bridge', name));
    return Promise.resolve();
  });
}

export function lastLines(output: string): string {
  return output.trim().split('\n').slice(-LINES_SHOWN).join('\n');
}
