import type { Fact } from "../../semantic/codebase.js";
import { defineSourceTask, type SourceTask } from "./source-task.js";

export interface Collected {
  /** Empty unless the task keeps it. */
  readonly text: string;
  readonly facts: Record<string, unknown>;
}

export type FactsTask = SourceTask<undefined, Collected>;

/** A task that collects facts for a `Codebase`. */
export function defineFactsTask(name: string, facts: readonly Fact[], { keepsText = false } = {}): FactsTask {
  return defineSourceTask(name, (file, _params: undefined) => ({
    text: keepsText ? file.text : "",
    facts: Object.fromEntries(facts.map((fact) => [fact.name, fact.collect(file)])),
  }));
}
