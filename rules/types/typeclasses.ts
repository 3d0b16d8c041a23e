import * as v from "valibot";
import {
  FILE_START,
  append,
  exemptFilesOption,
  fileRule,
  isProductModule,
  isSelfParameter,
  listed,
  matchesGlobs,
  tagSet,
  type Item,
  type Report,
  type SourceFile,
} from "../../src/rule-api.js";
import {
  functionsOf,
  inherentImpls,
  hasPublicDataType,
  isTraitImpl,
  modulesWithCode,
  parametersOf,
} from "./shared/module-shape.js";
import type { ModuleShape } from "./shared/module-shape.js";

const SELF = tagSet("self");

export default fileRule({
  id: "typeclasses",
  group: "types",
  house: true,
  summary: "A module that is not one public type, a public trait and its impl.",
  explanation: `In the typeclass style each file is a \`pub mod\` with a public data type, a public trait that states its operations, and an impl of that trait. The rule reports:

- a file without a \`pub mod\`, and a module without a public data type, a public trait or a trait impl;
- an inherent impl, whether or not it has public functions;
- an inherent method that never uses \`self\`;
- a name that an inherent impl or a public free function shares with another of the module's functions;
- as a note, a trait that is not public.

A module of free functions that a trait without methods describes needs no impl. A module whose one public function takes only \`scalar-types\` needs no trait. Crate roots, tests, benchmarks, examples and files without code are exempt.

\`review typeclasses --statistics\` counts the findings by kind.`,
  help: "give the module one public type, a public trait and an impl of it",
  example: {
    path: "src/stack.rs",
    bad: "pub mod stack {\n    pub struct Stack(usize);\n\n    impl Stack {\n        pub fn len(&self) -> usize { self.0 }\n    }\n}",
    good: "pub mod stack {\n    pub struct Stack(usize);\n\n    pub trait Length {\n        fn len(&self) -> usize;\n    }\n\n    impl Length for Stack {\n        fn len(&self) -> usize { self.0 }\n    }\n}",
  },
  options: {
    "exempt-files": exemptFilesOption,
    "scalar-types": v.optional(
      v.pipe(
        v.array(v.string()),
        v.description("Types that a module's only public function may take without a trait."),
      ),
      [],
    ),
  },
  check({ file, place, options, report }) {
    if (!isProductModule(place) || matchesGlobs(place.projectPath, options["exempt-files"])) return;
    const modules = modulesWithCode(file);
    const hasPublicModule = file.outline.roots.some(({ kind, visibility }) => kind === "mod" && visibility === "pub");
    if (modules.length > 0 && !hasPublicModule) {
      report({ ...FILE_START, message: "the file has no `pub mod`", help: "wrap its items in a `pub mod`" });
    }
    for (const module of modules) {
      missingParts(file, module, options["scalar-types"]).forEach(report);
      misplacedFunctions(file, module.items).forEach(report);
      repeatedNames(file, module.items).forEach(report);
      for (const item of module.items) {
        if (item.kind !== "trait" || item.visibility === "pub") continue;
        const message = `the trait \`${item.name}\` is not public`;
        report({ ...file.nameRangeOf(item), message, severity: "note", help: "make it `pub`" });
      }
    }
  },
});

function isMethod(item: Item): boolean {
  return parametersOf(item).some(isSelfParameter);
}

function missingParts(file: SourceFile, { declaration, items }: ModuleShape, scalars: readonly string[]): Report[] {
  const traits = items.filter(({ kind }) => kind === "trait");
  const impls = items.filter(({ kind }) => kind === "impl");
  const free = items.filter(({ kind, visibility }) => kind === "fn" && visibility === "pub");
  const hasMethods = [...traits, ...impls].flatMap(functionsOf).some(isMethod);
  const isFunctional = traits.length > 0 && free.length > 0 && !hasMethods;
  const parameters = free.length === 1 ? free.flatMap(parametersOf) : [];
  const isScalar =
    parameters.length > 0 && parameters.every(({ type }) => type && scalars.includes(file.canonical(type)));
  const missing: string[] = [];
  if (!hasPublicDataType(items)) missing.push("public data type");
  if (!isFunctional && !isScalar) {
    if (!traits.some(({ visibility }) => visibility === "pub")) missing.push("public trait");
    if (!impls.some(isTraitImpl)) missing.push("trait impl");
  }
  const range = declaration ? file.nameRangeOf(declaration) : FILE_START;
  return missing.map((part) => ({ ...range, message: `the module has no ${part}` }));
}

function misplacedFunctions(file: SourceFile, items: readonly Item[]): Report[] {
  return inherentImpls(file, items).flatMap(({ impl, header, publics, internals }) => {
    const subject = `the inherent impl of \`${impl.name}\``;
    const whole =
      publics.length > 0
        ? { message: `${subject} has public functions: ${listed(publics)}`, help: "move them into the trait" }
        : { message: `${subject} has only internal functions: ${listed(internals)}`, help: "make them free functions" };
    const selfless = functionsOf(impl)
      .filter((method) => isMethod(method) && !usesSelf(file, method))
      .map((method) => ({
        ...file.nameRangeOf(method),
        message: `the method \`${method.name}\` never uses \`self\``,
        help: "make it a free function",
      }));
    return [{ ...header, ...whole }, ...selfless];
  });
}

/** A contract counts, and so does `{self}` in a format string. */
function usesSelf(file: SourceFile, { node }: Item): boolean {
  if (node?.kind !== "fn" || !node.body) return true;
  let isUsed = [...node.clauses, node.body].some((part) => file.has(SELF, part));
  if (!isUsed) file.visit(node.body, { literal: ({ text }) => (isUsed ||= /\{self[:}]/.test(text)) });
  return isUsed;
}

/** Functions of different types may share a name, and so may those of different trait impls. */
function repeatedNames(file: SourceFile, items: readonly Item[]): Report[] {
  const members = items.filter(({ kind }) => kind === "impl").flatMap(functionsOf);
  const byOwner = new Map<string, Item[]>();
  const keyOf = ({ parent, name }: Item): string => `${parent?.name ?? ""}::${name}`;
  for (const member of members) append(byOwner, keyOf(member), member);
  const memberNames = new Set(members.map(({ name }) => name));
  const free = items.filter(
    ({ kind, visibility, name }) => kind === "fn" && visibility === "pub" && memberNames.has(name),
  );
  const inherent = [...byOwner.values()].flatMap((namesakes) =>
    namesakes.some(({ parent }) => isTraitImpl(parent)) ? namesakes.filter(({ parent }) => !isTraitImpl(parent)) : [],
  );
  return [...free, ...inherent].map((item) => ({
    ...file.nameRangeOf(item),
    message: `\`${item.name}\` is also defined in an impl of this module`,
    help: "keep only the one in the trait impl",
  }));
}
