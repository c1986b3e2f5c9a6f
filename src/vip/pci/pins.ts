import { packageFile } from '../../cosim/package-files';
import type { Input, Signal } from '../../cosim/signal';

/** The bus model and the transactors. List them in a bench's sources before the harness. */
export const pciSources: readonly string[] = [
  'pci_vip_pkg',
  'pci_inout_pins',
  'pci_split_pins',
  'pci_bus',
  'pci_arbiter',
  'pci_vip_parity',
  'pci_initiator',
  'pci_target',
].map((name) => packageFile(`src/vip/pci/hdl/${name}.sv`));

/** The top-level ports that `pci_bus` taps, and that set `pci_arbiter` if the harness has one. */
export interface PciBusPins {
  readonly ad: Signal;
  readonly lines: Signal;
  readonly owners: Signal;
  readonly slots: Signal;
  readonly arbiter?: Input;
}

/** The top-level ports that feed a `pci_initiator`. */
export interface PciInitiatorPins {
  readonly valid: Input;
  readonly ready: Signal;
  readonly control: Input;
  readonly data: Input;
  readonly status: Signal;
  readonly rdata: Signal;
}

/** The top-level ports that feed a `pci_target`. */
export interface PciTargetPins {
  readonly valid: Input;
  readonly ready: Signal;
  readonly control: Input;
  readonly waits: Input;
}

type Prefixed<Prefix extends string, Pins> = {
  [Name in keyof Pins & string as `${Prefix}_${Name}`]-?: Pins[Name];
};

function byPrefix<Pins>(names: readonly (keyof Pins & string)[]) {
  return <Prefix extends string>(dut: Prefixed<NoInfer<Prefix>, Pins>, prefix: Prefix): Pins =>
    Object.fromEntries(names.map((name) => [name, Reflect.get(dut, `${prefix}_${name}`)])) as Pins;
}

/** Finds ports by their prefix: `pciPins.target(dut, 'ram')` takes `ram_valid`, `ram_ready` and so on. */
export const pciPins = {
  bus: byPrefix<PciBusPins>(['ad', 'lines', 'owners', 'slots', 'arbiter']),
  initiator: byPrefix<PciInitiatorPins>(['valid', 'ready', 'control', 'data', 'status', 'rdata']),
  target: byPrefix<PciTargetPins>(['valid', 'ready', 'control', 'waits']),
};
