/** The `cfg`s under which a definition exists. */
import type { Codebase } from "../../src/analysis/codebase.js";
import type { Definition } from "../../src/analysis/names/definitions.js";
import { moduleTreeOf } from "../../src/analysis/names/module-tree.js";
import { symbolsFact } from "../../src/analysis/symbols/fact.js";

/** Its own predicates, and those of the items, files and modules around it. Sorted and distinct. */
export function conditionsOf(codebase: Codebase, definition: Definition): string[] {
  const tree = codebase.shared(moduleTreeOf);
  const predicates = new Set<string>();
  const seen = new Set<Definition>();
  for (let at: Definition | undefined = definition; at && !seen.has(at);) {
    seen.add(at);
    const fileCfg = at.parent ? [] : codebase.fact(symbolsFact, at.file).cfg;
    for (const predicate of [...(at.symbol.cfg ?? []), ...fileCfg]) predicates.add(predicate);
    const outer: Definition | undefined = at.parent ?? tree.modulesOf(at.file)[0]?.declaration;
    // Where `cfg_attr` chooses among a module's files, being in one of them is a condition.
    if (!at.parent && (outer?.symbol.modulePaths?.length ?? 0) > 1) predicates.add(`path=${at.file.path}`);
    at = outer;
  }
  return [...predicates].sort();
}

/** Whether one is certain to exist wherever the other does. Unrelated predicates may exclude each other. */
export function existTogether(codebase: Codebase, one: Definition, other: Definition): boolean {
  const [ones, others] = [conditionsOf(codebase, one), conditionsOf(codebase, other)];
  return ones.every((each) => others.includes(each)) || others.every((each) => ones.includes(each));
}
