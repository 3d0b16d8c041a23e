import { OPAQUE, type Value } from "./steps.js";

/** The values in the list that was read last. Lists nest, so one stack serves them all. */
export class Entries {
  count = 0;
  /** Where a list that starts now puts its first value. */
  top = 0;
  private readonly stack: Value[] = [];

  push(value: Value): void {
    this.stack[this.top++] = value;
  }

  /** Ends the list that started at this `top`. */
  close(start: number): void {
    this.count = this.top - start;
    this.top = start;
  }

  at(position: number): Value {
    return position < this.count ? (this.stack[this.top + position] ?? OPAQUE) : OPAQUE;
  }
}
