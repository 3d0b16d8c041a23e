/** The call graph backwards. A possible call counts as a call. */
import { append } from "../../common/append.js";
import type { Definition } from "../names/definitions.js";
import type { Call } from "./call.js";
import type { CallGraph } from "./graph.js";

export interface Caller {
  readonly owner: Definition;
  readonly call: Call;
  readonly isCertain: boolean;
}

type Candidates = readonly Definition[];
/** A list of possible callees is one node, so that the graph stays linear in size. */
type Target = Definition | Candidates;

export class Callers {
  private readonly callers = new Map<Target, Caller[]>();
  private readonly listsHolding = new Map<Target, Candidates[]>();

  /** Only the calls that `owners` make are known, and any that are added. With `callees`, only the calls that may be of those. */
  constructor(graph: CallGraph, owners: readonly Definition[], callees?: readonly Definition[]) {
    const part = callees ? graph.namesOf(callees) : "all";
    for (const owner of owners) this.add(owner, graph.innerCallsFrom(owner, part));
  }

  add(owner: Definition, calls: readonly Call[]): void {
    for (const call of calls) {
      for (const callee of call.certain) append(this.callers, callee, { owner, call, isCertain: true });
      for (const list of call.possible) {
        if (!this.callers.has(list)) for (const callee of list) append(this.listsHolding, callee, list);
        append(this.callers, list, { owner, call, isCertain: false });
      }
    }
  }

  /** The direct calls, certain ones first. */
  of(callee: Definition): Caller[] {
    return [callee, ...(this.listsHolding.get(callee) ?? [])].flatMap((target) => this.callers.get(target) ?? []);
  }

  /** Yields the callees, then their callers at any remove, nearest first and each once. */
  *reaching(callees: readonly Definition[]): Generator<Definition> {
    yield* callees;
    // A set's iterator also visits what is added on the way.
    const reached = new Set<Target>(callees);
    for (const target of reached) {
      for (const { owner } of this.callers.get(target) ?? []) {
        if (!reached.has(owner)) yield owner;
        reached.add(owner);
      }
      for (const list of this.listsHolding.get(target) ?? []) reached.add(list);
    }
  }

  /** Whether anything but the function itself calls or mentions it. */
  isCalled(callee: Definition): boolean {
    const [, caller] = this.reaching([callee]);
    return caller !== undefined;
  }
}
