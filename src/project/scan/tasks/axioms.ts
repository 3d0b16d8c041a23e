import { axiomsFact } from "../../../features/axioms/find.js";
import { symbolsFact } from "../../../semantic/symbols/fact.js";
import { defineFactsTask } from "../facts-task.js";

export default defineFactsTask("axioms", [symbolsFact, axiomsFact], { keepsText: true });
