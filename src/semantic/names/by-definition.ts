import type { Definition, Definitions } from "./definitions.js";

/** A map from definitions. Those of one file lie side by side in it, which makes it far faster than a `Map`. */
export class ByDefinition<Value> {
  private readonly values: (Value | undefined)[];

  constructor({ all }: Definitions) {
    this.values = new Array<Value | undefined>(all.length).fill(undefined);
  }

  get(definition: Definition): Value | undefined {
    return this.values[definition.ordinal];
  }

  has(definition: Definition): boolean {
    return this.values[definition.ordinal] !== undefined;
  }

  /** Returns the value. */
  set(definition: Definition, value: Value): Value {
    return (this.values[definition.ordinal] = value);
  }
}
