import type { Rule } from "../../src/rule-api.js";
import implTraitBounds from "./impl-trait-bounds.js";
import inherentPlusTraitImpl from "./inherent-plus-trait-impl.js";
import internalMethodImpls from "./internal-method-impls.js";
import minTyping from "./min-typing.js";
import noPubType from "./no-pub-type.js";
import noTraitMethodDuplication from "./no-trait-method-duplication.js";
import publicOnlyInherentImpls from "./public-only-inherent-impls.js";
import singleTraitImpl from "./single-trait-impl.js";
import sttCompliance from "./stt-compliance.js";
import traitBoundMismatches from "./trait-bound-mismatches.js";
import traitMethodConflicts from "./trait-method-conflicts.js";
import traitSelfUsage from "./trait-self-usage.js";
import typeclasses from "./typeclasses.js";
import whereClauseSimplification from "./where-clause-simplification.js";

export default [
  minTyping,
  whereClauseSimplification,
  implTraitBounds,
  traitBoundMismatches,
  traitMethodConflicts,
  traitSelfUsage,
  noTraitMethodDuplication,
  singleTraitImpl,
  inherentPlusTraitImpl,
  publicOnlyInherentImpls,
  internalMethodImpls,
  typeclasses,
  noPubType,
  sttCompliance,
] satisfies Rule[];
