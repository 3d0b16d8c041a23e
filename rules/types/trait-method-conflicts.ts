import {
  append,
  crateRule,
  existTogether,
  listed,
  nameOf,
  resolverOf,
  type CodebaseFile,
  type Definition,
  type Import,
  type Resolver,
  type Scope,
  type Step,
} from "../../src/rule-api.js";
import { GlobbedTraits } from "./shared/globbed-traits.js";
import { definitionKey } from "./shared/identity.js";
import { TraitRivals, type Rivalry } from "./shared/trait-rivals.js";

/** Up to this many traits are compared in pairs. Thousands of them for one type would take quadratic time. */
const MAX_CANDIDATES = 32;

interface Arrival {
  readonly trait: Definition;
  readonly glob: Import;
}

interface Conflict {
  readonly first: Arrival;
  readonly second: Arrival;
  readonly rivalry: Rivalry;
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
    const rivals = new TraitRivals(codebase);
    const globbed = new GlobbedTraits(resolver, (trait) => rivals.mayHaveRival(trait));
    const reportedTogether = new Set<string>();
    const scopes = codebase.files.flatMap((file) => [...scopesWithGlobs(resolver, file)]);
    for (const { first, second, rivalry } of scopes.flatMap((scope) => conflictsIn(scope, globbed, rivals))) {
      const { item, leaf } = second.glob;
      if (!existTogether(codebase, first.glob.item, item)) continue;
      const traits = [first.trait, second.trait];
      const glob = { path: item.file.path, start: leaf.start, end: leaf.end };
      const isOneGlob = first.glob === second.glob;
      if (isOneGlob) {
        const pair = traits.map(definitionKey).sort().join();
        if (reportedTogether.has(pair)) continue;
        reportedTogether.add(pair);
      }
      const areNamesakes = first.trait.symbol.name === second.trait.symbol.name;
      const names = traits.map((trait) => `\`${areNamesakes ? resolver.fullName(trait) : trait.symbol.name}\``);
      report({
        ...(isOneGlob ? nameOf(second.trait) : glob),
        message: `${names.join(" and ")} are imported by glob, and both give \`${rivalry.type}\` ${listed(rivalry.names)}`,
        chain: isOneGlob
          ? [declared(first.trait), { ...glob, message: "both are imported here" }]
          : traits.map(declared),
      });
    }
  },
});

function declared(trait: Definition): Step {
  return { ...nameOf(trait), message: `\`${trait.symbol.name}\` is declared here` };
}

/** Each trait with the first earlier one that it conflicts with. One from another glob is preferred. */
function conflictsIn(scope: Scope, globbed: GlobbedTraits, rivals: TraitRivals): Conflict[] {
  const arrivals = arrivalsIn(scope, globbed);
  const bySlot = new Map<string, Arrival[]>();
  const sharingSlot = (trait: Definition): Arrival[] => {
    const { contests } = rivals.slotsOf(trait);
    const earlier = [...new Set(contests.flatMap((slot) => bySlot.get(slot)?.slice(0, MAX_CANDIDATES) ?? []))];
    return earlier.sort((a, b) => a.glob.leaf.start - b.glob.leaf.start);
  };
  const isFew = arrivals.length <= MAX_CANDIDATES;
  return arrivals.flatMap((second, position) => {
    const earlier = isFew ? arrivals.slice(0, position) : sharingSlot(second.trait);
    if (!isFew) for (const slot of rivals.slotsOf(second.trait).fills) append(bySlot, slot, second);
    for (const first of earlier) {
      const rivalry = rivals.between(first.trait, second.trait);
      if (rivalry) return [{ first, second, rivalry }];
    }
    return [];
  });
}

function arrivalsIn(scope: Scope, globbed: GlobbedTraits): Arrival[] {
  const visited = new Set([scope]);
  const arrivals = new Map<Definition, Arrival>();
  for (const glob of scope.globs) {
    for (const trait of globbed.through(glob, visited)) if (!arrivals.has(trait)) arrivals.set(trait, { trait, glob });
  }
  return [...arrivals.values()];
}

function scopesWithGlobs(resolver: Resolver, file: CodebaseFile): Set<Scope> {
  const globs = resolver.definitions
    .in(file)
    .filter(
      ({ symbol }) => symbol.kind === "use" && !symbol.inMacro && symbol.leaves?.some(({ form }) => form === "glob"),
    );
  return new Set(globs.flatMap(({ symbol }) => resolver.scopesAt(file, symbol.nameStart).slice(0, 1)));
}
