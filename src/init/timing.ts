// Finds a design's likely clocks and resets, and which of them a port belongs to.
import type { HdlHints } from './hdl-hints';
import { isInputBit, type Pin, plainWords } from './pins';

export interface Reset {
  pin: Pin;
  activeLow: boolean;
}

export interface Domain {
  clock: Pin;
  reset?: Reset;
  /** There are several clocks, and the names do not tell which. */
  guessed: boolean;
}

const CLOCK = /^(?<before>[a-z]*?)(?:clk|clock|(?<![a-z])ck)(?:in)?(?<after>[a-d]|\d\w*)?$/;
const RESET = /^(?!(?:fi|\w*bu|wo)rst)(?<before>[a-z]*?)(?:rst|reset)(?<low>[nbl])?(?<after>\d*)$/;
const ABOUT_ONE =
  /^(en|ena|enable|sel|select|gate|div|ok|locked|valid|ready|req|ack|done|val|value|pol|mode)$/;
const LOW_MARK = /^(n|ni|nin|l|b|bar|neg|low)$/;
const WRITING_SIDE = /^(in|input|w|wr|write|s|src|source|slave|enq|push|up)$/;
const READING_SIDE = /^(out|output|r|rd|read|m|dst|dest|master|deq|pop|down)$/;

function isNamed(pattern: RegExp, { name }: Pin): boolean {
  const words = plainWords(name);
  return words.some((word) => pattern.test(word)) && !words.some((word) => ABOUT_ONE.test(word));
}

/** `_b` says active low, unless it tells a port from its `_a` twin. */
export function isNamedLow(pin: Pin, pins: readonly Pin[]): boolean {
  const words = plainWords(pin.name);
  const twin = words.map((word) => word.replace(/^(rst|reset)?b$/, '$1a')).join('_');
  if (pins.some((other) => other !== pin && plainWords(other.name).join('_') === twin)) return false;
  const glued = words.map((word) => RESET.exec(word)?.groups).find(Boolean);
  const marked = words.length > 1 && (LOW_MARK.test(words[words.length - 1]) || words[0] === 'n');
  const afterReset = words.some((word, index) => word === 'n' && RESET.test(words[index - 1] ?? ''));
  return marked || afterReset || glued?.low !== undefined || glued?.before === 'n';
}

export function findResets(pins: readonly Pin[], hints: HdlHints): Reset[] {
  return pins
    .filter((pin) => isInputBit(pin) && (isNamed(RESET, pin) || hints.asynchronous.has(pin.name)))
    .map((pin) => ({
      pin,
      activeLow:
        hints.asynchronous.get(pin.name) ?? (isNamedLow(pin, pins) || hints.testedLow.get(pin.name) === true),
    }));
}

/** The plainest name first, as it is most likely the main clock. */
export function findClocks(pins: readonly Pin[], resets: readonly Reset[], hints: HdlHints): Pin[] {
  return pins
    .filter((pin) => isInputBit(pin) && !resets.some((reset) => reset.pin === pin))
    .filter((pin) => isNamed(CLOCK, pin) || hints.clocks.has(pin.name))
    .sort((a, b) => domainWords(a).length - domainWords(b).length);
}

/** What tells one clock or reset from the others: `wr` of `wr_clk`, `r` of `rrst_n`. */
function domainWords({ name }: Pin): string[] {
  return plainWords(name).flatMap((word) => {
    const { before, after } = (CLOCK.exec(word) ?? RESET.exec(word))?.groups ?? { before: word };
    return [before, after].filter((part) => part && !/^ni?$/.test(part));
  });
}

function sideOf(words: readonly string[]): Pin['direction'] | undefined {
  if (words.some((word) => WRITING_SIDE.test(word))) return 'input';
  return words.some((word) => READING_SIDE.test(word)) ? 'output' : undefined;
}

/** The candidate whose name has most in common with `words`, and whether no other has as much. */
function closest(candidates: readonly Pin[], words: readonly string[], side = sideOf(words)): [Pin, boolean] {
  const scores = candidates.map(domainWords).map((own) => {
    const shared = own.filter((word) => words.includes(word)).length;
    return 4 * shared + (side && sideOf(own) === side ? 2 : 0) + (own.length === 0 ? 1 : 0);
  });
  const best = Math.max(...scores);
  return [candidates[scores.indexOf(best)], scores.filter((score) => score === best).length === 1];
}

/** The clock and reset of the port whose names start with `stem`, and whose valid or CYC is `pin`. */
export function domainOf(
  stem: readonly string[],
  pin: Pin,
  clocks: readonly Pin[],
  resets: readonly Reset[],
): Domain {
  const [clock, sure] = closest(clocks, stem, pin.direction);
  const resetPins = resets.map((reset) => reset.pin);
  const [resetPin] = closest(resetPins, domainWords(clock));
  return { clock, reset: resets.find((reset) => reset.pin === resetPin), guessed: !sure };
}
