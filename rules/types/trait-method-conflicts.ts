import {
  TraitConflicts,
  append,
  crateRule,
  definitionKey,
  existTogether,
  listed,
  nameOf,
  resolverOf,
  traitScopesOf,
  type CodebaseFile,
  type Definition,
  type GlobbedTrait,
  type Resolver,
  type Scope,
  type Step,
  type TraitConflict,
} from "../../src/rule-api.js";

/** Up to this many traits are compared in pairs. Thousands of them for one type would take quadratic time. */
const MAX_CANDIDATES = 32;

interface Pair extends TraitConflict {
  readonly earlier: GlobbedTrait;
  readonly later: GlobbedTrait;
}

export default crateRule({
  id: "trait-method-conflicts",
  group: "types",
  summary: "Glob imports that bring in two traits which give one type the same method.",
  explanation: `A call of that method is ambiguous in this scope and has to be spelled \`<Type as Trait>::method\`, and nothing in the imports says why.

The rule sees the project's own traits, through any re-exports. It reports the glob that brings in the second trait. Where one glob brings in both, the fault is the exporting module's, so there is one finding, at the second trait, however many files import them. Traits that no type has both of, and methods that the type also has as inherent ones, are exempt.`,
  help: "import only the trait that is meant, or rename one of the methods",
  example: {
    bad: "pub struct Stack;\nmod sized {\n    pub trait Length { fn len(&self) -> usize { 0 } }\n    impl Length for super::Stack {}\n}\nmod counted {\n    pub trait Count { fn len(&self) -> usize { 0 } }\n    impl Count for super::Stack {}\n}\n\nuse counted::*;\nuse sized::*;",
    good: "pub struct Stack;\nmod sized {\n    pub trait Length { fn len(&self) -> usize { 0 } }\n    impl Length for super::Stack {}\n}\nmod counted {\n    pub trait Count { fn len(&self) -> usize { 0 } }\n    impl Count for super::Stack {}\n}\n\nuse sized::Length;",
  },
  needs: [],
  check({ codebase, report }) {
    const resolver = codebase.shared(resolverOf);
    const conflicts = new TraitConflicts(codebase);
    const pairsIn = (scope: Scope): Pair[] => {
      const globbed = codebase.shared(traitScopesOf).globbedInto(scope);
      return conflictingPairs(
        globbed.filter(({ trait }) => conflicts.mayConflict(trait)),
        conflicts,
      );
    };
    const reportedTogether = new Set<string>();
    const scopes = codebase.files.flatMap((file) => [...scopesWithGlobs(resolver, file)]);
    for (const { earlier, later, type, names: methods } of scopes.flatMap(pairsIn)) {
      const { item, leaf } = later.glob;
      if (!existTogether(codebase, earlier.glob.item, item)) continue;
      const traits = [earlier.trait, later.trait];
      const glob = { path: item.file.path, start: leaf.start, end: leaf.end };
      const isOneGlob = earlier.glob === later.glob;
      if (isOneGlob) {
        const pair = traits.map(definitionKey).sort().join();
        if (reportedTogether.has(pair)) continue;
        reportedTogether.add(pair);
      }
      const areNamesakes = earlier.trait.symbol.name === later.trait.symbol.name;
      const names = traits.map((trait) => `\`${areNamesakes ? resolver.fullName(trait) : trait.symbol.name}\``);
      report({
        ...(isOneGlob ? nameOf(later.trait) : glob),
        message: `${names.join(" and ")} are imported by glob, and both give \`${type}\` ${listed(methods)}`,
        chain: isOneGlob
          ? [declared(earlier.trait), { ...glob, message: "both are imported here" }]
          : traits.map(declared),
      });
    }
  },
});

function declared(trait: Definition): Step {
  return { ...nameOf(trait), message: `\`${trait.symbol.name}\` is declared here` };
}

/** Each trait with the first earlier one that it conflicts with. One from another glob is preferred. */
function conflictingPairs(globbed: readonly GlobbedTrait[], conflicts: TraitConflicts): Pair[] {
  const index = new Map<string, GlobbedTrait[]>();
  const indexedFor = (trait: Definition): GlobbedTrait[] => {
    const { lookups } = conflicts.indexKeysOf(trait);
    const found = [...new Set(lookups.flatMap((key) => index.get(key)?.slice(0, MAX_CANDIDATES) ?? []))];
    return found.sort((a, b) => a.glob.leaf.start - b.glob.leaf.start);
  };
  const isFew = globbed.length <= MAX_CANDIDATES;
  return globbed.flatMap((later, position) => {
    const candidates = isFew ? globbed.slice(0, position) : indexedFor(later.trait);
    if (!isFew) for (const key of conflicts.indexKeysOf(later.trait).entries) append(index, key, later);
    for (const earlier of candidates) {
      const conflict = conflicts.between(earlier.trait, later.trait);
      if (conflict) return [{ earlier, later, ...conflict }];
    }
    return [];
  });
}

function scopesWithGlobs(resolver: Resolver, file: CodebaseFile): Set<Scope> {
  const globs = resolver.definitions
    .in(file)
    .filter(
      ({ symbol }) => symbol.kind === "use" && !symbol.inMacro && symbol.leaves?.some(({ form }) => form === "glob"),
    );
  return new Set(globs.flatMap(({ symbol }) => resolver.scopesAt(file, symbol.nameStart).slice(0, 1)));
}
