/** The rules that existed when baselines did not yet list their rules. This never grows. */
// prettier-ignore
export const FIRST_RELEASE_RULES: readonly string[] = [
  "assume-false", "admit", "assume", "assume-new", "axiom", "assume-specification", "external-body", "external",
  "external-spec", "no-decreases", "other-trust", "other-verifier", "contradictory-axiom", "vacuous-contract",
  "ghost-cfg-code", "verus-axiom-purity", "verus-spec-coverage", "verus-invariants", "verus-ghost-tracking",
  "implicit-trigger", "unused-lemma", "trust-boundary", "tainted-theorem", "forbidden-call", "no-extern-crate",
  "duplicate-import", "unused-imports", "module-migration", "non-wildcard-uses", "merge-imports", "grouped-imports",
  "import-order", "simplifiable-ufcs", "minimize-ufcs-call-sites", "qualified-paths", "min-typing",
  "where-clause-simplification", "impl-trait-bounds", "trait-bound-mismatches", "trait-method-conflicts",
  "trait-self-usage", "no-trait-method-duplication", "single-trait-impl", "inherent-plus-trait-impl",
  "public-only-inherent-impls", "internal-method-impls", "typeclasses", "no-pub-type", "stt-compliance",
  "stub-delegation", "duplicate-methods", "impl-order", "trait-definition-order", "pub-mod", "module-encapsulation",
  "comment-placement", "snake-case-filenames", "pascal-case-filenames", "struct-file-naming", "variable-naming",
  "test-functions", "test-modules", "bench-modules", "integration-test-structure", "duplicate-bench-names", "doctests",
  "inherent-and-transitive-mt", "st-mt-consistency", "mt-per", "unused-waiver", "string-hacking", "logging",
  "summary-accuracy",
];
