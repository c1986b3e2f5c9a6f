import { AnalysisPort, Component, hex } from 'tsuvm';
import { type CheckedRow, INFO, type Or1kConfig, type Or1kLockStep, SPR, SR, type Step } from 'tsuvm/or1k';
import type { WishboneBeat } from 'tsuvm/wishbone';
import { CacheEvent, SOURCES } from '../../coverage/or1200/memory';
import { sprOf } from '../../coverage/or1200/instruction-facts';

const { LOAD, STORE, POSTED, SIZE_SHIFT, EXCEPTION_SHIFT, FETCH_SOURCE_SHIFT, DATA_SOURCE_SHIFT } = INFO;
const { DCCR, DCBIR, DCBFR, DCBWR } = SPR;
const { DCE } = SR;
const [BUS, HIT, MISS, EMBEDDED] = [0, 1, 2, 3];
const [CLASSIC, INCREMENTING, END] = [0, 2, 7];
const EMPTY = -1;
const MTSPR = 0x30;

/**
 * Predicts the data cache's tags, and from them each hit, each miss and each read on the data bus. Results
 * alone would not show a cache that never hits, or one that ignores an invalidation or an inhibited page.
 */
export class CacheChecker extends Component<{
  lockStep: Or1kLockStep;
  core: Or1kConfig;
  hasStoreBuffer: boolean;
}> {
  /** What each data access and invalidation found. The object is used again. */
  readonly events = new AnalysisPort<Readonly<CacheEvent>>();
  private readonly event = new CacheEvent();
  private readonly lineBytes = this.config.core.dcLineBytes;
  private readonly lines = new Int32Array(Math.max(1, this.config.core.dcSets));
  /** For each line, the words that the bus has accepted a write to since it was filled. */
  private readonly written = new Uint8Array(this.lines.length);
  /** The read that the next row must account for. */
  private read: WishboneBeat | undefined = undefined;
  private refillAddress = 0;
  private refillBeatsLeft = 0;
  private refillFailed = false;

  override connect(): void {
    this.config.lockStep.dataBeats.connect((beat) => this.observe(beat));
    this.config.lockStep.checked.connect((checked) => this.checkRow(checked));
  }

  reset(): void {
    this.lines.fill(EMPTY);
    this.read = undefined;
    this.refillBeatsLeft = 0;
  }

  private setOf(address: number): number {
    return ((address >>> 0) / this.lineBytes) & (this.lines.length - 1);
  }

  private observe(beat: WishboneBeat): void {
    if (this.refillBeatsLeft > 0) return this.continueRefill(beat);
    if (beat.write) return;
    if (this.read !== undefined)
      this.broken('read-unasked', `no load accounts for the read of ${hex(this.read.address)}`);
    if (this.config.lockStep.postedStores > 0)
      this.broken('read-overtakes', `the read of ${hex(beat.address)} went ahead of a store`);
    this.read = beat;
    this.refillFailed = false;
    this.refillAddress = beat.address | 0;
    if (beat.cti === INCREMENTING && beat.termination === 'ack')
      this.refillBeatsLeft = this.lineBytes / 4 - 1;
  }

  private continueRefill(beat: WishboneBeat): void {
    const within = this.lineBytes - 1;
    const address = (this.refillAddress =
      (this.refillAddress & ~within) | ((this.refillAddress + 4) & within));
    if (
      beat.write ||
      (beat.address | 0) !== address ||
      beat.cti !== (--this.refillBeatsLeft === 0 ? END : INCREMENTING)
    ) {
      this.broken(
        'refill',
        `a refill should go on at ${hex(address >>> 0)}, but the bus has ${hex(beat.address)} with CTI ${beat.cti}`,
      );
    }
    if (beat.termination === 'ack') return;
    this.refillBeatsLeft = 0;
    this.refillFailed = true;
    this.lines[this.setOf(address)] = EMPTY;
  }

  private checkRow({ row, step }: CheckedRow): void {
    const { read } = this;
    this.read = undefined;
    const completed = ((step.info >> EXCEPTION_SHIFT) & 15) === 0;
    if (completed) this.checkFetch(step, (row.info >> FETCH_SOURCE_SHIFT) & 3);
    const source = step.access === 0 ? HIT : this.predict(step);
    if (step.access === LOAD && (source === BUS || source === MISS)) this.checkRead(step, source, read);
    else if (read !== undefined)
      this.broken('read-unasked', `no load accounts for the read of ${hex(read.address)}`);
    if (!completed) return;
    if (step.access !== 0) this.complete(step, source, row.info);
    else if (step.insn >>> 26 === MTSPR) this.control(step);
  }

  private predict({ accessAddress, accessCacheable }: Readonly<Step>): number {
    if (this.config.lockStep.iss.memory.isEmbedded(accessAddress)) return EMBEDDED;
    if (!accessCacheable) return BUS;
    return this.lines[this.setOf(accessAddress)] === (accessAddress & -this.lineBytes) ? HIT : MISS;
  }

  private get locked(): boolean {
    return this.config.lockStep.iss.state.readSpr(DCCR) !== 0;
  }

  private checkRead(step: Readonly<Step>, source: number, read: WishboneBeat | undefined): void {
    const refills = source === MISS && !this.locked;
    const size = (step.info >> SIZE_SHIFT) & 7;
    const select = refills ? 15 : ((1 << size) - 1) << (4 - size - (step.accessAddress & 3));
    const sameWord = read !== undefined && ((read.address ^ step.accessAddress) & ~3) === 0;
    if (
      !sameWord ||
      read.cti !== (refills ? INCREMENTING : CLASSIC) ||
      (size > 0 && read.select !== select)
    ) {
      const seen =
        read === undefined ? 'no read' : `${hex(read.address)} with CTI ${read.cti} and SEL ${read.select}`;
      this.broken(
        'read-differs',
        `the load from ${hex(step.accessAddress >>> 0)} needs ${refills ? 'a refill' : 'a single read'}, but the bus has ${seen}`,
      );
    }
  }

  private complete(step: Readonly<Step>, source: number, info: number): void {
    const address = step.accessAddress;
    const reported = (info >> DATA_SOURCE_SHIFT) & 3;
    if (reported !== source) {
      this.broken(
        'data-source',
        `the access to ${hex(address >>> 0)} is reported as ${SOURCES[reported]}, not ${SOURCES[source]}`,
      );
    }
    const set = this.setOf(address);
    const line = address & -this.lineBytes;
    const word = 1 << ((address - line) >> 2);
    const held = this.lines[set] === line;
    const postable = step.access === STORE && source === HIT && (this.written[set] & word) !== 0;
    if ((info & POSTED) === 0 && postable && this.config.hasStoreBuffer)
      this.broken('not-posted', `the store to ${hex(address >>> 0)} waited for the bus, but could be posted`);
    if ((info & POSTED) !== 0 && !postable) {
      this.broken(
        'posted-early',
        `the store to ${hex(address >>> 0)} was posted, but the bus may yet refuse it`,
      );
    }
    if (source !== EMBEDDED) {
      const off = (step.srBefore & DCE) === 0;
      const mode = off ? 'off' : source === BUS ? 'inhibited' : this.locked ? 'locked' : 'on';
      this.publish(step.access === LOAD ? 'load' : 'store', mode, address);
    }
    if (step.access === STORE && held) this.written[set] |= word;
    else if (step.access === LOAD && source === MISS && !this.locked) {
      this.lines[set] = this.refillFailed ? EMPTY : line;
      this.written[set] = 0;
    }
  }

  private control(step: Readonly<Step>): void {
    const register = sprOf(step);
    if (register !== DCBIR && register !== DCBFR && register !== DCBWR) return;
    this.publish(
      register === DCBIR ? 'invalidate' : register === DCBFR ? 'flush' : 'writeBack',
      undefined,
      step.b,
    );
    if (register !== DCBWR) this.lines[this.setOf(step.b)] = EMPTY;
  }

  /** Fetch runs ahead, so whether it hits cannot be predicted: only where it may look. */
  private checkFetch({ fetchAddress, fetchCacheable }: Readonly<Step>, reported: number): void {
    const embedded = this.config.lockStep.iss.memory.isEmbedded(fetchAddress);
    if (
      embedded
        ? reported === EMBEDDED
        : fetchCacheable
          ? reported === HIT || reported === MISS
          : reported === BUS
    )
      return;
    const kind = embedded ? 'embedded' : fetchCacheable ? 'cacheable' : 'not cacheable';
    this.broken(
      'fetch-source',
      `${hex(fetchAddress >>> 0)} is ${kind}, but its fetch is reported as ${SOURCES[reported]}`,
    );
  }

  private publish(operation: CacheEvent['operation'], mode: CacheEvent['mode'], address: number): void {
    const { event } = this;
    const line = this.lines[this.setOf(address)];
    event.operation = operation;
    event.mode = mode;
    event.address = address;
    event.found = line === EMPTY ? 'empty' : line === (address & -this.lineBytes) ? 'same' : 'other';
    this.events.write(event);
  }

  private broken(rule: string, detail: string): never {
    return this.config.lockStep.complain(rule, detail);
  }
}
