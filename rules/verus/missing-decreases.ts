import {
  callGraphOf,
  callsFact,
  crateRule,
  cyclesAmong,
  definitionsOf,
  hasCheckedBody,
  implsOf,
  inVerus,
  nameOf,
  tagSet,
  type Codebase,
  type Definition,
  type Fact,
} from "../../src/rule-api.js";

const DECREASES = tagSet("decreases");

/** By item index, for each spec and proof fn with a checked body, whether it has a `decreases`. */
const measuresFact: Fact<Map<number, boolean>> = {
  name: "measures",
  collect(file) {
    const functions = file.outline.items.filter((item) => item.mode !== "exec" && hasCheckedBody(item));
    // Ghost code has no loops, so the word can only be a clause, or the older `decreases(n);` in the body.
    return new Map(functions.map((item) => [item.index, file.has(DECREASES, item)]));
  },
};

export default crateRule({
  id: "missing-decreases",
  group: "verus",
  summary: "A recursive spec or proof function with no `decreases`.",
  explanation: `Verus rejects such a function, since a proof that never ends could prove anything. This rule finds it without a build. Every function in a cycle of calls needs a measure of its own.

Only calls in a body count, and only those whose target is certain, so recursion through a trait bound, or through an impl for a wrapper such as \`Box<T>\`, is not seen. Exec functions and bodies that Verus does not check are exempt.`,
  help: "add a `decreases` clause with a measure that each recursive call makes smaller",
  example: {
    bad: inVerus("spec fn sum(n: nat) -> nat {\n    if n == 0 { 0 } else { n + sum((n - 1) as nat) }\n}"),
    good: inVerus(
      "spec fn sum(n: nat) -> nat\n    decreases n,\n{\n    if n == 0 { 0 } else { n + sum((n - 1) as nat) }\n}",
    ),
  },
  needs: [callsFact, measuresFact],
  check({ codebase, report }) {
    const hasMeasure = ({ file, index }: Definition): boolean | undefined =>
      measuresFact.name in file.facts ? codebase.fact(measuresFact, file).get(index) : undefined;
    const isGhostFunction = (definition: Definition): boolean =>
      hasMeasure(definition) !== undefined && !isForWrapper(codebase, definition);
    const calleesOf = (caller: Definition): Definition[] =>
      codebase
        .shared(callGraphOf)
        .innerCallsFrom(caller)
        .filter(({ kind, inContract }) => kind !== "mention" && kind !== "broadcast" && !inContract)
        .flatMap(({ certain }) => certain.filter(isGhostFunction));
    for (const cycle of cyclesAmong(codebase.shared(definitionsOf).all.filter(isGhostFunction), calleesOf)) {
      const members = new Set(cycle);
      for (const definition of cycle.filter((each) => !hasMeasure(each))) {
        const { mode, name } = definition.symbol;
        const partner = calleesOf(definition).find((callee) => callee !== definition && members.has(callee));
        const through = partner ? ` through \`${partner.symbol.name}\`` : "";
        report({
          ...nameOf(definition),
          message: `${mode} fn \`${name}\` calls itself${through} and has no \`decreases\``,
        });
      }
    }
  },
});

/** A method for `Box<T>` or `[T; N]` that seems to call itself passes the call on to `T`. */
function isForWrapper(codebase: Codebase, { parent }: Definition): boolean {
  return parent?.symbol.generics !== undefined && codebase.shared(implsOf).of(parent)?.type.definitions.length === 0;
}
