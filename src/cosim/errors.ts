/** Bad input from the user. The message names the cause and needs no stack trace. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The design did something wrong: the run has failed, as opposed to not having worked. */
export class CheckFailure extends Error {
  override name = 'CheckFailure';

  /** `signature` says which failures count as the same one; by default, the first line less its numbers. */
  constructor(
    message: string,
    readonly signature?: string,
  ) {
    super(message);
  }
}

/** The simulator could not be built, died, or refused a request. */
export class SimulatorError extends Error {
  override name = 'SimulatorError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
