import * as v from "valibot";
import {
  crateRule,
  doctestsFact,
  publicPathsOf,
  resolverOf,
  type Codebase,
  type CodebaseFile,
  type Crate,
  type UnboundName,
} from "../../src/rule-api.js";

const KINDS_BY_USAGE = {
  macro: ["macro-rules"],
  call: ["fn"],
  prefix: ["mod"],
  item: ["struct", "enum", "union", "trait", "type", "const", "static", "fn"],
};

const DOUBLE = "pub fn double(n: u32) -> u32 {\n    2 * n\n}";

export default crateRule({
  id: "doctests",
  group: "tests",
  fix: "unsafe",
  summary: "An example in a doc comment that does not parse, or uses an item of the crate without importing it.",
  explanation: `rustdoc compiles each example as a crate of its own, which sees nothing that it does not import. This rule finds the two commonest failures without a build.

Examples are read as rustdoc reads them: fenced and indented blocks count, lines hidden with \`#\` are code, and \`main\` is implied. Blocks marked \`ignore\`, \`compile_fail\` or with another language are skipped, as are docs that a \`#[doc = …]\` adds to, and those in tests, benchmarks and examples. In a file with Verus code, an example may leave out its \`verus!\`.

A name is not reported if a glob import or a macro might supply it, and a trait that is needed only for its methods is not noticed. The fix adds the import where one item of that name is meant; it is unsafe because the example may have meant something else.`,
  help: "correct the example, or mark its block `text` or `ignore`",
  example: {
    bad: `/// \`\`\`\n/// assert_eq!(double(2), 4);\n/// \`\`\`\n${DOUBLE}`,
    good: `/// \`\`\`\n/// use example::double;\n/// assert_eq!(double(2), 4);\n/// \`\`\`\n${DOUBLE}`,
  },
  options: {
    "known-imports": v.optional(
      v.pipe(
        v.array(v.pipe(v.string(), v.regex(/^\w+(?:::\w+)+$/))),
        v.description("Paths of items from other crates that examples must import too, such as `rand::Rng`."),
      ),
      [],
    ),
  },
  needs: [doctestsFact],
  check({ codebase, options, isTarget, report }) {
    for (const file of codebase.files) {
      if (!isTarget(file.path) || !(doctestsFact.name in file.facts)) continue;
      const { path } = file;
      for (const doctest of codebase.fact(doctestsFact, file)) {
        const crates = codebase
          .shared(resolverOf)
          .tree.modulesOf(file)
          .map(({ crate }) => crate.host ?? crate);
        if (!crates.some(({ kind }) => kind === "lib" || kind === "bin" || kind === "detached")) break;
        if ("syntaxError" in doctest) {
          report({ ...doctest.syntaxError, path, message: "this example does not parse as Rust" });
          continue;
        }
        const library = crates.find(({ kind }) => kind === "lib");
        if (!library) continue;
        for (const unbound of doctest.unbound) {
          const { name, start, end } = unbound;
          const known = options["known-imports"].filter((each) => each.endsWith(`::${name}`));
          const [only, ...others] = known.length > 0 ? known : importsFor(codebase, library, file, unbound);
          if (only === undefined || doctest.globs.some((glob) => maySupply(codebase, library, glob, unbound))) continue;
          if (doctest.macros.some((macro) => mayExpandTo(codebase, macro, name))) continue;
          const { offset, after } = doctest.importPoint;
          const edits = [{ start: offset, end: offset, text: `use ${only};${after}` }];
          report({
            path,
            start,
            end,
            message: `this example uses \`${name}\` without importing it`,
            help: `add \`use ${only};\`${others.length > 0 ? ", or import another item of that name" : ""}`,
            fix: others.length > 0 ? undefined : { safe: false, edits },
          });
        }
      }
    }
  },
});

/** The library's items that the name could mean. One from the documented file is taken to be the one. */
function importsFor(codebase: Codebase, library: Crate, file: CodebaseFile, { name, usage }: UnboundName): string[] {
  const isCrate = name === library.name || library.cargo?.dependencies.some((dependency) => dependency.name === name);
  if (isCrate && usage === "prefix") return [];
  const candidates = codebase
    .shared(publicPathsOf)
    .named(library, name)
    .filter(({ definition }) => KINDS_BY_USAGE[usage].includes(definition.symbol.kind));
  const near = candidates.filter(({ definition }) => definition.file === file);
  return [...new Set((near.length > 0 ? near : candidates).map(({ path }) => [library.name, ...path].join("::")))];
}

/** Whether the project's macro, or one that it calls, says the name. */
function mayExpandTo(codebase: Codebase, macro: string, name: string): boolean {
  const { macros } = codebase.shared(resolverOf);
  return macro !== name && macros.named(macro).some((definition) => macros.mentions(definition, name));
}

function maySupply(codebase: Codebase, library: Crate, glob: readonly string[], { name, usage }: UnboundName): boolean {
  const [first, ...rest] = glob[0] === "" ? glob.slice(1) : glob;
  const root = library.root.file;
  if (first !== library.name || !root) return true;
  const resolver = codebase.shared(resolverOf);
  if (usage === "macro" && rest.length === 0) return true;
  const source = resolver.resolve(root, -1, ["crate", ...rest], "type");
  if (source.status !== "local") return true;
  if (source.modules.length === 0) return source.definitions.some(({ symbol }) => symbol.variants?.includes(name));
  return codebase.shared(publicPathsOf).mayExport(source.modules, name);
}
