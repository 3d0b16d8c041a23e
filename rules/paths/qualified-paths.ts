import * as v from "valibot";
import {
  NOT_FOUND,
  PRELUDE_PATHS,
  crateRule,
  isInPrelude,
  isStandard,
  resolverOf,
  symbolsFact,
  type Codebase,
  type CodebaseFile,
  type Import,
  type Scope,
} from "../../src/rule-api.js";
import { longPathsFact, type LongPath } from "./shared/long-paths.js";

export default crateRule({
  id: "qualified-paths",
  group: "paths",
  fix: "unsafe",
  summary:
    "A long path to a standard type or trait, such as `std::collections::HashMap`, that an import would shorten.",
  explanation: `Imports show at the top of a module what it uses, and keep signatures short.

Exempt are functions and constants (\`std::mem::swap\`), and names that already mean something else there (\`std::fmt::Result\`, or \`std::io::Error\` beside another \`Error\`). Ghost code is searched, but the arguments of macros are not.

The fix shortens the path and adds the import to the module if it is missing. It is unsafe, because a new import can bring a trait's methods into scope, or clash in a module that imports this one with a glob. Under a \`cfg\` that the import would have to share, there is no fix.`,
  help: "import the name",
  example: {
    bad: "fn index() -> std::collections::HashMap<u8, u8> {\n    std::collections::HashMap::new()\n}",
    good: "use std::collections::HashMap;\n\nfn index() -> HashMap<u8, u8> {\n    HashMap::new()\n}",
  },
  options: {
    allow: v.optional(
      v.pipe(v.array(v.string()), v.description("Paths, or modules such as `std::fmt`, that may be written in full.")),
      [],
    ),
  },
  needs: [longPathsFact],
  check({ codebase, options, isTarget, report }) {
    for (const file of codebase.files) {
      if (!isTarget(file.path) || !(longPathsFact.name in file.facts)) continue;
      const sites = codebase.fact(longPathsFact, file);
      const contested = contestedNames(sites);
      for (const site of sites) {
        const [written, name] = [site.path.join("::"), site.path.at(-1) ?? ""];
        if (options.allow.some((allowed) => `${written}::`.startsWith(`${allowed}::`))) continue;
        const standing = standingOf(codebase, file, site);
        if (standing === "taken" || (standing === "free" && contested.has(nameInModule(site)))) continue;
        const importEdits = standing === "free" ? site.importEdits : [];
        const edits = importEdits && site.shortening && [...importEdits, site.shortening];
        report({
          path: file.path,
          start: site.start,
          end: site.end,
          message:
            standing === "free"
              ? `an import would shorten \`${written}\` to \`${name}\``
              : `\`${written}\` is already in scope as \`${name}\``,
          help: standing === "free" ? undefined : "use the short name",
          fix: edits && { safe: false, edits },
        });
      }
    }
  },
});

function nameInModule({ module, path }: LongPath): string {
  return `${module} ${path.at(-1) ?? ""}`;
}

/** Such as `Error`, in a module that writes both `std::fmt::Error` and `std::io::Error`. */
function contestedNames(sites: readonly LongPath[]): Set<string> {
  const paths = new Map<string, string>();
  const contested = new Set<string>();
  for (const site of sites) {
    const name = nameInModule(site);
    const path = site.path.join();
    if ((paths.get(name) ?? path) !== path) contested.add(name);
    paths.set(name, path);
  }
  return contested;
}

/** What the last name means on its own: the same thing, nothing, or (perhaps) something else. */
function standingOf(codebase: Codebase, file: CodebaseFile, site: LongPath): "same" | "free" | "taken" {
  const resolver = codebase.shared(resolverOf);
  const name = site.path.at(-1) ?? "";
  if (!isStandard(resolver.resolve(file, site.start, site.path, "type"))) return "taken";
  const meant = resolver.resolve(file, site.start, [name], "type");
  if (meant === NOT_FOUND) return "free";
  if (meant.generic || meant.definitions.length > 0) return "taken";
  const isSame = (path: readonly string[]): boolean => path.slice(1).join() === site.path.slice(1).join();
  const prelude = PRELUDE_PATHS.get(name);
  const [scope] = resolver.scopesAt(file, site.start);
  const imports = scope ? importsOf(scope, name) : [];
  if (imports.length > 0) {
    const isAlways = imports.every(({ item }) => item.symbol.cfg === undefined);
    return isAlways && isStandard(meant) && meant.externalPaths.every(isSame) ? "same" : "taken";
  }
  if (prelude) {
    if (!isSame(prelude) || (meant.status === "external" && !meant.externalPaths.every(isSame))) return "taken";
    const root = resolver.tree.modulesOf(file)[0]?.crate.root.file ?? file;
    const hasStd = !codebase.fact(symbolsFact, root).attributes.includes("no_std");
    return isInPrelude(name, { edition: file.cargo?.edition ?? 0, hasStd }) ? "same" : "free";
  }
  if (meant.status === "external") return isStandard(meant) && meant.externalPaths.every(isSame) ? "same" : "taken";
  // A glob from another crate may supply the name, but that matters only if it is used.
  return site.isNameInUse ? "taken" : "free";
}

function importsOf(innermost: Scope, name: string): Import[] {
  let scope = innermost;
  while (scope.outer && !scope.imported.has(name)) scope = scope.outer;
  return scope.imported.get(name) ?? [];
}
