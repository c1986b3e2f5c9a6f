import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Pair } from 'zeromq';
import { messageOf, SimulatorError } from './errors';
import { kernelArguments, type LaunchOptions, type Link } from './link';
import { Op, RUN_ON } from './protocol';
import { Reply } from './reply';

/** A Unix socket's path holds about a hundred bytes. */
const LONGEST_SOCKET_PARENT = 70;
const OUTPUT_KEPT = 2000;
const LONGEST_EXIT_MS = 5000;
const RUN_ON_MESSAGE = Buffer.from(Uint32Array.of(RUN_ON).buffer);

/** How to start a simulator that does not take the C++ kernel's arguments. */
export type Invocation = (endpoint: string) => { args: string[]; cwd?: string; env?: NodeJS.ProcessEnv };

/** A simulator in a child process, spoken to over ZeroMQ. */
export class ZeromqLink implements Link {
  private readonly socket = new Pair({ linger: 0 });
  private socketDirectory?: string;
  private child?: ChildProcess;
  private ended?: Promise<string>;
  private lastOutput = '';
  /** The simulator has begun the next stretch unasked. */
  private runningOn = false;

  static async launch(executable: string, options: LaunchOptions, invocation?: Invocation): Promise<Link> {
    const link = new ZeromqLink();
    try {
      await link.socket.bind(options.endpoint ?? link.privateEndpoint());
      link.start(
        executable,
        options,
        invocation ?? ((endpoint) => ({ args: [endpoint, ...kernelArguments(options)] })),
      );
      return link;
    } catch (error) {
      await link.close();
      throw new SimulatorError(`cannot start the simulator: ${messageOf(error)}`);
    }
  }

  async exchange(request: Uint32Array, length: number, mayRunOn?: () => boolean): Promise<Uint32Array> {
    const isUnderWay = this.runningOn && length === 2 && request[1] === (Op.Run as number);
    if (this.runningOn && !isUnderWay && request[1] !== (Op.Finish as number))
      throw new Error('a timer or other callback acted on the simulation from outside it; do that in a task');
    // A copy, as the socket may keep the message after the caller has begun the next.
    const message = Buffer.from(new Uint8Array(request.buffer, request.byteOffset, length * 4));
    try {
      // A run that has failed meanwhile has no use for the stretch under way.
      if (this.runningOn && !isUnderWay) await this.socket.receive();
      // Not both at once: starting to receive can swallow the event that a send is waiting for, as the peer connects.
      await (isUnderWay ? undefined : this.socket.send(message));
      // Asked again once any listeners that are async functions have had their say.
      const runOn = mayRunOn?.() === true && (await setImmediate(true)) && mayRunOn();
      if (runOn) await this.socket.send(RUN_ON_MESSAGE);
      const [reply] = await this.socket.receive();
      // Once connected, the socket needs no name, and nothing is left on disk whatever is killed later.
      if (this.socketDirectory !== undefined) this.removeSocketDirectory();
      const aligned = reply.byteOffset % 4 === 0 ? reply : new Uint8Array(reply);
      const words = new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.byteLength / 4);
      this.runningOn = runOn && new Reply(words).isPause;
      return words;
    } catch (error) {
      // The socket may learn that the simulator has gone before Node learns why.
      const unreachable = `could not be reached: ${messageOf(error)}`;
      const cause = await Promise.race([
        this.ended,
        setTimeout(LONGEST_EXIT_MS, unreachable, { ref: false }),
      ]);
      throw new SimulatorError(`the simulator ${cause}\n${this.lastOutput}`.trim());
    }
  }

  async close(): Promise<void> {
    this.child?.kill('SIGKILL');
    this.child?.stdio[3]?.destroy(); // For a simulator that the child started in its turn.
    await this.ended;
    if (!this.socket.closed) this.socket.close();
    this.removeSocketDirectory();
  }

  private privateEndpoint(): string {
    const parent = Buffer.byteLength(tmpdir()) > LONGEST_SOCKET_PARENT ? '/tmp' : tmpdir();
    this.socketDirectory = mkdtempSync(join(parent, 'tsuvm-'));
    return `ipc://${join(this.socketDirectory, 'link')}`;
  }

  private removeSocketDirectory(): void {
    if (this.socketDirectory !== undefined) rmSync(this.socketDirectory, { recursive: true, force: true });
    this.socketDirectory = undefined;
  }

  private start(executable: string, options: LaunchOptions, invocation: Invocation): void {
    const { args, ...place } = invocation(this.socket.lastEndpoint ?? '');
    // The fourth descriptor is the lifeline: the simulator exits when it closes.
    const child = spawn(executable, args, { ...place, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
    this.child = child;
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        this.lastOutput = (this.lastOutput + text).slice(-OUTPUT_KEPT);
        options.onOutput?.(text);
      });
    }
    this.ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(`could not start: ${error.message}`));
      child.on('close', (code, signal) =>
        resolve(signal ? `was killed by ${signal}` : `exited with status ${code}`),
      );
    }).finally(() => {
      // This also ends a receive that would otherwise wait for ever.
      if (!this.socket.closed) this.socket.close();
    });
  }
}
