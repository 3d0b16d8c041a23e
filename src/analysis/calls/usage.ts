import type { Mode } from "../../syntax/outline/model.js";

/** How a function is called. There is one object for each way, so they can be used as keys. */
export interface Usage {
  readonly name: string;
  /** The number of arguments, a receiver included. */
  readonly count: number;
  readonly isMethod: boolean;
  readonly context: Mode;
}

export class Usages {
  private readonly byName = new Map<string, Usage[]>();

  of(name: string, count: number, isMethod: boolean, context: Mode): Usage {
    let usages = this.byName.get(name);
    if (!usages) this.byName.set(name, (usages = []));
    for (const usage of usages) {
      if (usage.count === count && usage.isMethod === isMethod && usage.context === context) return usage;
    }
    const usage = { name, count, isMethod, context };
    usages.push(usage);
    return usage;
  }
}
