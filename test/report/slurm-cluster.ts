import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { eventually, scratchDirectory } from '../support/system';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(directory, [controllerPort, nodePort]) {
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${directory}/munge.socket
StateSaveLocation=${directory}/state
SlurmdSpoolDir=${directory}/spool
SlurmctldPidFile=${directory}/slurmctld.pid
SlurmdPidFile=${directory}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES State=UP
`;
}

/** A real Slurm of one node on loopback, with a munge of its own. */
export class SlurmCluster {
  directory = scratchDirectory();
  /** What points Slurm's commands at it. */
  env = { SLURM_CONF: join(this.directory, 'slurm.conf') };
  daemons = [];
  log = '';

  async start() {
    const path = (name) => join(this.directory, name);
    chmodSync(this.directory, 0o755);
    for (const name of ['state', 'spool']) mkdirSync(path(name));
    writeFileSync(path('munge.key'), randomBytes(128), { mode: 0o600 });
    this.ports = await freePorts(2);
    writeFileSync(this.env.SLURM_CONF, configuration(this.directory, this.ports));
    const files = ['key', 'pid', 'seed'].map((kind) => `--${kind}-file=${path(`munge.${kind}`)}`);
    this.daemon('munged', '--foreground', '--force', `--socket=${path('munge.socket')}`, ...files);
    await this.until(() => existsSync(path('munge.socket')));
    this.daemon('slurmctld', '-D');
    await this.until(() => this.listeners().length === 1);
    this.daemon('slurmd', '-D');
    await this.until(() => this.command('sinfo', '--noheader', '--format=%T') === 'idle');
  }

  command(program, ...args) {
    return execFileSync(program, args, { env: { ...process.env, ...this.env }, encoding: 'utf8' }).trim();
  }

  /** The jobs that have not ended. */
  queue() {
    return this.command('squeue', '--noheader', '--array', '--format=%i').split('\n').filter(Boolean);
  }

  /** The addresses on which its ports listen, as the kernel writes them. */
  listeners() {
    const sockets = readFileSync('/proc/net/tcp', 'utf8').matchAll(/: (\w{8}):(\w{4}) \S+ 0A /g);
    return [...sockets]
      .filter(([, , port]) => this.ports.includes(parseInt(port, 16)))
      .map(([, host]) => host);
  }

  async stop() {
    if (this.daemons.length === 3)
      spawnSync('scancel', ['--full', '--signal=KILL', '--me'], { env: { ...process.env, ...this.env } });
    for (const { child, ended } of this.daemons.reverse()) {
      child.kill();
      await ended;
    }
  }

  daemon(...command) {
    const env = {
      ...this.env,
      PATH: `${process.env.PATH}:/usr/sbin`,
      // The daemons listen on the address of the host's name, which in a container is not loopback.
      LD_PRELOAD: 'libnss_wrapper.so',
      NSS_WRAPPER_HOSTNAME: 'localhost',
    };
    // They end with the tests, however those do.
    const child = spawn('setpriv', ['--pdeathsig', 'TERM', ...command], { env });
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (this.log += text));
    this.daemons.push({ child, ended: once(child, 'exit') });
  }

  until(condition) {
    return eventually(() => {
      if (this.daemons.some(({ child }) => child.exitCode !== null || child.signalCode !== null))
        throw new Error(`a Slurm daemon has stopped:\n${this.log}`);
      return condition();
    });
  }
}
