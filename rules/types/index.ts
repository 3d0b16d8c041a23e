import type { Rule } from "../../src/engine/rule.js";
import minTyping from "./min-typing.js";
import whereClauseSimplification from "./where-clause-simplification.js";

export default [minTyping, whereClauseSimplification] satisfies Rule[];
