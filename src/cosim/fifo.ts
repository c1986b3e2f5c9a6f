/** A first-in first-out list whose `shift`, unlike an array's, stays fast when it is long. */
export class Fifo<T> {
  private items: (T | undefined)[] = new Array<undefined>(16).fill(undefined);
  private head = 0;
  size = 0;

  push(item: T): void {
    if (this.size === this.items.length) {
      this.items = [...this.toArray(), ...new Array<undefined>(this.size).fill(undefined)];
      this.head = 0;
    }
    this.items[(this.head + this.size++) & (this.items.length - 1)] = item;
  }

  peek(): T | undefined {
    return this.items[this.head];
  }

  shift(): T | undefined {
    if (this.size === 0) return undefined;
    const item = this.items[this.head];
    this.items[this.head] = undefined;
    this.head = (this.head + 1) & (this.items.length - 1);
    this.size--;
    return item;
  }

  toArray(): T[] {
    const mask = this.items.length - 1;
    return Array.from({ length: this.size }, (_, index) => this.items[(this.head + index) & mask] as T);
  }
}
