import type { NameTable } from "./name-table.js";

const MARK_BITS = 8;
const MOST_OWNERS = 1 << 22;

/** By id: the number of the `NameMarks` that wrote last, above its marks. Sharing it spares each file a large array. */
let shared = new Int32Array(0);
let latestOwner = 0;

/** A byte for each name, at first zero. It serves only until the next `NameMarks` is made. */
export class NameMarks {
  private readonly owner: number;

  constructor({ size }: NameTable) {
    if (shared.length < size || latestOwner === MOST_OWNERS) [shared, latestOwner] = [new Int32Array(size * 2), 0];
    this.owner = ++latestOwner;
  }

  get(id: number): number {
    const stored = shared[id] ?? 0;
    return stored >> MARK_BITS === this.owner ? stored & ((1 << MARK_BITS) - 1) : 0;
  }

  set(id: number, marks: number): void {
    shared[id] = (this.owner << MARK_BITS) | marks;
  }
}
