import { axiomsFact } from "../../../features/axioms/find.js";
import { sitesFact } from "../../../features/trust/fact.js";
import { callsFact } from "../../../semantic/calls/fact.js";
import { macrosFact } from "../../../semantic/macros/uses.js";
import { dialectFact } from "../../../semantic/sources.js";
import { symbolsFact } from "../../../semantic/symbols/fact.js";
import { defineFactsTask } from "../facts-task.js";

export default defineFactsTask("audit", [symbolsFact, macrosFact, callsFact, sitesFact, dialectFact, axiomsFact], {
  keepsText: true,
});
