import picomatch from "picomatch";
import * as v from "valibot";
import {
  append,
  crateRule,
  definitionsOf,
  implsOf,
  inVerus,
  type Codebase,
  type CrateReport,
  type Definition,
  type Impl,
} from "../../src/rule-api.js";
import { callsOf, contractsFact, contractsOf, factsOf, nameRange } from "./shared/contract-facts.js";

interface Predicate {
  readonly name: string;
  /** The function that it merely calls, or else its own name. */
  readonly delegate: string;
}

const COUNTER = `struct Counter { n: u8 }

impl Counter {
    spec fn wf(&self) -> bool { self.n <= 9 }
`;

export default crateRule({
  id: "verus-invariants",
  group: "verus",
  summary: "A verified loop with no invariant, or a method that does not ensure its type's well-formedness predicate.",
  explanation: `Without an invariant, Verus knows nothing after a loop about what the loop changed. And where a type has a predicate such as \`wf\`, a constructor or \`&mut self\` method that does not ensure it leaves its callers unable to go on.

A predicate is a spec method that takes only \`self\`, returns \`bool\` and has one of the configured names. It may be ensured in the method's trait, through another spec function that calls it, or as the one call that its body consists of. Exempt are an empty loop; a predicate that is just \`true\`, or part of a \`type_invariant\`, which Verus checks by itself; a postcondition that gives the whole value, as in \`*self == *old(self)\`; and the methods of a trait whose source is not at hand.`,
  help: "add the predicate to the postcondition",
  example: {
    bad: inVerus(`${COUNTER}\n    fn reset(&mut self) { self.n = 0; }\n}`),
    good: inVerus(`${COUNTER}\n    fn reset(&mut self)\n        ensures self.wf(),\n    { self.n = 0; }\n}`),
  },
  options: {
    predicates: v.optional(
      v.pipe(
        v.array(v.pipe(v.string(), v.nonEmpty())),
        v.description("The names of well-formedness predicates. `*` stands for any text."),
      ),
      ["wf", "inv", "well_formed"],
    ),
  },
  needs: [contractsFact],
  check({ codebase, options, isTarget, report }) {
    for (const file of codebase.files) {
      if (!isTarget(file.path)) continue;
      for (const { start, end, keyword } of codebase.fact(contractsFact, file).bareLoops) {
        const message = `this \`${keyword}\`${keyword === "loop" ? "" : " loop"} has no invariant`;
        report({ path: file.path, start, end, message, help: "state what holds before and after each round" });
      }
    }
    const { all } = codebase.shared(definitionsOf);
    const matches = picomatch(options.predicates);
    const names = new Set(
      [...new Set(all.filter(isPredicate).map(({ symbol }) => symbol.name))].filter((name) => matches(name)),
    );
    if (names.size === 0) return;
    for (const type of all) {
      if (type.symbol.kind !== "struct" && type.symbol.kind !== "enum") continue;
      const impls = codebase.shared(implsOf).forType(type).filter(isByValue);
      const predicates = predicatesOf(codebase, impls, names);
      if (predicates.length > 0) unguardedMethods(codebase, type, impls, predicates).forEach(report);
    }
  },
});

function isByValue({ definition, type }: Impl): boolean {
  return type.status === "local" && !definition.symbol.type?.text.startsWith("&");
}

function isPredicate({ symbol: { mode, receiver, params, type } }: Definition): boolean {
  return mode === "spec" && receiver !== undefined && params?.length === 0 && type?.text === "bool";
}

/** A type's predicates that a caller needs to be told about. */
function predicatesOf(codebase: Codebase, impls: readonly Impl[], names: ReadonlySet<string>): Predicate[] {
  const inherited = impls.flatMap(({ trait }) => trait?.definitions.flatMap(({ children }) => children) ?? []);
  const members = [...inherited, ...impls.flatMap((impl) => impl.members)].filter(isPredicate);
  const automatic = members
    .filter(({ symbol }) => symbol.attributes?.includes("verifier::type_invariant"))
    .flatMap((member) => [member.symbol.name, ...callsOf(factsOf(codebase, member))]);
  // An impl's definition replaces its trait's.
  const byName = new Map(members.map((member) => [member.symbol.name, member]));
  return [...byName].flatMap(([name, member]) => {
    const { isTrivial, delegate = name } = factsOf(codebase, member) ?? {};
    const isGiven = isTrivial === true || automatic.includes(name) || automatic.includes(delegate);
    return names.has(name) && !isGiven ? [{ name, delegate }] : [];
  });
}

/** Gives a predicate's name and those of the spec functions that call it, at any remove. It goes by spelling. */
function impliersOf(codebase: Codebase): (predicate: string) => ReadonlySet<string> {
  const callers = new Map<string, string[]>();
  for (const definition of codebase.shared(definitionsOf).all) {
    if (definition.symbol.mode !== "spec") continue;
    for (const name of callsOf(factsOf(codebase, definition))) append(callers, name, definition.symbol.name);
  }
  const known = new Map<string, Set<string>>();
  return (predicate) => {
    const names = known.get(predicate) ?? new Set([predicate]);
    if (!known.has(predicate)) for (const name of names) callers.get(name)?.forEach((caller) => names.add(caller));
    known.set(predicate, names);
    return names;
  };
}

function unguardedMethods(
  codebase: Codebase,
  type: Definition,
  impls: readonly Impl[],
  predicates: readonly Predicate[],
): CrateReport[] {
  const members = impls.flatMap((impl) => impl.members);
  const impliers = predicates.map(({ name }) => codebase.shared(impliersOf)(name));
  const implies = (name: string): boolean =>
    impliers.some((names) => names.has(name)) || predicates.some(({ delegate }) => delegate === name);
  return members.flatMap((method) => {
    const role = roleOf(method, type);
    const contracts = role && factsOf(codebase, method)?.isChecked ? contractsOf(codebase, method) : undefined;
    if (!role || !contracts) return [];
    if (contracts.some((contract) => contract.pinsValue || callsOf(contract).some(implies))) return [];
    const predicate = predicates.map(({ name }) => name).join("` or `");
    const message = `${role} \`${type.symbol.name}::${method.symbol.name}\` does not ensure \`${predicate}\``;
    return [{ ...nameRange(method), message }];
  });
}

function roleOf({ symbol }: Definition, type: Definition): "constructor" | "method" | undefined {
  if (symbol.receiver !== undefined) return /^(?:self:)?&(?:'\w+ )?mut /.test(symbol.receiver) ? "method" : undefined;
  const built = /^(?:(?:Option|Result|Box)<)*(\w+)(?:$|[<>,])/.exec(symbol.type?.text ?? "")?.[1];
  return built === "Self" || built === type.symbol.name ? "constructor" : undefined;
}
