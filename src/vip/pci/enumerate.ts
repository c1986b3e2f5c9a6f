import { PciBit, PciRegister } from './config-space';
import type { PciBar } from './types';

/** A way to configuration space: a `PciInitiator`, or a host bridge's registers. An absent device reads all ones. */
export interface PciConfigAccess {
  readConfig(device: number, offset: number): Promise<number>;
  writeConfig(device: number, offset: number, value: number): Promise<void>;
}

export interface PciEnumerationOptions {
  /** The device numbers to probe. Default 0 to 7. */
  readonly devices?: readonly number[];
  /** Where assignment starts. Defaults: 0x8000_0000 and 0x1000. */
  readonly memoryBase?: number;
  readonly ioBase?: number;
  /** The command register to leave each device with. Default: I/O, memory and bus master. */
  readonly command?: number;
}

export interface PciAssignedBar extends PciBar {
  /** Which of the six registers it is. */
  readonly index: number;
  readonly base: number;
}

export interface PciFoundDevice {
  readonly device: number;
  readonly vendorId: number;
  readonly deviceId: number;
  readonly classCode: number;
  readonly bars: PciAssignedBar[];
}

type SizedBar = Omit<PciAssignedBar, 'base'>;

async function sizeBars(access: PciConfigAccess, device: number): Promise<SizedBar[]> {
  const bars: SizedBar[] = [];
  for (let index = 0; index < 6; index++) {
    await access.writeConfig(device, PciRegister.bar0 + 4 * index, 0xffff_ffff);
    const value = await access.readConfig(device, PciRegister.bar0 + 4 * index);
    const io = (value & 1) === 1;
    const wide = (value & 7) === 4;
    const mask = value & (io ? ~3 : ~15);
    if (mask === 0 && wide) throw new RangeError(`BAR ${index} of device ${device} asks for 4 GiB or more`);
    if (mask === 0) continue;
    const size = (mask & -mask) >>> 0;
    bars.push({
      index,
      space: io ? 'io' : 'memory',
      size,
      prefetchable: !io && (value & 8) !== 0,
      ...(wide && { baseHigh: 0 }),
    });
    if (wide) index++;
  }
  return bars;
}

/** Finds function 0 of each device, sizes its BARs, places them below 4 GiB, largest first, and enables it. */
export async function enumeratePci(
  access: PciConfigAccess,
  options: PciEnumerationOptions = {},
): Promise<PciFoundDevice[]> {
  const { devices = [0, 1, 2, 3, 4, 5, 6, 7], command = PciBit.io | PciBit.memory | PciBit.busMaster } =
    options;
  const found: PciFoundDevice[] = [];
  const wanted: [PciFoundDevice, SizedBar][] = [];
  for (const device of devices) {
    const id = await access.readConfig(device, PciRegister.id);
    if ((id & 0xffff) === 0xffff) continue;
    await access.writeConfig(device, PciRegister.commandStatus, 0);
    const classCode = (await access.readConfig(device, PciRegister.classRevision)) >>> 8;
    const entry = { device, vendorId: id & 0xffff, deviceId: id >>> 16, classCode, bars: [] };
    found.push(entry);
    for (const bar of await sizeBars(access, device)) wanted.push([entry, bar]);
  }

  const next = { memory: options.memoryBase ?? 0x8000_0000, io: options.ioBase ?? 0x1000 };
  for (const [{ device, bars }, bar] of wanted.sort(([, a], [, b]) => b.size - a.size)) {
    const base = Math.ceil(next[bar.space] / bar.size) * bar.size;
    next[bar.space] = base + bar.size;
    if (base + bar.size > 2 ** 32) {
      throw new RangeError(
        `no room below 4 GiB for the ${bar.size} bytes of BAR ${bar.index} of device ${device}`,
      );
    }
    await access.writeConfig(device, PciRegister.bar0 + 4 * bar.index, base);
    if (bar.baseHigh !== undefined) await access.writeConfig(device, PciRegister.bar0 + 4 * bar.index + 4, 0);
    bars.push({ ...bar, base });
  }
  for (const { device, bars } of found) {
    bars.sort((a, b) => a.index - b.index);
    await access.writeConfig(device, PciRegister.commandStatus, command);
  }
  return found;
}
