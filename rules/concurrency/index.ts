import type { Rule } from "../../src/engine/rule.js";

export default [] satisfies Rule[];
