import type { CallGraph } from "../calls/graph.js";
import { firstSegment } from "../calls/paths.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import { callsFact } from "../calls/fact.js";
import { compareText } from "../problem.js";

const OWN_PREFIXES = new Set(["crate", "self", "super", "Self"]);

/** The crates that files with verified code name, and whose source is not in the codebase. */
export function outsideCrates(codebase: Codebase, { resolver }: CallGraph): string[] {
  const crates = new Set<string>();
  const ask = (file: CodebaseFile, offset: number, name: string): void => {
    if (crates.has(name) || OWN_PREFIXES.has(name) || !/^\p{Ll}/u.test(name)) return;
    const { externalPaths, definitions, modules } = resolver.resolve(file, offset, [name, "_"], "type");
    const isCrate = externalPaths.some((path) => path.length === 2 && path[0] === name);
    // Without a manifest, a name that an outside glob may supply is not known to be a crate.
    if (isCrate && externalPaths.length === 1 && definitions.length + modules.length === 0) crates.add(name);
  };
  for (const file of codebase.files) {
    const definitions = resolver.definitions.in(file);
    const verified = definitions.find(({ symbol }) => symbol.verified);
    if (!verified) continue;
    const offsets = new Map([["vstd", 0]]);
    for (const { symbol } of definitions) {
      for (const { path, start } of symbol.leaves ?? [])
        offsets.set(path.find((segment) => segment !== "") ?? "", start);
    }
    for (const path of codebase.fact(callsFact, file).names) {
      if (path.includes("::") && !offsets.has(firstSegment(path)))
        offsets.set(firstSegment(path), verified.symbol.start);
    }
    for (const [name, offset] of offsets) ask(file, offset, name);
  }
  return [...crates].sort(compareText);
}
