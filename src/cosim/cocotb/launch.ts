import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { Build } from '../build/build';
import type { LaunchOptions, Link } from '../link';
import { Op } from '../protocol';
import { ZeromqLink } from '../zeromq-link';
import { backEndOf, type Bridge } from './build';
import { icarus } from './icarus';
import { runner } from './runner';

const LIFELINE = 3;
const STANDARD_INPUT = 0;
const CHATTER = /^(loading VPI module .*|VPI module loaded!)\n?/gm;

const COCOTB_SETTINGS = {
  PYGPI_USERS: 'tsuvm_bridge.entry:start',
  COCOTB_TEST_MODULES: 'tsuvm_bridge.server',
  COCOTB_RESULTS_FILE: '/dev/null',
  COCOTB_REWRITE_ASSERTION_FILES: '',
  COCOTB_LOG_LEVEL: 'ERROR',
  GPI_LOG_LEVEL: 'ERROR',
  PYTHONWARNINGS: 'ignore',
};

/** Settings that were meant for the user's own cocotb tests must not steer the bridge. */
function inheritedEnvironment(): NodeJS.ProcessEnv {
  const foreign =
    /^(COCOTB_|PYGPI_|GPI_|(PYTHONHOME|PYTHONDONTWRITEBYTECODE|COVERAGE|WAVES|GUI|MODULE|TESTCASE)$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name)));
}

function throughLink(scratch: string, path: string): string {
  symlinkSync(dirname(path), join(scratch, 'folder'));
  return join(scratch, 'folder', basename(path));
}

/** Starts a simulator that runs the bridge as its cocotb test. */
export async function launchBridge(build: Build, bridge: Bridge, options: LaunchOptions): Promise<Link> {
  const backEnd = backEndOf(build.simulator);
  const wavesPath = options.wavesPath && resolve(options.wavesPath);
  // Icarus opens no file whose path has other than ASCII in it, so such a folder is reached through a link.
  const needsLink = backEnd === icarus && /[^ -~]/.test(wavesPath ?? '');
  const scratch = backEnd === runner || needsLink ? mkdtempSync(join(tmpdir(), 'tsuvm-')) : undefined;
  const opened = needsLink && scratch && wavesPath ? throughLink(scratch, wavesPath) : wavesPath;
  const args = [...bridge.args, ...backEnd.runArguments({ ...options, wavesPath: opened })];
  const settings = {
    signals: bridge.portsPath,
    lifeline: backEnd === runner ? STANDARD_INPUT : LIFELINE,
    wavesFrom: wavesPath !== undefined && backEnd === icarus ? (options.wavesFrom ?? 0) : undefined,
  };
  const env = { ...inheritedEnvironment(), ...COCOTB_SETTINGS, ...bridge.env, TSUVM_SCRATCH: scratch };
  const onOutput = (text: string): void => {
    const told = text.replace(CHATTER, '');
    if (told.trim() !== '') options.onOutput?.(told);
  };
  const link = await ZeromqLink.launch(build.executable, { ...options, onOutput }, (endpoint) => ({
    args,
    cwd: bridge.cwd,
    env: { ...env, TSUVM_BRIDGE: JSON.stringify({ ...settings, endpoint }) },
  }));
  let finished = false;
  return {
    async exchange(request, length) {
      const finishing = length === 2 && request[1] === (Op.Finish as number);
      const reply = await link.exchange(request, length);
      finished = finishing;
      return reply;
    },
    async close() {
      // A simulator closes its waves, and gives back its licence, as it exits. Its exit is all the answer.
      if (finished && (wavesPath !== undefined || backEnd === runner))
        await Promise.allSettled([link.exchange(new Uint32Array(), 0)]);
      await link.close();
      if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
    },
  };
}
