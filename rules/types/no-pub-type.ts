import * as v from "valibot";
import {
  FILE_START,
  boundName,
  exemptFilesOption,
  fileRule,
  importLeavesOf,
  indentAt,
  isProductModule,
  isSelfParameter,
  lineEndOf,
  matchesGlobs,
  ownLineStart,
  startWithComments,
  tagSet,
  withoutReferences,
  type Fix,
  type Item,
  type SourceFile,
  type Type,
} from "../../src/rule-api.js";
import { functionsOf, hasPublicDataType, modulesWithCode, parametersOf } from "./shared/module-shape.js";

interface Aliased {
  readonly text: string;
  /** The generic parameters that the alias must declare. */
  readonly parameters: readonly string[];
}

/** What an alias cannot hold, or could only with bounds or lifetimes. */
const NOT_IN_ALIAS = tagSet("Self", "impl", "_", "&", "&&", "<lifetime>", "as");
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
      if (hasPublicDataType(items)) continue;
      report({
        ...(declaration ? file.nameRangeOf(declaration) : FILE_START),
        message: "the module has no public struct, enum or type alias",
        fix: addAlias(file, items, options["alias-name"], options["fallback-type"]),
      });
    }
  },
});

function addAlias(file: SourceFile, items: readonly Item[], name: string, fallback: string): Fix | undefined {
  const { text } = file;
  const type = principalType(file, items) ?? { text: fallback, parameters: [] };
  const next = items.find(({ kind }) => !PREAMBLE.has(kind));
  if (type.text === "" || !next || items.some((item) => declares(file, item, name))) return undefined;
  const anchor = startWithComments(file, next);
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

/** The type of a trait impl, or else of the first parameter of a trait's function. */
function principalType(file: SourceFile, items: readonly Item[]): Aliased | undefined {
  const implemented = items.map((impl) =>
    impl.node?.kind === "impl" && impl.node.trait ? aliased(file, impl.node.type, [impl]) : undefined,
  );
  const taken = items
    .filter(({ kind }) => kind === "trait")
    .flatMap((trait) =>
      functionsOf(trait).map((declared) => {
        const type = parametersOf(declared).find((parameter) => !isSelfParameter(parameter))?.type;
        return type && aliased(file, type, [trait, declared]);
      }),
    );
  return [...implemented, ...taken].find((type) => type);
}

function aliased(file: SourceFile, written: Type, owners: readonly Item[]): Aliased | undefined {
  const type = withoutReferences(written);
  const generics = owners.flatMap(({ node }) => (node && "generics" in node && node.generics?.parameters) || []);
  const declared = generics.filter((parameter) => parameter.kind === "generic-parameter");
  const parameters = new Set<string>();
  let canBeAliased = !file.has(NOT_IN_ALIAS, type);
  file.visit(type, {
    path(path) {
      const parameter = declared.findLast(({ name }) => name.text === path.segments[0]?.name);
      if (!parameter) return;
      // `T` alone says nothing, and `T::Item` needs the bounds of `T`.
      if (path === type || path.segments.length > 1) canBeAliased = false;
      const name = file.display(parameter.name);
      parameters.add(parameter.type ? `const ${name}: ${file.display(parameter.type)}` : name);
    },
  });
  return canBeAliased ? { text: file.display(type), parameters: [...parameters] } : undefined;
}
