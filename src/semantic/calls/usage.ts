import type { Mode } from "../../syntax/outline/model.js";

/** How a function is called. There is one object for each way, so they can be used as keys. */
export interface Usage {
  /** Counts up from 0. */
  readonly id: number;
  readonly name: string;
  /** The number of arguments, a receiver included. */
  readonly count: number;
  readonly isMethod: boolean;
  readonly context: Mode;
}

interface ListedUsage extends Usage {
  readonly earlier: ListedUsage | undefined;
}

export class UsagesOfName {
  private latest: ListedUsage | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly all: Usages,
  ) {}

  of(count: number, isMethod: boolean, context: Mode): Usage {
    for (let usage = this.latest; usage; usage = usage.earlier) {
      if (usage.count === count && usage.isMethod === isMethod && usage.context === context) return usage;
    }
    this.latest = { id: this.all.count++, name: this.name, count, isMethod, context, earlier: this.latest };
    return this.latest;
  }
}

export class Usages {
  count = 0;
  private readonly byName = new Map<string, UsagesOfName>();

  named(name: string): UsagesOfName {
    let usages = this.byName.get(name);
    if (!usages) this.byName.set(name, (usages = new UsagesOfName(name, this)));
    return usages;
  }

  of(name: string, count: number, isMethod: boolean, context: Mode): Usage {
    return this.named(name).of(count, isMethod, context);
  }
}
