import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { ConstraintError } from './problem';

/** Z3's own count of work for one question. Unlike a time limit, it gives the same outcome everywhere. */
const RESOURCE_LIMIT = 10_000_000;
/** Only guards against a thread that died; it never decides a result. */
const WATCHDOG_MS = 600_000;

/** Z3 starts asynchronously and arbitraries generate synchronously, so it lives in a thread that we wait for. */
const THREAD = `
const { workerData: { port, signal, module } } = require('node:worker_threads');
const started = Promise.resolve().then(() => require(module).init());
let context;
port.on('message', async ({ fresh, commands }) => {
  try {
    const { Z3, em } = await started;
    if (fresh) {
      if (context) Z3.del_context(context);
      const config = Z3.mk_config();
      context = Z3.mk_context(config);
      Z3.del_config(config);
    }
    const run = (text) => em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], [context, text]);
    port.postMessage(commands.map(run).join(''));
  } catch (error) {
    port.postMessage('(error "' + error + '")');
  }
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
});`;

let thread: { port: MessagePort; signal: Int32Array } | undefined;

function startThread(): { port: MessagePort; signal: Int32Array } {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { port: port2, signal, module: require.resolve('z3-solver') };
  new Worker(THREAD, { eval: true, workerData, transferList: [port2], execArgv: [] }).unref();
  return { port: port1, signal };
}

function exchange(commands: readonly string[], fresh: boolean): string {
  const { port, signal } = (thread ??= startThread());
  Atomics.store(signal, 0, 0);
  port.postMessage({ fresh, commands });
  Atomics.wait(signal, 0, 0, WATCHDOG_MS);
  const reply: unknown = receiveMessageOnPort(port)?.message;
  if (typeof reply !== 'string') thread = undefined;
  if (typeof reply === 'string' && !reply.includes('(error')) return reply;
  throw new ConstraintError(`Z3 failed: ${typeof reply === 'string' ? reply : 'it did not answer'}`);
}

/** Forgets everything, so that no answer depends on earlier problems, and runs SMT-LIB commands. */
export function restartZ3(commands: readonly string[]): void {
  exchange([`(set-option :rlimit ${RESOURCE_LIMIT})`, '(set-logic QF_BV)', ...commands], true);
}

export function askZ3(command: string): string {
  return exchange([command], false).trim();
}
