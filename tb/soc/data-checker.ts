import { AnalysisPort, Component, hex } from 'tsuvm';
import { isPciWrite, type PciBus, pciSpace } from 'tsuvm/pci';
import type { WishboneBeat } from 'tsuvm/wishbone';
import { type Origin, ORIGINS, type Transfer } from '../../coverage/soc/covergroups';
import { AGREED, bufferBytes, type BufferName, isIo, MAP, SLOTS } from '../../sequences/soc/layout';
import type { Settings } from '../../sequences/soc/setup';

export interface DataCheckerConfig {
  readonly settings: Settings;
  readonly pci: PciBus;
  /** The masters' own ports. */
  readonly core: AnalysisPort<WishboneBeat>;
  readonly dma: readonly AnalysisPort<WishboneBeat>[];
  readonly card: AnalysisPort<WishboneBeat>;
}

/** One memory: what each byte must hold, and who wrote it last. */
interface Image {
  readonly name: BufferName;
  readonly io: boolean;
  /** On PCI. */
  readonly base: number;
  readonly bytes: Uint8Array;
  readonly writers: Uint8Array;
}

const NOBODY = 0xff;

/** A word as its master saw it, at an address on PCI. */
interface Word {
  readonly origin: Origin;
  readonly io: boolean;
  readonly address: number;
  readonly write: boolean;
  readonly lanes: number;
  readonly data: number;
}

/**
 * The end-to-end check. It sees each access only where it starts, and knows nothing of what lies between: the system
 * must act as one memory of bytes, in which a write counts from the moment at which its master is rid of it.
 */
export class DataChecker extends Component<DataCheckerConfig> {
  readonly transfers = new AnalysisPort<Transfer>();
  private readonly images: Image[] = [];

  /** From now on, checks accesses to a memory that holds these bytes at this address on PCI. */
  add(name: BufferName, base: number, bytes: Uint8Array): void {
    const writers = new Uint8Array(bytes.length).fill(NOBODY);
    this.images.push({ name, io: isIo(name), base, bytes: bytes.slice(), writers });
  }

  /** Fails unless a memory holds what its masters wrote, and nothing else has changed. */
  compare(name: BufferName, actual: Uint8Array): void {
    const { bytes } = this.images.find((image) => image.name === name)!;
    const at = bytes.findIndex((byte, index) => byte !== actual[index]);
    this.expectTrue(
      at < 0,
      () => `${name} ends with ${hex(actual[at], 2)} at offset ${hex(at, 1)}, expected ${hex(bytes[at], 2)}`,
    );
  }

  override connect(): void {
    const { core, dma, card, pci } = this.config;
    core.connect((beat) => this.fromSystem('core', beat));
    for (const port of dma) port.connect((beat) => this.fromSystem('dma', beat));
    card.connect(({ termination, address, write, select: lanes, data }) => {
      if (termination === 'ack') this.access({ origin: 'card', io: false, address, write, lanes, data });
    });
    pci.transfers.connect(({ initiator, command, phases }) => {
      if (initiator !== SLOTS.device0 && initiator !== SLOTS.device1) return;
      const { address, byteEnables: lanes, data } = phases[phases.length - 1];
      const io = pciSpace(command) === 'io';
      this.access({ origin: 'device', io, address, write: isPciWrite(command), lanes, data });
    });
  }

  private fromSystem(
    origin: Origin,
    { termination, address, write, select: lanes, data }: WishboneBeat,
  ): void {
    if (termination !== 'ack') return;
    const { ramOnPci, pciMemory } = this.config.settings;
    const offset = address % MAP.WINDOW_BYTES;
    const window = address - offset;
    const io = window === MAP.IO_WINDOW;
    if (window !== 0 && window !== MAP.MEMORY_WINDOW && !io) return;
    const base = io ? 0 : window === 0 ? ramOnPci : pciMemory;
    this.access({ origin, io, address: base + offset, write, lanes, data });
  }

  private access({ origin, io, address, write, lanes, data }: Word): void {
    const image = this.images.find(
      ({ base, bytes, io: space }) => space === io && address >= base && address < base + bytes.length,
    );
    if (image === undefined) return;
    const bigEndian = origin === 'core' || origin === 'dma';
    const start = address - image.base;
    let [selected, writer] = [0, NOBODY];
    for (let byte = 0; byte < 4; byte++) {
      const lane = bigEndian ? 3 - byte : byte;
      if (((lanes >> lane) & 1) === 0) continue;
      const [at, value] = [start + byte, (data >>> (8 * lane)) & 0xff];
      selected |= 1 << byte;
      writer = image.writers[at];
      if (write) {
        image.bytes[at] = value;
        image.writers[at] = ORIGINS.indexOf(origin);
      } else if (value !== image.bytes[at]) {
        this.fail(
          `${origin} read ${hex(value, 2)} at offset ${hex(at, 1)} of ${image.name}, expected ` +
            `${hex(image.bytes[at], 2)}, which ${ORIGINS[writer] ?? 'nobody'} wrote last`,
          `${origin} read a wrong byte of ${image.name}`,
        );
      }
    }
    if (!write) this.countComparisons();
    // The program's own variables are no transfer.
    if (image.name === 'ram' && (start - AGREED.RAM_BUFFER) >>> 0 >= bufferBytes('ram')) return;
    this.transfers.write({ origin, buffer: image.name, write, bytes: selected, writer: ORIGINS[writer] });
  }
}
