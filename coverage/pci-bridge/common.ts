import type { Direction } from '../../sequences/pci-bridge/parameters';

export interface Directed {
  readonly direction: Direction;
}

/** A point that most of the bridge's groups share. */
export const direction = {
  value: (sample: Directed): Direction => sample.direction,
  bins: ['outbound', 'inbound'],
};

/** A point for a boolean field, with a name for each value. */
export function flag<Sample>(
  value: (sample: Sample) => boolean,
  no: string,
  yes: string,
): { value: (sample: Sample) => boolean; bins: Record<string, boolean> } {
  return { value, bins: { [no]: false, [yes]: true } };
}

export const kind = flag((sample: { readonly write: boolean }) => sample.write, 'read', 'write');
