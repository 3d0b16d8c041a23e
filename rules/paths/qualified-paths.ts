import * as v from "valibot";
import { SHORT_NAME_FACTS, ShortNames, crateRule } from "../../src/rule-api.js";
import { longPathsFact, type LongPath } from "./shared/long-paths.js";

export default crateRule({
  id: "qualified-paths",
  group: "paths",
  fix: "safe",
  summary:
    "A long path to a standard type or trait, such as `std::collections::HashMap`, that an import would shorten.",
  explanation: `Imports show at the top of a module what it uses, and keep signatures short.

Exempt are functions and constants (\`std::mem::swap\`), and names that already mean something else there (\`std::fmt::Result\`, or \`std::io::Error\` beside another \`Error\`). Ghost code is searched, but the arguments of macros other than \`proof!\` are not.

The fix shortens the path and adds the import to the module if it is missing. Under a \`cfg\` that the import would have to share, there is no fix.

The fix is safe where the name is certainly in scope already. With a new import, it is safe where all of these hold:

- No glob or macro could give the name another meaning, in the module or in one that imports it with a glob. The contents of vstd's modules are known; a glob or an unknown item macro from any other crate may supply anything.
- The item is a known type, or a known trait whose methods those modules never call: importing \`Debug\` can make \`self.0.fmt(f)\` ambiguous.
- The path is in every build, so that the import is never unused. Ghost code and \`#[test]\` functions are not.`,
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
  needs: [longPathsFact, ...SHORT_NAME_FACTS],
  check({ codebase, options, isTarget, report }) {
    const names = new ShortNames(codebase);
    for (const file of codebase.files) {
      if (!isTarget(file.path) || !(longPathsFact.name in file.facts)) continue;
      const sites = codebase.fact(longPathsFact, file);
      const contested = contestedNames(sites);
      for (const site of sites) {
        const [written, name] = [site.path.join("::"), site.path.at(-1) ?? ""];
        if (options.allow.some((allowed) => `${written}::`.startsWith(`${allowed}::`))) continue;
        const meaning = names.meaningOf(file, site);
        if (meaning === "taken" || (meaning === "free" && contested.has(nameInModule(site)))) continue;
        const importEdits = meaning === "free" ? site.importEdits : [];
        const edits = importEdits && site.shortening && [...importEdits, site.shortening];
        const safe = (meaning === "same" || site.isAlwaysCompiled) && names.canShorten(file, site, meaning);
        report({
          path: file.path,
          start: site.start,
          end: site.end,
          message:
            meaning === "free"
              ? `an import would shorten \`${written}\` to \`${name}\``
              : `\`${written}\` is already in scope as \`${name}\``,
          help: meaning === "free" ? undefined : "use the short name",
          fix: edits && { safe, edits },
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
