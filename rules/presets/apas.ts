import type { Preset } from "./preset.js";

/** `Types.rs` holds the aliases and small types that all chapters share, and follows none of their conventions. */
const SHARED_TYPES = { "exempt-files": ["*Types.rs"] };

/** The conventions of the APAS projects (Algorithms, Parallel and Sequential). */
export const APAS: Preset = {
  name: "APAS",
  exclude: ["attic"],
  waiverPhrases: ["accept hole"],
  rules: [
    ...["import-order", "non-wildcard-uses", "module-migration"],
    ...["inherent-plus-trait-impl", "public-only-inherent-impls", "internal-method-impls"],
    ...["typeclasses", "no-pub-type", "stt-compliance"],
    ...["impl-order", "trait-definition-order", "pub-mod", "module-encapsulation", "comment-placement"],
    ...["pascal-case-filenames", "struct-file-naming", "variable-naming"],
    ...["inherent-and-transitive-mt", "st-mt-consistency", "mt-per"],
    ...["string-hacking", "logging"],
  ],
  options: {
    "verus-invariants": { predicates: ["wf", "inv", "well_formed", "spec_*_wf"] },
    "import-order": { "own-crates": ["apas_ai", "apas_verus"], first: ["Types::Types"] },
    "non-wildcard-uses": { crates: ["apas_ai", "apas_verus"], "exempt-suffixes": ["Lit"] },
    "module-migration": {
      successors: {
        "Chap18::ArraySeqStEph": "Chap19::ArraySeqStEph",
        "Chap18::ArraySeqMtEph": "Chap19::ArraySeqMtEph",
        "Chap18::ArraySeqStPer": "Chap19::ArraySeqStPer",
      },
      "exempt-files": ["Chap0?", "Chap1?"],
    },
    "public-only-inherent-impls": SHARED_TYPES,
    "internal-method-impls": SHARED_TYPES,
    typeclasses: { ...SHARED_TYPES, "scalar-types": ["N"] },
    "no-pub-type": { "fallback-type": "N" },
    "stt-compliance": { traits: ["Clone", "Display", "Debug", "Eq"] },
    "stub-delegation": SHARED_TYPES,
    "impl-order": { "per-type": false },
    "trait-definition-order": { "exempt-files": ["Types.rs", "Chap47"] },
    "struct-file-naming": { suffixes: ["S"] },
    "variable-naming": { patterns: ["^temp_", "queen"] },
    doctests: { "known-imports": ["ordered_float::OrderedFloat"] },
    "mt-per": { modules: ["ArraySeqMtPer"], "persistent-suffix": "MtPer", "ephemeral-suffix": "MtEph" },
    logging: { directory: "analyses" },
  },
};
