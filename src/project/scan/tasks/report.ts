import { pageFact } from "../../../features/audit/page-fact.js";
import { axiomsFact } from "../../../features/axioms/find.js";
import { callsFact } from "../../../semantic/calls/fact.js";
import { macrosFact } from "../../../semantic/macros/uses.js";
import { dialectFact } from "../../../semantic/sources.js";
import { symbolsFact } from "../../../semantic/symbols/fact.js";
import { sitesFact } from "../../../features/trust/fact.js";
import { defineFactsTask } from "../facts-task.js";

// Axiom tiers follow names into the text of their definitions.
export default defineFactsTask(
  "report",
  [symbolsFact, macrosFact, callsFact, sitesFact, axiomsFact, dialectFact, pageFact],
  {
    keepsText: true,
  },
);
