import type { Wait } from './task';

/** The waits that the kernel will end, by id. A Map would allocate on every clock edge. */
export class KernelWaits {
  size = 0;
  private slots = new Array<Wait<void> | undefined>(16).fill(undefined);
  private nextId = 0;

  /** Gives the wait an id above those before it, which is the order in which the kernel reports them. */
  add(wait: Wait<void>): void {
    if (++this.size * 2 > this.slots.length) this.grow();
    const { slots } = this;
    let id = this.nextId;
    while (slots[id & (slots.length - 1)] !== undefined) id = (id + 1) >>> 0;
    this.nextId = (id + 1) >>> 0;
    wait.id = id;
    slots[id & (slots.length - 1)] = wait;
  }

  take(id: number): Wait<void> | undefined {
    const slot = id & (this.slots.length - 1);
    const wait = this.slots[slot];
    if (wait?.id !== id) return undefined;
    this.slots[slot] = undefined;
    this.size--;
    return wait;
  }

  private grow(): void {
    const grown = new Array<Wait<void> | undefined>(this.slots.length * 2).fill(undefined);
    for (const wait of this.slots) if (wait) grown[wait.id & (grown.length - 1)] = wait;
    this.slots = grown;
  }
}
