import fc from 'fast-check';
import type { Random } from 'tsuvm';
import { assemble, type Or1kConfig, Program, type Segment } from 'tsuvm/or1k';
import { accesses, atomic, burst } from './random/accesses';
import {
  accumulator,
  compute,
  corner,
  illegal,
  OPERAND_COMBINATIONS,
  operandSweep,
  reservedBits,
} from './random/computing';
import { controlFlow } from './random/control-flow';
import { distantCode, firstPage } from './random/handlers';
import { hazard } from './random/hazards';
import { DATA_WINDOWS, MAIN } from './random/layout';
import {
  type Code,
  EXIT,
  join,
  oneOf,
  type Operation,
  unsignedImmediate,
  weighted,
  whole,
} from './random/pieces';
import { type Profile, type ProfileChanges, profileFor, type Weights } from './random/profile';
import * as system from './random/system';
import { Trimmable } from './random/trimming';

export interface RandomProgramOptions extends ProfileChanges {
  /** An item has three or four instructions on average. */
  readonly items: number;
  /** How often the items run. Only after the first pass do they come from the cache, at full speed. */
  readonly passes: number;
  /** Assembly to put after every item. */
  readonly afterEachItem?: string;
}

function mix<T>(weights: Weights, kinds: Partial<Record<keyof Weights, fc.Arbitrary<T>>>): fc.Arbitrary<T> {
  return weighted(
    ...Object.entries(kinds).map(([kind, arbitrary]) => [weights[kind as keyof Weights], arbitrary] as const),
  );
}

/** One item: assembly that depends on no other item and always reaches its own end. */
export function anyItem(profile: Profile): Code {
  const alone = (code: Code): fc.Arbitrary<Operation> =>
    code.map((instruction) => ({ setUp: '', instruction }));
  const operation = mix(profile.weights, {
    compute: alone(compute),
    corner,
    ...accesses(profile),
    illegal: alone(illegal),
    reservedBits: alone(reservedBits),
    systemCall: alone(
      fc.tuple(oneOf(['l.sys', 'l.sys', 'l.trap']), unsignedImmediate).map((parts) => parts.join(' ')),
    ),
    synchronise: alone(oneOf(['l.nop', 'l.nop 0xff00', 'l.msync', 'l.psync', 'l.csync'])),
    readSpr: system.readSpr,
    writeSpr: system.writeSpr,
    cacheControl: system.cacheControl,
    mode: system.mode(profile),
  });
  return mix(profile.weights, {
    operation: operation.map(whole),
    hazard: hazard(profile.weights.unmapped > 0),
    ...controlFlow(profile, operation, compute),
    burst: burst(profile),
    atomic: atomic(profile, compute),
    selfModifying: system.selfModifying,
    embeddedCode: system.embeddedCode(profile),
    accumulator,
    sprReadBack: system.sprReadBack,
    tlbEntry: system.tlbEntry,
    timer: system.timer,
    doze: system.doze,
    sleep: system.sleep,
    returnFromException: system.returnFromException(profile, compute),
  });
}

/** A window of data in which no two words are alike, so that a load from the wrong place shows. */
function dataWindow(middle: number): Segment {
  const bytes = Buffer.alloc(0x1_0000);
  for (let at = 0; at < bytes.length; at += 4) {
    const scrambled = Math.imul(middle + at, 0x9e37_79b1);
    bytes.writeInt32BE(scrambled ^ (scrambled >>> 15), at);
  }
  return { address: middle - 0x8000, bytes };
}

/** Any list of items, with the handlers and the page tables around them. It exits with status 0. */
export function sourceOfItems(config: Or1kConfig, items: readonly string[], passes = 1): string {
  const again = passes > 1 ? `l.addi r28,r28,1; l.sfltui r28,${passes}; l.bf items; l.nop` : '';
  return [
    firstPage(config),
    `.org ${MAIN}; items:`,
    ...items,
    `next_pass: ${again}; ${EXIT}`,
    distantCode(config),
  ].join('\n');
}

export function programOfItems(config: Or1kConfig, items: readonly string[], passes = 1): Program {
  const code = assemble(sourceOfItems(config, items, passes));
  return new Program([...code.segments, ...DATA_WINDOWS.map(dataWindow)], code.symbols);
}

/** Draws a program that ends on any core of this configuration. A failing one shrinks item by item. */
export function randomProgram(random: Random, config: Or1kConfig, options: RandomProgramOptions): Program {
  const profile = profileFor(config, options);
  const items = [
    ...random.items(system.mode(profile).map(whole), 1),
    ...random.items(new Trimmable(anyItem(profile)), options.items),
  ];
  // Passes beyond the first are items too, so that shrinking drops those that it can.
  const repeats = [...random.items(fc.constant('# one more pass'), options.passes - 1)];
  return programOfItems(
    config,
    items.map((item) => join(item, options.afterEachItem ?? '')),
    1 + repeats.length,
  );
}

/** Every computing instruction on every pair of operand classes, in a random order. */
export function operandProgram(random: Random, config: Or1kConfig): Program {
  return programOfItems(config, [...random.items(operandSweep(), OPERAND_COMBINATIONS)]);
}
