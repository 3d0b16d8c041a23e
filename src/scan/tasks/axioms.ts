import { axiomsFact } from "../../analysis/axioms/find.js";
import { symbolsFact } from "../../analysis/symbols/fact.js";
import { defineFactsTask } from "../facts-task.js";

export default defineFactsTask("axioms", [symbolsFact, axiomsFact], { keepsText: true });
