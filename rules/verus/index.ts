import type { Rule } from "../../src/engine/rule.js";
import verusAxiomPurity from "./verus-axiom-purity.js";

export default [verusAxiomPurity] satisfies Rule[];
