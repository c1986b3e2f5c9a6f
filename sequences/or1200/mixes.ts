// Changes to the default mix of a random program, each to stress one part of the core.
import type { ProfileChanges } from './random/profile';

/** Long runs from the caches, with little to break them up. */
export const pipeline: ProfileChanges = {
  weights: {
    hazard: 80,
    computedTarget: 5,
    aliased: 0.3,
    farCall: 0.5,
    mode: 0.5,
    cacheControl: 0.2,
    timer: 0.1,
  },
  modeBits: { ICE: 1, DCE: 1, DME: 0.05, IME: 0.05, TEE: 0.2, OVE: 0.05 },
};

export const caches: ProfileChanges = {
  weights: {
    memory: 120,
    burst: 40,
    atomic: 10,
    cacheControl: 20,
    embedded: 15,
    selfModifying: 8,
    embeddedCode: 3,
    farCall: 10,
    mode: 5,
  },
  modeBits: { SM: 0.9, DME: 0.15, IME: 0.2 },
};

export const translation: ProfileChanges = {
  weights: {
    memory: 50,
    aliased: 60,
    farCall: 40,
    cacheControl: 8,
    tlbEntry: 2,
    mode: 10,
    systemCall: 6,
    unmapped: 3,
  },
  modeBits: { SM: 0.5, DME: 0.9, IME: 0.9 },
};

export const exceptions: ProfileChanges = {
  weights: {
    misaligned: 10,
    unmapped: 10,
    illegal: 10,
    systemCall: 12,
    aliased: 15,
    mode: 14,
    branch: 70,
    farCall: 25,
    badJump: 6,
    returnFromException: 6,
    accumulator: 6,
    timer: 5,
  },
  modeBits: { SM: 0.4, OVE: 0.7, EPH: 0.3, DME: 0.6, IME: 0.6 },
};

export const system: ProfileChanges = {
  weights: {
    readSpr: 50,
    writeSpr: 20,
    cacheControl: 10,
    sprReadBack: 25,
    tlbEntry: 6,
    timer: 12,
    doze: 2,
    sleep: 0.7,
    mode: 14,
    systemCall: 10,
    synchronise: 5,
  },
  modeBits: { SM: 0.55, DME: 0.2, IME: 0.3 },
};

/** For a bus that answers with errors at random: without the items that rely on every access. */
export const unreliableBus: ProfileChanges = {
  ...caches,
  weights: { ...caches.weights, returnFromException: 0, computedTarget: 0 },
};
