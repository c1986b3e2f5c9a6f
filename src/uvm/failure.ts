import { AssertionError } from 'node:assert';
import { CheckFailure, InputError, messageOf, SimulatorError } from '../cosim/errors';

export interface Failure {
  message: string;
  /** Equal for failures that are the same but for their values. */
  signature: string;
  /** The simulated time in picoseconds. */
  time: number;
  /** Where the testbench threw, if it was not a check that did. */
  stack?: string;
  /** What each task was waiting for, when the run was cut short by something other than a check. */
  waiting?: string[];
}

/** A failed check is the design's failure; anything else means that the test could not give a verdict. */
export function statusOf(error: unknown): 'failed' | 'error' {
  return error instanceof CheckFailure || error instanceof AssertionError ? 'failed' : 'error';
}

/** Source positions are kept, as they tell one assertion from another, and so are digits inside names. */
export function signatureOf(message: string): string {
  return message.split('\n', 1)[0].replace(/(?<![\w:#])-?(0x[\da-f]+|\d+(\.\d+)?)/gi, 'N');
}

export function describeFailure(error: unknown, time: number): Failure {
  const message = messageOf(error);
  const selfExplaining = [CheckFailure, InputError, SimulatorError].some((type) => error instanceof type);
  const frames =
    error instanceof Error && !selfExplaining ? error.stack?.match(/^ +at (?!.*\(?node:).*/gm) : undefined;
  return {
    message,
    signature: (error instanceof CheckFailure && error.signature) || signatureOf(message),
    time,
    ...(frames ? { stack: frames.join('\n') } : {}),
  };
}
