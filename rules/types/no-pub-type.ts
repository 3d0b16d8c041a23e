import * as v from "valibot";
import {
  FILE_START,
  boundName,
  exemptFilesOption,
  fileRule,
  indentAt,
  isProductModule,
  leadingComments,
  lineEndOf,
  matchesGlobs,
  ownLineStart,
  importLeavesOf,
  type Fix,
  type Item,
  type SourceFile,
} from "../../src/rule-api.js";
import { hasPublicDataType, modulesWithCode } from "./shared/module-shape.js";
import { principalType } from "./shared/principal-type.js";

const PREAMBLE = new Set(["use", "extern-crate", "broadcast-use"]);

export default fileRule({
  id: "no-pub-type",
  group: "types",
  house: true,
  fix: "unsafe",
  summary: "A module with functions or traits but no public data type.",
  explanation: `In a style where each module is about one type, a module that borrows its type still names it, with an alias. A public struct, enum, union or alias satisfies the rule. Crate roots, tests, benchmarks and examples are exempt.

The fix adds an alias of the type of the module's first trait impl, or else of the first parameter in its trait, or else of \`fallback-type\`. It is unsafe because that is a guess, and because the new name may clash in a module that imports this one by glob.`,
  help: "add a public struct, enum or alias for what the module works on",
  example: {
    path: "src/sort.rs",
    bad: "pub trait Sort {\n    fn sort(items: &mut [u32]);\n}",
    good: "pub type T = [u32];\n\npub trait Sort {\n    fn sort(items: &mut [u32]);\n}",
  },
  options: {
    "exempt-files": exemptFilesOption,
    "alias-name": v.optional(
      v.pipe(
        v.string(),
        v.regex(/^[A-Za-z]\w*$/, "must be a name"),
        v.description("The name of the alias that the fix adds."),
      ),
      "T",
    ),
    "fallback-type": v.optional(
      v.pipe(
        v.string(),
        v.description("The type to alias where the module suggests none. If empty, there is no fix then."),
      ),
      "",
    ),
  },
  check({ file, place, options, report }) {
    if (!isProductModule(place) || matchesGlobs(place.projectPath, options["exempt-files"])) return;
    for (const { declaration, items } of modulesWithCode(file)) {
      if (hasPublicDataType(file.tokens, items)) continue;
      report({
        ...(declaration ? file.tokens.range(declaration.nameToken) : FILE_START),
        message: "the module has no public struct, enum or type alias",
        fix: addAlias(file, items, options["alias-name"], options["fallback-type"]),
      });
    }
  },
});

function addAlias(file: SourceFile, items: readonly Item[], name: string, fallback: string): Fix | undefined {
  const { tokens, text } = file;
  const type = principalType(tokens, items) ?? { text: fallback, parameters: [] };
  const next = items.find(({ kind }) => !PREAMBLE.has(kind));
  if (type.text === "" || !next || items.some((item) => declares(file, item, name))) return undefined;
  const anchor = leadingComments(file, next.first)[0]?.start ?? tokens.start(next.first);
  const parameters = type.parameters.length > 0 ? `<${type.parameters.join(", ")}>` : "";
  const gap = ownLineStart(text, anchor) === undefined ? " " : lineEndOf(text).repeat(2) + indentAt(text, anchor);
  const alias = `pub type ${name}${parameters} = ${type.text};`;
  return { safe: false, edits: [{ start: anchor, end: anchor, text: alias + gap }] };
}

function declares(file: SourceFile, item: Item, wanted: string): boolean {
  const { kind, name } = item;
  if (kind === "use") return importLeavesOf(file, item).some((leaf) => boundName(leaf) === wanted);
  return kind !== "impl" && name === wanted;
}
