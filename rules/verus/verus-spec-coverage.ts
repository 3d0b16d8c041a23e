import {
  contractHoldersOf,
  contractsFact,
  crateRule,
  definitionsOf,
  inVerus,
  nameOf,
  summaryOf,
  type Definition,
} from "../../src/rule-api.js";

export default crateRule({
  id: "verus-spec-coverage",
  group: "verus",
  summary: "A verified exec function with no contract.",
  explanation: `Verus proves that such a function does not overflow or index out of bounds, but its callers learn nothing about what it does. A \`requires\`, \`ensures\` or \`returns\` clause counts, on the function or on its declaration in a trait. The report ends with the share of functions that have a contract.

\`main\`, tests, functions with neither parameters nor a result, and those with an external body are exempt, and so are the methods of a trait whose source is not at hand, since it may have a contract.`,
  help: "say what it requires and ensures",
  example: {
    bad: inVerus("fn half(n: u8) -> u8 {\n    n / 2\n}"),
    good: inVerus("fn half(n: u8) -> (r: u8)\n    ensures r == n / 2,\n{\n    n / 2\n}"),
  },
  needs: [contractsFact],
  check({ codebase, isTarget, report, summarize }) {
    let functions = 0;
    let covered = 0;
    for (const file of codebase.files) {
      if (!isTarget(file.path)) continue;
      for (const definition of codebase.shared(definitionsOf).in(file)) {
        const own = summaryOf(codebase, definition);
        if (definition.symbol.mode !== "exec" || !own?.hasCheckedBody) continue;
        if (!own.hasContract && needsNoContract(definition)) continue;
        const holders = own.hasContract ? [definition] : contractHoldersOf(codebase, definition);
        if (!holders) continue;
        functions++;
        if (holders.some((holder) => summaryOf(codebase, holder)?.hasContract)) {
          covered++;
        } else {
          const where = definition.parent?.symbol.target ? ", here or in its trait" : "";
          report({ ...nameOf(definition), message: `\`${definition.symbol.name}\` has no contract${where}` });
        }
      }
    }
    if (functions === 0) return;
    const share = ((100 * covered) / functions).toFixed(1);
    summarize({
      lines: [`${covered} of ${functions} verified exec functions have a contract (${share}%)`],
      figures: { functions, covered },
    });
  },
});

function needsNoContract({ symbol, parent }: Definition): boolean {
  const isMain = symbol.name === "main" && (!parent || parent.symbol.kind === "mod");
  const hasNothingToState = symbol.params?.length === 0 && symbol.receiver === undefined && symbol.type === undefined;
  return isMain || hasNothingToState || (symbol.attributes?.includes("test") ?? false);
}
