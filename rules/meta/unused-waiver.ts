import type { EngineRule } from "../../src/rule-api.js";

export default {
  id: "unused-waiver",
  group: "meta",
  scope: "engine",
  default: "warning",
  fix: "safe",
  summary: "A waiver that waives nothing, names no known rule, or lacks a needed reason.",
  explanation: `A waiver that has outlived its finding would hide the next one in that place.

A waiver counts as unused only if every rule that it names has run on the whole file. The fix removes such a comment. A misspelt name or a missing reason gets no fix, since the waiver may still be wanted.`,
  help: "remove the waiver",
  example: {
    bad: "verus! {\nproof fn done() {\n    // proofsweep: allow(admit) -- proved on paper\n    assert(true);\n}\n}",
    good: "verus! {\nproof fn later() {\n    // proofsweep: allow(admit) -- proved on paper\n    admit();\n}\n}",
  },
} satisfies EngineRule;
