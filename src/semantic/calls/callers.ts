/** The call graph backwards. A possible call counts as a call. */
import { append } from "../../common/append.js";
import type { Definition } from "../names/definitions.js";
import type { CallGraph } from "./graph.js";

/** A list of possible callees is one node, so that the graph stays linear in size. */
type Target = Definition | readonly Definition[];

export class Callers {
  private readonly sources = new Map<Target, Target[]>();

  /** Only the calls that `owners` make are known. */
  constructor(graph: CallGraph, owners: readonly Definition[]) {
    for (const owner of owners) {
      for (const { certain, possible } of graph.innerCallsFrom(owner)) {
        for (const callee of certain) append(this.sources, callee, owner);
        for (const list of possible) {
          if (!this.sources.has(list)) for (const callee of list) append(this.sources, callee, list);
          append(this.sources, list, owner);
        }
      }
    }
  }

  /** Yields the callees, then their callers at any remove, nearest first and each once. */
  *reaching(callees: readonly Definition[]): Generator<Definition> {
    yield* callees;
    // A set's iterator also visits what is added on the way.
    const reached = new Set<Target>(callees);
    for (const target of reached) {
      for (const source of this.sources.get(target) ?? []) {
        if (!reached.has(source) && "symbol" in source) yield source;
        reached.add(source);
      }
    }
  }

  /** Whether anything but the function itself calls or mentions it. */
  isCalled(callee: Definition): boolean {
    const [, caller] = this.reaching([callee]);
    return caller !== undefined;
  }
}
