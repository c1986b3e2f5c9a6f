// The bridge passes the scoreboard, so these show the other half: that a bridge which broke a rule would not.
import assert from 'node:assert/strict';
import { coverBridge } from '../../coverage/pci-bridge';
import { DEFAULT_PARAMETERS } from '../../sequences/pci-bridge/parameters';
import { FunctionalCoverage } from '../../src/coverage/functional-coverage';
import { Channel } from '../../tb/pci-bridge/model/channel';
import { Rules } from '../../tb/pci-bridge/model/rules';

const SETTLE = 12;
const DISCARD = 100;
const PATIENCE = 800;

function channels() {
  const coverage = new FunctionalCoverage();
  const owner = {
    assertion: (name) => coverage.assertion(name),
    cover: (group) => coverage.instantiate(group, 'model'),
    countComparisons() {},
    fail(message) {
      throw new Error(message);
    },
  };
  return Channel.pair({
    parameters: { ...DEFAULT_PARAMETERS, WBW_ADDR_LENGTH: 3, DISCARD_CLOCKS: DISCARD },
    rules: new Rules(owner),
    cover: coverBridge(owner),
    pciPeriod: 1,
    wishbonePeriod: 1,
    settle: SETTLE,
    patience: PATIENCE,
  });
}

const write = (address, data = 0x11) => ({ command: 'memory-write', address, enables: 0xf, data });
const read = (address) => ({ command: 'memory-read', address, enables: 0xf });
const request = (address, length = 1) => ({
  key: `at ${address}`,
  access: read(address),
  length,
  kind: 'line',
});

function post(channel, time, ...addresses) {
  channel.admitWrite(write(addresses[0]), time, false);
  for (const address of addresses) channel.writes.accept(write(address), time);
  channel.writes.closeBurst();
}

function fetch(channel, time, address, words) {
  channel.retryRead(request(address, words.length), time);
  channel.delayed.attempted(read(address), time + 1);
  for (const word of words) channel.delayed.fetched(word);
  channel.delayed.ended('whole', time + 2);
}

describe("the bridge model's channels", () => {
  let outbound, inbound;
  beforeEach(() => ({ outbound, inbound } = channels()));
  const breaks = (rule, action) => assert.throws(action, new RegExp(`rule ${rule}:`));

  it('show the field in which a forwarded write differs', () => {
    post(outbound, 0, 0x40);
    assert.throws(
      () => outbound.writes.offered({ ...write(0x40), enables: 3 }),
      /accepted at 0ns differs in enables\n {2}enables: expected 0xf, got 3/,
    );
  });

  it('ignore data in bytes that are not enabled', () => {
    outbound.writes.accept({ ...write(0x40, 0xaa11), enables: 1 }, 0);
    assert.equal(outbound.writes.offered({ ...write(0x40, 0xbb11), enables: 1 }).data, 0xaa11);
  });

  it('refuse a write that nobody posted, and one that never comes out', () => {
    breaks('postedWrite', () => outbound.writes.offered(write(0x40)));
    post(outbound, 0, 0x40);
    breaks('leftovers', () => outbound.checkLeftovers());
  });

  it('refuse a burst that is forwarded before it is whole', () => {
    outbound.writes.accept(write(0x40), 0);
    outbound.writes.offered(write(0x40));
    breaks('storeAndForward', () => outbound.writes.accept(write(0x44), 1));
  });

  it('refuse a FIFO that is full one entry early', () => {
    post(outbound, 0, 0, 4, 8, 12, 16);
    breaks('refusal', () => outbound.cutWrite(write(20), 1));
    post(inbound, 0, 0);
    breaks('refusal', () => inbound.refuseWrite(write(4), 1, false));
  });

  it('accept a full FIFO until the news of free entries must have crossed', () => {
    post(outbound, 0, 0, 4, 8, 12, 16, 20);
    outbound.writes.finish(10);
    outbound.refuseWrite(write(24), 10 + SETTLE, false);
    breaks('refusal', () => outbound.refuseWrite(write(24), 11 + SETTLE, false));
  });

  it('accept the end of a burst that filled the FIFO, however late its next word comes', () => {
    post(outbound, 0, 0, 4, 8, 12, 16, 20);
    outbound.writes.finish(10);
    assert.doesNotThrow(() => outbound.cutWrite(write(24), 100));
  });

  it('refuse a read that passes a posted write', () => {
    post(outbound, 0, 0x40);
    outbound.retryRead(request(0x80), 1);
    breaks('readAfterWrite', () => outbound.delayed.attempted(read(0x80), 2));
  });

  it("refuse a completion that passes the other direction's write", () => {
    post(inbound, 0, 0x40);
    fetch(outbound, 1, 0x80, [7]);
    breaks('completionAfterWrite', () => outbound.startDelivery('at 128', 5));
  });

  it('refuse a write behind a pending request, or against a completion', () => {
    outbound.retryRead(request(0x80), 0);
    breaks('admission', () => post(outbound, 1, 0x40));
    fetch(outbound, 2, 0x80, [7]);
    breaks('admission', () => post(inbound, 5 + SETTLE, 0x40));
  });

  it('refuse prefetched words that are left over from an earlier read', () => {
    fetch(outbound, 0, 0x80, [7, 8]);
    outbound.startDelivery('at 128', 5);
    outbound.delayed.delivered(7, 0xf);
    outbound.delayed.endDelivery(5);
    breaks('completion', () => outbound.startDelivery('at 132', 6));
    breaks('completion', () => outbound.startDelivery('at 128', 6));
  });

  it('refuse a completion that outlives the discard timer, and a second fetch before it', () => {
    fetch(outbound, 0, 0x80, [7]);
    breaks('request', () => outbound.delayed.attempted(read(0x80), 50));
    breaks('completion', () => outbound.startDelivery('at 128', DISCARD + 3 * SETTLE));
  });

  it('refuse a completion that is withheld', () => {
    fetch(outbound, 0, 0x80, [7]);
    outbound.retryRead(request(0x80), SETTLE);
    breaks('completionOffered', () => outbound.retryRead(request(0x80), 3 * SETTLE));
  });

  it('refuse a prefetch of the wrong length', () => {
    outbound.retryRead(request(0x80, 4), 0);
    outbound.delayed.attempted(read(0x80), 1);
    outbound.delayed.fetched(7);
    breaks('prefetch', () => outbound.delayed.ended('whole', 2));
  });

  it('let the far bus decide which of two retried reads was latched', () => {
    post(outbound, 0, 0, 4, 8, 12, 16, 20);
    outbound.retryRead(request(0x80), 1);
    outbound.retryRead(request(0x90), 2);
    outbound.writes.dropBurst(3);
    outbound.delayed.attempted(read(0x90), 10);
    assert.equal(outbound.delayed.pending.key, 'at 144');
    breaks('request', () => outbound.delayed.attempted(read(0x80), 11));
  });

  it('see a livelock', () => {
    for (let time = 0; time < PATIENCE; time += 10) outbound.retryRead(request(0x80), time);
    breaks('progress', () => outbound.retryRead(request(0x80), PATIENCE));
  });
});
