import { PCI_COMMANDS } from '../../src/vip/pci/commands';
import { BusState, LINE, OWNED } from '../../src/vip/pci/monitor/bus-state';
import { Checker } from '../../src/vip/pci/monitor/checker';
import { TransactionBuilder } from '../../src/vip/pci/monitor/transaction-builder';

const LETTERS = { F: 'frame', I: 'irdy', T: 'trdy', S: 'stop', D: 'devsel', L: 'lock', P: 'perr', E: 'serr' };

const ones = (value) => [...(value >>> 0).toString(2)].filter((bit) => bit === '1').length;

/**
 * Packs clocks written as text, such as `memory-write@1000 | I D T | `, into the monitor's four words.
 *
 * Letters assert signals (see LETTERS), and `command@address` is an address phase. The initiator is slot 0
 * (`by=`) and the target slot 1 (`to=`). Drivers, GNT#, IDSEL and PAR are what a sound bus would have,
 * unless a clock sets them: `ad.by=-`, `gnt=3`, `bad-par`.
 */
function pack(text) {
  const clocks = ` | ${text} | | | `.split('|').map((clock) => {
    const tokens = clock.trim().split(/\s+/);
    const [command, address] = tokens.find((token) => token.includes('@'))?.split('@') ?? [];
    const fields = Object.fromEntries(
      tokens.map((token) => (token.includes('=') ? token.split('=') : [token, true])),
    );
    for (const [letter, name] of Object.entries(LETTERS)) fields[name] = fields[letter] === true;
    return {
      ...fields,
      command,
      address,
      frame: fields.frame || (command !== undefined && !fields['no-frame']),
    };
  });
  let [initiator, target, write, age, locker, reporter] = [0, 1, false, 0, 0, 0];
  let last = { ad: 0, cbe: 0, owners: {} };
  return clocks.map((now, index) => {
    const before = clocks[index - 1] ?? {};
    const next = clocks[index + 1] ?? {};
    age++;
    if (now.command)
      [initiator, age, write] = [+(now.by ?? 0), 0, PCI_COMMANDS.indexOf(now.command) % 2 === 1];
    if (now.to) target = +now.to;
    if (now.lock && !before.lock && !before.command?.length) locker = +(now['lock.by'] ?? initiator);
    if (now.perr) reporter = +(now['perr.by'] ?? (write ? target : initiator));
    const busy = now.frame || now.irdy || now.command;
    const answers = (clock) => clock.devsel || clock.trdy || clock.stop;
    const responder = answers(now) || answers(before) ? target : -1;
    const owners = {
      ad: busy && (write || now.command) ? initiator : busy && age > 1 && answers(now) ? target : -1,
      cbe: busy ? initiator : -1,
      par: last.owners.ad ?? -1,
      frame: busy || before.frame ? initiator : -1,
      irdy: (busy && !now.command) || before.irdy ? initiator : -1,
      trdy: responder,
      stop: responder,
      devsel: responder,
      perr: now.perr || before.perr ? reporter : -1,
      lock: now.lock || before.lock ? locker : -1,
    };
    for (const name of OWNED) {
      const given = now[`${name}.by`];
      if (given) owners[name] = given === '-' ? -1 : +given;
    }
    const ad = parseInt(now.address ?? now.ad ?? 'cafe', 16);
    const cbe = now.command ? PCI_COMMANDS.indexOf(now.command) : ~parseInt(now.be ?? 'f', 16) & 15;
    const par = (ones(last.ad) + ones(last.cbe) + (now['bad-par'] ? 1 : 0)) % 2;
    let lines = cbe | (par << 4) | (+(now.int ?? 0) << 13) | (now.serr ? (target + 1) << 28 : 0);
    for (const name of [...Object.values(LETTERS), 'reset', 'partial', 'gaveUp'])
      lines |= now[name] ? LINE[name] : 0;
    lines |= ((owners.perr + 1) << 20) | ((owners.lock + 1) << 24);
    const grants = now.gnt ? +now.gnt : next.command ? 1 << +(next.by ?? 0) : 0;
    const slots = grants | (+(now.req ?? 0) << 8) | (+(now.clash ?? 0) << 16) | (((ad >>> 11) & 255) << 24);
    last = { ad, cbe, owners };
    const packed = OWNED.slice(0, 8).reduce(
      (word, name, signal) => word | ((owners[name] + 1) << (4 * signal)),
      0,
    );
    return [index * 30, ad, lines, packed, slots];
  });
}

/** Runs the monitor and the checker over clocks written as text. `facts` is indexed by slot. */
export function watch(text, facts = {}, excused = undefined) {
  const seen = { violations: [], settled: [], events: [], calls: [] };
  const bus = new BusState();
  const note = (kind) => (transaction) => seen.calls.push(`${kind} ${transaction.id} at ${bus.now.time}`);
  const builder = new TransactionBuilder(bus, {
    started: note('started'),
    transferred: note('transferred'),
    ended: note('ended'),
    settled: (transaction) => seen.settled.push(structuredClone(transaction)),
    signalled: (event) => seen.events.push(event),
  });
  const devices = Array.from({ length: 8 }, (_, slot) => facts[slot] ?? {});
  const checker = new Checker(bus, devices, (violation) => seen.violations.push(violation), excused);
  for (const row of pack(text)) {
    bus.step(...row);
    builder.step();
    checker.step();
  }
  checker.finish();
  return seen;
}
