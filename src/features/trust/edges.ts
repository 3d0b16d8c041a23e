/** The edges of the trust graph, kept as integers. There are many, and few are ever shown. */
import { doubled } from "../../syntax/doubled.js";
import type { Range } from "../../syntax/tokens.js";

/**
 * Beside calls: `dispatch` leads from a trait's function to an implementation, `contract` to what an inherited contract
 * names, `within` to a scope, macro or unread file around the function, and `candidate` out of a choice.
 */
// prettier-ignore
const KINDS = [
  "method", "function", "contract", "candidate", "broadcast", "dispatch", "operator", "within", "mention", "macro",
  "instance", "assume",
] as const;
export type EdgeKind = (typeof KINDS)[number];

const BROADCAST = KINDS.indexOf("broadcast");

export interface Place extends Range {
  readonly line: number;
}

/** Its place is in the file of `from`. */
export interface TrustEdge extends Place {
  readonly from: number;
  readonly to: number;
  readonly kind: EdgeKind;
  readonly certain: boolean;
}

const enum Slot {
  from = 0,
  to = 1,
  /** The kind, above one bit for certainty. */
  manner = 2,
  line = 3,
  start = 4,
  end = 5,
}
const EDGE_SLOTS = 6;

export class Edges {
  length = 0;
  private slots: Int32Array;

  constructor(expected: number) {
    this.slots = new Int32Array(Math.max(expected, 1) * EDGE_SLOTS);
  }

  static of(list: readonly TrustEdge[]): Edges {
    const edges = new Edges(list.length);
    for (const edge of list) edges.set(edges.length, edge.from, edge.to, edge.kind, edge.certain, edge);
    return edges;
  }

  /** Replaces an edge, or adds one at `length`. */
  set(edge: number, from: number, to: number, kind: EdgeKind, certain: boolean, place: Place): void {
    const at = edge * EDGE_SLOTS;
    if (at === this.slots.length) this.slots = doubled(this.slots);
    if (edge === this.length) this.length++;
    const { slots } = this;
    slots[at + Slot.from] = from;
    slots[at + Slot.to] = to;
    slots[at + Slot.manner] = (KINDS.indexOf(kind) << 1) | (certain ? 1 : 0);
    slots[at + Slot.line] = place.line;
    slots[at + Slot.start] = place.start;
    slots[at + Slot.end] = place.end;
  }

  from(edge: number): number {
    return this.slots[edge * EDGE_SLOTS + Slot.from] ?? 0;
  }

  to(edge: number): number {
    return this.slots[edge * EDGE_SLOTS + Slot.to] ?? 0;
  }

  isCertain(edge: number): boolean {
    return ((this.slots[edge * EDGE_SLOTS + Slot.manner] ?? 0) & 1) === 1;
  }

  /** Certain, and not by a fact that is merely in scope. */
  isDirect(edge: number): boolean {
    return this.isCertain(edge) && (this.slots[edge * EDGE_SLOTS + Slot.manner] ?? 0) >> 1 !== BROADCAST;
  }

  /** Makes a new object each time. */
  readonly get = (edge: number): TrustEdge => {
    if (!(edge >= 0 && edge < this.length)) throw new RangeError(`the trust graph has no edge ${edge}`);
    const { slots } = this;
    const at = edge * EDGE_SLOTS;
    return {
      from: this.from(edge),
      to: this.to(edge),
      kind: KINDS[(slots[at + Slot.manner] ?? 0) >> 1] ?? "function",
      certain: this.isCertain(edge),
      line: slots[at + Slot.line] ?? 0,
      start: slots[at + Slot.start] ?? 0,
      end: slots[at + Slot.end] ?? 0,
    };
  };

  /** None for the negative numbers by which a search says that there is no edge. */
  find(edge: number): TrustEdge | undefined {
    return edge < 0 ? undefined : this.get(edge);
  }

  /** The positions of those whose ends pass the test. */
  where(test: (from: number, to: number) => boolean): number[] {
    const found: number[] = [];
    for (let edge = 0; edge < this.length; edge++) if (test(this.from(edge), this.to(edge))) found.push(edge);
    return found;
  }
}
