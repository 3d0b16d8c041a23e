import * as v from "valibot";
import {
  FILE_START,
  append,
  exemptFilesOption,
  fileRule,
  headerOf,
  isProductModule,
  listed,
  matchesGlobs,
  readBindings,
  tagSet,
  type Item,
  type Report,
  type Tokens,
} from "../../src/rule-api.js";
import { functionsOf, inherentImpls, hasPublicDataType, modulesWithCode } from "./shared/module-shape.js";
import type { ModuleShape } from "./shared/module-shape.js";

const SELF = tagSet("self");
const STRING = tagSet("<string>");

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
    const { tokens, outline } = file;
    const modules = modulesWithCode(file);
    const hasPublicModule = outline.roots.some(({ kind, visibility }) => kind === "mod" && visibility === "pub");
    if (modules.length > 0 && !hasPublicModule) {
      report({ ...FILE_START, message: "the file has no `pub mod`", help: "wrap its items in a `pub mod`" });
    }
    for (const module of modules) {
      missingParts(tokens, module, options["scalar-types"]).forEach(report);
      misplacedFunctions(tokens, module.items).forEach(report);
      repeatedNames(tokens, module.items).forEach(report);
      for (const { kind, visibility, name, nameToken } of module.items) {
        if (kind !== "trait" || visibility === "pub") continue;
        const message = `the trait \`${name}\` is not public`;
        report({ ...tokens.range(nameToken), message, severity: "note", help: "make it `pub`" });
      }
    }
  },
});

function isMethod(tokens: Tokens, { params }: Item): boolean {
  return readBindings(tokens, params)[0]?.isSelf ?? false;
}

function missingParts(tokens: Tokens, { declaration, items }: ModuleShape, scalars: readonly string[]): Report[] {
  const traits = items.filter(({ kind }) => kind === "trait");
  const impls = items.filter(({ kind }) => kind === "impl");
  const free = items.filter(({ kind, visibility }) => kind === "fn" && visibility === "pub");
  const hasMethods = [...traits, ...impls].flatMap(functionsOf).some((each) => isMethod(tokens, each));
  const isFunctional = traits.length > 0 && free.length > 0 && !hasMethods;
  const parameters = free.length === 1 ? readBindings(tokens, free[0]?.params ?? -1) : [];
  const isScalar = parameters.length > 0 && parameters.every(({ type }) => scalars.includes(tokens.canonical(type)));
  const missing: string[] = [];
  if (!hasPublicDataType(tokens, items)) missing.push("public data type");
  if (!isFunctional && !isScalar) {
    if (!traits.some(({ visibility }) => visibility === "pub")) missing.push("public trait");
    if (!impls.some(({ target }) => target)) missing.push("trait impl");
  }
  const range = declaration ? tokens.range(declaration.nameToken) : FILE_START;
  return missing.map((part) => ({ ...range, message: `the module has no ${part}` }));
}

function misplacedFunctions(tokens: Tokens, items: readonly Item[]): Report[] {
  return inherentImpls(items).flatMap(({ impl, publics, internals }) => {
    const subject = `the inherent impl of \`${impl.name}\``;
    const whole =
      publics.length > 0
        ? { message: `${subject} has public functions: ${listed(publics)}`, help: "move them into the trait" }
        : { message: `${subject} has only internal functions: ${listed(internals)}`, help: "make them free functions" };
    const selfless = functionsOf(impl)
      .filter((method) => isMethod(tokens, method) && !usesSelf(tokens, method))
      .map(({ name, nameToken }) => ({
        ...tokens.range(nameToken),
        message: `the method \`${name}\` never uses \`self\``,
        help: "make it a free function",
      }));
    return [{ ...headerOf(tokens, impl), ...whole }, ...selfless];
  });
}

/** A contract counts, and so does `{self}` in a format string. */
function usesSelf(tokens: Tokens, { params, body, last }: Item): boolean {
  if (body < 0 || tokens.find(SELF, tokens.partner(params), last) < last) return true;
  for (let at = tokens.find(STRING, body, last); at < last; at = tokens.find(STRING, at + 1, last)) {
    if (/\{self[:}]/.test(tokens.text(at))) return true;
  }
  return false;
}

/** Functions of different types may share a name, and so may those of different trait impls. */
function repeatedNames(tokens: Tokens, items: readonly Item[]): Report[] {
  const members = items.filter(({ kind }) => kind === "impl").flatMap(functionsOf);
  const byOwner = new Map<string, Item[]>();
  const keyOf = ({ parent, name }: Item): string => `${parent?.name ?? ""}::${name}`;
  for (const member of members) append(byOwner, keyOf(member), member);
  const memberNames = new Set(members.map(({ name }) => name));
  const free = items.filter(
    ({ kind, visibility, name }) => kind === "fn" && visibility === "pub" && memberNames.has(name),
  );
  const inherent = [...byOwner.values()].flatMap((namesakes) =>
    namesakes.some(({ parent }) => parent?.target) ? namesakes.filter(({ parent }) => !parent?.target) : [],
  );
  return [...free, ...inherent].map(({ name, nameToken }) => ({
    ...tokens.range(nameToken),
    message: `\`${name}\` is also defined in an impl of this module`,
    help: "keep only the one in the trait impl",
  }));
}
