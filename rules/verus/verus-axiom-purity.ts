import * as v from "valibot";
import { AxiomClassifier, TIERS, axiomsFact, crateRule, inVerus } from "../../src/rule-api.js";

const tierTable = v.record(v.string(), v.picklist(TIERS));

export default crateRule({
  id: "verus-axiom-purity",
  group: "verus",
  summary: "An axiom about the machine, rather than about numbers or sets.",
  explanation: `An axiom about numbers or sets can be checked against a textbook. One about pointers, \`Vec\`, strings, atomics, threads or layout is a claim about the compiler and the standard library, and needs more scrutiny; so does one that fits no tier. Every \`axiom fn\` and external-body proof fn is judged by the types and functions that its signature, its impl and its contract mention, never by its name. A proof fn whose body is \`admit()\` is a hole, and is left to the rules for holes. \`proofsweep axioms\` lists all three tiers, and follows this rule's options.`,
  help: "prove it, or review it and waive it with the reason",
  example: {
    bad: inVerus("axiom fn short(v: Vec<u8>)\n    ensures v@.len() < 100;"),
    good: inVerus("axiom fn squares(x: int)\n    ensures x * x >= 0;"),
  },
  options: {
    tiers: v.optional(
      v.pipe(tierTable, v.description("The tier of an axiom, by its name or by the end of its path.")),
      {},
    ),
    names: v.optional(
      v.pipe(tierTable, v.description("The tier that a mention of a type or function stands for, by its name.")),
      {},
    ),
  },
  needs: [axiomsFact],
  check({ codebase, options, isTarget, report }) {
    const classifier = new AxiomClassifier(codebase, options);
    for (const file of codebase.files) {
      if (!isTarget(file.path)) continue;
      for (const { path, start, end, item, tier, reason, form } of classifier.axiomsIn(file)) {
        if (tier === "machine" && form !== "admitted")
          report({ path, start, end, message: `machine-tier axiom \`${item}\` ${reason}` });
      }
    }
  },
});
