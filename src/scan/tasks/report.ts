import { auditFact } from "../../analysis/audit-fact.js";
import { axiomsFact } from "../../analysis/axioms/find.js";
import { callsFact } from "../../analysis/calls/fact.js";
import { symbolsFact } from "../../analysis/symbols/fact.js";
import { sitesFact } from "../../analysis/trust/fact.js";
import { defineFactsTask } from "../facts-task.js";

// Axiom tiers follow names into the text of their definitions.
export default defineFactsTask("report", [symbolsFact, callsFact, sitesFact, axiomsFact, auditFact], {
  keepsText: true,
});
