import type { Rule } from "../../src/rule-api.js";
import assertFalse from "./assert-false.js";
import contradictoryAxiom from "./contradictory-axiom.js";
import forbiddenCall from "./forbidden-call.js";
import ghostCfgCode from "./ghost-cfg-code.js";
import implicitTrigger from "./implicit-trigger.js";
import missingDecreases from "./missing-decreases.js";
import taintedTheorem from "./tainted-theorem.js";
import trustBoundary from "./trust-boundary.js";
import unusedLemma from "./unused-lemma.js";
import vacuousContract from "./vacuous-contract.js";
import verusAxiomPurity from "./verus-axiom-purity.js";
import verusGhostTracking from "./verus-ghost-tracking.js";
import verusInvariants from "./verus-invariants.js";
import verusSpecCoverage from "./verus-spec-coverage.js";

export default [
  contradictoryAxiom,
  vacuousContract,
  ghostCfgCode,
  verusAxiomPurity,
  verusSpecCoverage,
  verusInvariants,
  verusGhostTracking,
  implicitTrigger,
  missingDecreases,
  assertFalse,
  unusedLemma,
  trustBoundary,
  taintedTheorem,
  forbiddenCall,
] satisfies Rule[];
