/** What generic functions ask of their type parameters, passed on to whoever listens until nothing new turns up. */
import type { Definition } from "../names/definitions.js";
import type { Type } from "../types/type.js";
import type { Usage } from "./usage.js";

/** A call on a type parameter, which only the caller that picks the type can resolve. */
export interface CallDemand {
  readonly usage: Usage;
  /** The function in a trait of the codebase, if the call is of one. */
  readonly declaration: Definition | undefined;
  readonly isCertain: boolean;
}

/** A bound on a type parameter. Meeting it uses the proofs in the type's impl. */
export interface BoundDemand {
  readonly trait: Definition;
}

/** The size or alignment of a type parameter, which a `global` layout may state. */
export const LAYOUT_DEMAND = { isLayout: true };

export type Demand = CallDemand | BoundDemand | typeof LAYOUT_DEMAND;
/** The parameter is missing in the demands of a list of candidates, whose members each have their own. */
export type Listener = (demand: Demand, parameter: Type | undefined) => void;

interface Entry {
  readonly demands: Map<Type | undefined, Set<Demand>>;
  readonly listeners: Listener[];
}

export class Demands<Owner extends object> {
  private readonly entries = new Map<Owner, Entry>();
  private readonly listened: Entry[] = [];
  private readonly interned = new Map<string, Demand>();
  private readonly pending: [Listener, Demand, Type | undefined][] = [];

  /** `open` is called once for each owner, before its first demand or listener. */
  constructor(private readonly open: (owner: Owner) => void) {}

  /** Equal demands are one object. */
  call(usage: Usage, declaration: Definition | undefined, isCertain: boolean): Demand {
    return this.intern(`${usage.id} ${declaration?.ordinal ?? ""} ${String(isCertain)}`, {
      usage,
      declaration,
      isCertain,
    });
  }

  bound(trait: Definition): Demand {
    return this.intern(String(trait.ordinal), { trait });
  }

  add(owner: Owner, demand: Demand, parameter: Type | undefined): void {
    const { demands, listeners } = this.entryOf(owner);
    const known = demands.get(parameter) ?? new Set();
    if (known.has(demand)) return;
    demands.set(parameter, known.add(demand));
    for (const listener of listeners) this.pending.push([listener, demand, parameter]);
  }

  listen(owner: Owner, listener: Listener): void {
    const entry = this.entryOf(owner);
    const { demands, listeners } = entry;
    if (listeners.push(listener) === 1) this.listened.push(entry);
    for (const [parameter, known] of demands)
      for (const demand of known) this.pending.push([listener, demand, parameter]);
  }

  settle(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) next[0](next[1], next[2]);
  }

  /** For when no owner that is open can get a further demand. What the listeners hold can then be freed. */
  dropListeners(): void {
    for (let entry = this.listened.pop(); entry; entry = this.listened.pop()) entry.listeners.length = 0;
  }

  private entryOf(owner: Owner): Entry {
    let entry = this.entries.get(owner);
    if (!entry) {
      this.entries.set(owner, (entry = { demands: new Map(), listeners: [] }));
      this.open(owner);
    }
    return entry;
  }

  private intern(key: string, demand: Demand): Demand {
    if (!this.interned.has(key)) this.interned.set(key, demand);
    return this.interned.get(key) ?? demand;
  }
}
