import { leadingNames } from "../../semantic/calls/families.js";
import type { CallGraph } from "../../semantic/calls/graph.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import { compareText } from "../../common/problem.js";

const OWN_PREFIXES = new Set(["crate", "self", "super", "Self"]);

/** The crates that files with verified code name, and whose source is not in the codebase. */
export function outsideCrates(codebase: Codebase, { resolver }: CallGraph, files = codebase.files): string[] {
  const crates = new Set<string>();
  const ask = (file: CodebaseFile, offset: number, name: string): void => {
    if (crates.has(name) || OWN_PREFIXES.has(name) || !/^\p{Ll}/u.test(name)) return;
    const { externalPaths, definitions, modules } = resolver.resolve(file, offset, [name, "_"], "type");
    const isCrate = externalPaths.some((path) => path.length === 2 && path[0] === name);
    // Without a manifest, a name that an outside glob may supply is not known to be a crate.
    if (isCrate && externalPaths.length === 1 && definitions.length + modules.length === 0) crates.add(name);
  };
  for (const file of files) {
    const verified = resolver.definitions.in(file).find(({ symbol }) => symbol.verified);
    if (!verified) continue;
    const names = leadingNames(codebase, resolver, file);
    ask(file, names.get("vstd") ?? 0, "vstd");
    names.forEach((offset, name) => {
      ask(file, offset ?? verified.symbol.start, name);
    });
  }
  return [...crates].sort(compareText);
}
