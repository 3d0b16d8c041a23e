import {
  append,
  conditionsOf,
  crateRule,
  exemptFilesOption,
  implsOf,
  isByValue,
  isOnlyInTests,
  listed,
  matchesGlobs,
  nameOf,
  resolverOf,
  traitNameOf,
  type Codebase,
  type Definition,
  type Impl,
} from "../../src/rule-api.js";
import * as v from "valibot";
import { isProductCode } from "./shared/module-shape.js";

export default crateRule({
  id: "stt-compliance",
  group: "types",
  house: true,
  summary: "A public struct that lacks one of a configured list of traits.",
  explanation: `Where every container asks the same traits of its elements, a public struct without them cannot be put into one.

A trait counts when it is derived, or implemented for the struct in any file, by name. So does a blanket impl, and a call of a macro that mentions both the struct and the trait. \`PartialEq\` does not stand for \`Eq\`. Tests, benchmarks and examples are exempt.`,
  help: "derive or implement what is missing",
  example: {
    bad: "#[derive(Clone)]\npub struct Edge(u32, u32);",
    good: "#[derive(Clone, Debug)]\npub struct Edge(u32, u32);",
  },
  options: {
    "exempt-files": exemptFilesOption,
    traits: v.optional(v.pipe(v.array(v.string()), v.description("The traits that every public struct must have.")), [
      "Clone",
      "Debug",
    ]),
  },
  needs: [],
  check({ codebase, options, placeOf, isTarget, report }) {
    const { definitions, macros } = codebase.shared(resolverOf);
    const impls = codebase.shared(implsOf);
    const blanket = new Set(impls.all.filter((impl) => impl.type.generic && isPositive(impl)).flatMap(namesOfTrait));
    const required = options.traits.map((path) => path.split("::").at(-1) ?? path).filter((name) => !blanket.has(name));
    const callsByWord = macroCallsByWord(codebase);
    for (const struct of definitions.ofKind("struct")) {
      const { visibility, name, inMacro, mode, derives = [] } = struct.symbol;
      if (visibility !== "pub" || inMacro || mode !== "exec" || !isTarget(struct.file.path)) continue;
      const place = placeOf(struct.file.path);
      if (!isProductCode(place) || matchesGlobs(place.projectPath, options["exempt-files"])) continue;
      const present = new Set([...derives, ...impls.forType(struct).filter(isPositive).flatMap(namesOfTrait)]);
      const calls = callsByWord.get(name)?.filter(({ file }) => file.cargo === struct.file.cargo) ?? [];
      const missing = required.filter(
        (trait) => !present.has(trait) && !calls.some((call) => macros.mentions(call, trait)),
      );
      if (missing.length === 0 || isOnlyInTests(conditionsOf(codebase, struct))) continue;
      report({ ...nameOf(struct), message: `\`${name}\` does not implement ${listed(missing)}` });
    }
  },
});

/** Neither for a reference to the type nor of the form `impl !Trait`. */
function isPositive({ definition: { symbol } }: Impl): boolean {
  return symbol.type !== undefined && isByValue(symbol.type) && symbol.target?.text.startsWith("!") === false;
}

/** As written, and as declared where it is imported under another name. */
function namesOfTrait(impl: Impl): string[] {
  const { definitions = [], externalPaths = [] } = impl.trait ?? {};
  return [
    traitNameOf(impl),
    ...definitions.map(({ symbol }) => symbol.name),
    ...externalPaths.flatMap((path) => path.slice(-1)),
  ];
}

function macroCallsByWord(codebase: Codebase): Map<string, Definition[]> {
  const byWord = new Map<string, Definition[]>();
  for (const call of codebase.shared(resolverOf).definitions.ofKind("macro-call")) {
    for (const word of call.symbol.mentions ?? []) append(byWord, word, call);
  }
  return byWord;
}
