/** Stands for no node, import, load or binding. */
export const NONE = -1;

/** A growing list of integers. Walks over a whole build use these, since objects would take ten times as long. */
export class IntList {
  length = 0;
  private items = new Int32Array(16);

  get(index: number): number {
    return this.items[index];
  }

  set(index: number, value: number): void {
    this.items[index] = value;
  }

  /** Gives the new item's index. */
  push(value: number): number {
    const index = this.length++;
    (index < this.items.length ? this.items : this.grow())[index] = value;
    return index;
  }

  /** Appends zeros to a list that has never shrunk, and gives its new length. */
  extend(count: number): number {
    this.length += count;
    if (this.length > this.items.length) this.grow();
    return this.length;
  }

  pop(): number {
    return this.items[--this.length];
  }

  map<Item>(convert: (value: number, index: number) => Item): Item[] {
    const items: Item[] = [];
    for (let index = 0; index < this.length; index++) items.push(convert(this.items[index], index));
    return items;
  }

  private grow(): Int32Array {
    const items = new Int32Array(4 * this.length);
    items.set(this.items);
    return (this.items = items);
  }
}
