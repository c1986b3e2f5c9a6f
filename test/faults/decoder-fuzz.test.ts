import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { cacheDirectory, cachedEntry, hashFile, hashOf } from '../../src/cosim/build/cache';
import { findToolchain } from '../../src/cosim/build/tools';
import { NONE, Op, PROTOCOL, Status } from '../../src/cosim/protocol';
import { root } from '../support/simulate';

const KERNEL = join(root, 'src/cosim/kernel');
const MAIN = join(__dirname, 'fixtures/fuzz_main.cpp');
const FLAGS = '-std=c++17 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'.split(
  ' ',
);
const SESSIONS = Number(process.env.FUZZ_SESSIONS ?? 400);

// The fixture's inputs, as many outputs, and then the two slices that every session starts with.
const WIDTHS = [1, 1, 8, 13, 32, 33, 100];
const SLICES = [Op.AddSlice, 6, 37, 1, Op.AddSlice, 6, 29, 45];
const FEED = [Op.AddFeed, 0, 1, 1, NONE, 1, 8, 1, 1, 0, 0, 0, 0, 0, 0, 1, 2, 1, 13];
const OPENING = [PROTOCOL, ...SLICES, ...FEED, Op.AddMemory, 0, 0, 1];

const words = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'number' ? fc.constant(part) : part)))
    .map((all) => all.flat(9));
const counted = (item) => fc.array(item, { maxLength: 3 }).map((items) => [items.length, ...items]);
const [flag, small, word, signal] = [1, 20, NONE, 15].map((max) => fc.integer({ min: 0, max }));
const wide = words(fc.integer({ min: 1, max: 30 }), 0);
const [bit, inputBit] = [fc.constantFrom(0, 1, 7, 8, 14), fc.constantFrom(0, 1, 14)];
const valueOf = (width) =>
  words(
    ...Array(Math.ceil(width / 32) - 1).fill(word),
    fc.integer({ min: 0, max: 2 ** (width % 32 || 32) - 1 }),
  );
const inputs = [...WIDTHS.entries(), [14, 1], [15, 45]];
const inputAndValue = fc.oneof(...inputs.map(([id, width]) => words(id, valueOf(width))));
const condition = counted(words(signal, small, small, flag));
const pin = fc.oneof(inputBit, fc.constant(NONE));
const operation = fc.oneof(
  words(Op.Write, inputAndValue),
  words(Op.StartClock, inputBit, wide, wide, wide),
  words(Op.StopClock, bit),
  words(Op.WaitTime, small, wide),
  words(Op.WaitEdges, small, bit, flag, wide, condition),
  words(Op.WaitLevel, small, condition),
  words(Op.WaitChange, small, inputAndValue),
  words(fc.constantFrom(Op.WaitSettled, Op.Cancel), small),
  words(Op.WaitFeed, small, 0, wide),
  words(Op.AddTap, bit, flag, flag, flag, condition, counted(signal)),
  words(
    Op.AddFeed,
    bit,
    flag,
    pin,
    pin,
    ...Array(4).fill(condition),
    small,
    small,
    counted(inputBit),
    counted(signal),
  ),
  words(Op.PushRow, 0, fc.constantFrom(0, 1, 2, 3, 7, 0x102), small),
  words(Op.ClearFeed, 0),
  words(Op.WriteMemory, 0, small, 2, 15, word, word),
  words(Op.ReadMemory, 0, small, small),
  words(Op.ForbidMemory, 0, small, small, flag),
  words(Op.AddSlice, 6, small, fc.integer({ min: 1, max: 80 })),
  words(Op.WriteVariable, 1, flag, 2, valueOf(40), valueOf(40)),
  words(Op.ReadVariable, fc.nat(2), flag, flag),
);
const request = words(PROTOCOL, fc.array(operation, { maxLength: 8 }), Op.Run);
const damage = fc.record({
  changes: fc.array(
    fc.tuple(fc.nat(), fc.oneof(small, word, fc.constantFrom(NONE, 2 ** 31, 2 ** 21 - 1, 4096))),
    { maxLength: 3 },
  ),
  cut: fc.oneof(fc.constant(0), fc.nat(40)),
});

function framed(request, { changes = [], cut = 0 } = {}) {
  const changed = Uint32Array.from(request);
  for (const [at, value] of changes) changed[at % request.length] = value;
  const bytes = Buffer.from(changed.buffer, 0, Math.max(0, changed.byteLength - cut));
  return Buffer.concat([Buffer.from(Uint32Array.of(bytes.length).buffer), bytes]);
}

describe("the kernel's decoder, under AddressSanitizer", () => {
  let program, requests;
  before(async () => {
    const { compiler, identity } = findToolchain();
    const cache = cacheDirectory(root);
    const sources = [MAIN, ...readdirSync(KERNEL).map((name) => join(KERNEL, name))];
    const entry = join(cache, 'fuzz', hashOf(identity, FLAGS, sources.map(hashFile)));
    await cachedEntry(cache, entry, async (directory) => {
      execFileSync(compiler, [...FLAGS, '-I', KERNEL, MAIN, '-o', join(directory, 'fuzz')]);
    });
    program = join(entry, 'fuzz');
    requests = fc.sample(request, { seed: 1, numRuns: SESSIONS * 2, unbiased: true });
  });

  /** Each session opens, sends four requests as they are, and then whatever `rest` gives. */
  function replies(rest) {
    const pick = (session, index) => requests[(session * 5 + index * 131) % requests.length];
    const sessions = Array.from({ length: SESSIONS }, (_, session) => [
      Buffer.from(Uint32Array.of(NONE).buffer),
      ...[OPENING, ...[0, 1, 2, 3].map((index) => pick(session, index))].map((each) => framed(each)),
      ...rest((index) => pick(session, 4 + index), session),
    ]);
    const { status, stdout, stderr } = spawnSync(program, {
      input: Buffer.concat(sessions.flat()),
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
      // The leak check needs ptrace, which containers often deny.
      env: { ...process.env, ASAN_OPTIONS: 'detect_leaks=0' },
    });
    assert.deepEqual([stderr, status], ['', 0]);
    const lines = stdout.trimEnd().split('\n');
    assert.equal(lines.length, sessions.flat().length - SESSIONS);
    return lines.filter((line) => line.startsWith(`${Status.Rejected} `));
  }

  it('takes any sequence of well-formed operations', () => {
    assert.deepEqual(
      replies(() => [framed([PROTOCOL, Op.Finish])]),
      [],
    );
  });

  it('answers damaged requests, and refuses each kind of damage with its reason', () => {
    const damages = fc.sample(damage, { seed: 2, numRuns: SESSIONS * 10, unbiased: true });
    const refusals = replies((pick, session) =>
      damages.slice(session * 10, session * 10 + 10).map((each, index) => framed(pick(index), each)),
    ).join('\n');
    for (const reason of [
      ...['whole number of 32-bit words', 'another protocol', 'ends inside', 'is unknown', 'last operation'],
      ...[
        'wider than its signal',
        'wider than its variable',
        'only an input',
        'only a one-bit',
        'above 2\\^53',
      ],
      ...['signal', 'feed', 'variable', 'element count', 'lowest bit', 'term count', 'word address'].map(
        (what) => `${what} \\d+ is out of range`,
      ),
    ])
      assert.match(refusals, new RegExp(reason));
  });
});
