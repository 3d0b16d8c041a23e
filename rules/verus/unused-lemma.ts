import * as v from "valibot";
import {
  Callers,
  callGraphOf,
  callsFact,
  containerOf,
  contractsFact,
  crateRule,
  definitionsOf,
  implsOf,
  inVerus,
  isProductFile,
  isTestOnly,
  moduleTreeOf,
  nameOf,
  publicPathsOf,
  summaryOf,
  type Codebase,
  type Definition,
  type Place,
} from "../../src/rule-api.js";

/** Verus calls these by itself. */
const IMPLICITLY_USED = new Set(
  ["type_invariant", "decreases_by", "recommends_by", "broadcast_forall"].map((name) => `verifier::${name}`),
);

/** Operators call these methods: `x@` is `x.view()`, and `x[i]` is `x.spec_index(i)`. */
const OPERATOR_METHOD =
  /^(?:view|spec_(?:index|has|add|sub|mul|neg|l[et]|g[et]|euclidean_\w+|bit(?:and|or|xor)|sh[lr]))$/;

const TEST_NAME = /^tests?(?:\d*$|\d*_)|_tests?\d*$/;

export default crateRule({
  id: "unused-lemma",
  group: "verus",
  summary: "A proof or spec function that nothing uses and that its crate does not export.",
  explanation: `It costs verification time and reading time, and if it was meant to support a proof, it does not. A use is a call or a mention in any other function, contract, macro or broadcast group; an import is none, and a use that a procedural macro writes is not seen. A call that cannot be resolved spares every function that it may mean, and a crate that was not read in full gets no findings.

A function is exported if a \`pub\` path leads to it from the crate's root, or if it is a \`pub\` method of such a type. So a \`pub(crate)\` function is covered, and so is a \`pub\` one in a private module.

Proofs that are tests are exempt, since being verified is their use: those under \`tests/\`, \`examples/\` or \`cfg(test)\`, those whose name or module starts or ends with the word \`test\`, and those that assert something and ensure nothing. So are broadcast functions, members of traits and trait impls, type invariants, methods that operators call such as \`view\`, the parts of state machines, and names that start with \`_\`.`,
  help: "remove it, or export it if it is a result in its own right",
  example: {
    bad: inVerus("proof fn doubled(n: int)\n    ensures n + n == 2 * n,\n{}"),
    good: inVerus("pub proof fn doubled(n: int)\n    ensures n + n == 2 * n,\n{}"),
  },
  options: {
    "include-exported": v.optional(
      v.pipe(v.boolean(), v.description("Also report exported functions, for a crate whose users are all at hand.")),
      false,
    ),
  },
  needs: [callsFact, contractsFact],
  check({ codebase, options, isTarget, placeOf, report }) {
    const { all } = codebase.shared(definitionsOf);
    const candidates = all
      .filter((each) => isCalledOnlyByName(each) && isTarget(each.file.path))
      .filter((each) => options["include-exported"] || !isExported(codebase, each));
    if (candidates.length === 0) return;
    const callers = new Callers(codebase.shared(callGraphOf), all, candidates);
    const mentioned = new Set(all.flatMap(namesOutsideCode));
    for (const definition of candidates) {
      const { file, symbol } = definition;
      if (callers.isCalled(definition) || mentioned.has(symbol.name) || mayHaveUnreadUsers(codebase, definition))
        continue;
      if (symbol.mode === "proof" && isTestProof(codebase, definition, placeOf(file.path))) continue;
      const noun = symbol.modifiers?.includes("axiom") ? "axiom" : `${symbol.mode} fn`;
      const message = `${isPrivate(definition) ? "private " : ""}${noun} \`${symbol.name}\` is never used`;
      report({ ...nameOf(definition), message });
    }
  },
});

/** Whether it is a ghost function that has no effect unless some code names it. */
function isCalledOnlyByName(definition: Definition): boolean {
  const { kind, mode, name, verified, inMacro, modifiers = [], attributes = [] } = definition.symbol;
  if (kind !== "fn" || mode === "exec" || !verified || inMacro || name.startsWith("_")) return false;
  if (modifiers.includes("broadcast") || attributes.some((attribute) => IMPLICITLY_USED.has(attribute))) return false;
  const container = containerOf(definition)?.symbol;
  if (!container) return definition.parent?.symbol.kind !== "state-machine";
  return container.kind === "impl" && !container.target && !OPERATOR_METHOD.test(name);
}

/** The names that an item may use where the call graph sees no code: in an attribute, or in a macro's own grammar. */
function namesOutsideCode({ symbol }: Definition): readonly string[] {
  return symbol.specStandIn === undefined ? (symbol.mentions ?? []) : [symbol.specStandIn];
}

function isPrivate({ symbol }: Definition): boolean {
  return symbol.visibility === "" || symbol.visibility === "pub(self)";
}

function mayHaveUnreadUsers(codebase: Codebase, definition: Definition): boolean {
  const { unread } = codebase.shared(callGraphOf).familyOf(definition.file);
  return unread.some(({ isForeign, isStray }) => !isForeign && !isStray);
}

function isTestProof(codebase: Codebase, definition: Definition, place: Place): boolean {
  const { file, symbol, parent } = definition;
  const names = [
    symbol.name,
    parent?.symbol.name ?? "",
    ...codebase
      .shared(moduleTreeOf)
      .modulesOf(file)
      .map(({ name }) => name),
  ];
  return (
    names.some((name) => TEST_NAME.test(name)) ||
    summaryOf(codebase, definition)?.onlyAsserts === true ||
    isTestOnly(codebase, definition) ||
    !isProductFile(codebase, file, place)
  );
}

function isExported(codebase: Codebase, definition: Definition): boolean {
  const crates = codebase
    .shared(moduleTreeOf)
    .modulesOf(definition.file)
    .map(({ crate }) => crate);
  // No `mod` leads to such a file, so there is no telling who can name its items.
  if (crates.some(({ host }) => host)) return !isPrivate(definition);
  if (definition.symbol.visibility !== "pub") return false;
  const named = codebase.shared(implsOf).of(containerOf(definition))?.type.definitions ?? [definition];
  const paths = codebase.shared(publicPathsOf);
  return named.length === 0 || named.some((item) => crates.some((crate) => paths.exports(crate, item)));
}
