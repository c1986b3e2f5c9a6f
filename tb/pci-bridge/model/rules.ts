import { type Component, describeMismatch } from 'tsuvm';

/** Everything that the scoreboard holds the bridge to. A failure names one of these. */
const RULES = {
  decode: 'the bridge answers the addresses in its images and register window, and no others',
  termination: 'an access ends in the way that its kind demands',
  waitStates: 'the bridge inserts no wait states into a PCI burst',
  postedWrite: 'each posted word comes out once, in order, translated, with its byte enables and data',
  storeAndForward: 'a write burst comes out as one burst, and only once it is stored whole',
  refusal: 'a write is retried or cut short only for a reason',
  admission:
    'a write is retried while a delayed request is pending or the other direction holds a completion',
  request: 'each delayed request is performed once, with its address, command and byte enables',
  prefetch: 'a read fetches as many words as its image and command ask for',
  readAfterWrite: 'a delayed request does not pass a posted write of its own direction',
  completionAfterWrite: 'a completion does not pass a posted write of the other direction',
  completion: 'a repeated read gets the words fetched for it, in order, and never stale ones',
  completionOffered: 'a completion that is ready is delivered to the repeated read',
  retryLimit: 'the Wishbone master waits for as long as its no-response timer says',
  register: 'a register reads as the writes and events before it left it',
  pin: 'the interrupt, ENUM# and LED# pins follow the registers',
  reset: 'the opposite bus is in reset exactly while the bridge is, or its software reset is set',
  parity: 'PERR# and SERR# report bad parity when enabled, and nothing else',
  busMaster: 'the bridge starts no PCI transaction while its bus master bit is clear',
  busRequest: 'the bridge asserts REQ# only while it has an access to perform',
  latencyTimer: 'a burst ends once the latency timer has run out and GNT# is gone',
  progress: 'retries do not go on for ever',
  leftovers: 'nothing accepted is left undone',
};

export type Rule = keyof typeof RULES;

/** Counts each rule's passes, so that one that never triggered shows in the coverage report. */
export class Rules {
  private readonly counters;

  constructor(private readonly owner: Component<unknown>) {
    const entries = Object.keys(RULES).map((rule) => [rule, owner.assertion(rule)] as const);
    this.counters = Object.fromEntries(entries);
  }

  hold(rule: Rule, condition: boolean, failure: () => string): void {
    if (!condition) this.fail(rule, failure());
    this.counters[rule].passes++;
    this.owner.countComparisons();
  }

  /** Compares flat records, and shows the fields that differ. */
  same<T extends object>(rule: Rule, what: () => string, expected: T, actual: T): void {
    let equal = true;
    for (const field in expected) equal &&= expected[field] === actual[field];
    this.hold(rule, equal, () => describeMismatch(what(), expected, actual));
  }

  fail(rule: Rule, failure: string): never {
    this.counters[rule].failures++;
    // The rule alone is the signature, so that shrinking may simplify the access that breaks it.
    return this.owner.fail(`${failure}\n  rule ${rule}: ${RULES[rule]}`, rule);
  }
}
