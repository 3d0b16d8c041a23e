import picomatch from "picomatch";
import * as v from "valibot";
import {
  Callers,
  append,
  bareLoopsFact,
  callGraphOf,
  callsFact,
  contractHoldersOf,
  contractsFact,
  crateRule,
  definitionsOf,
  implsOf,
  inVerus,
  nameOf,
  summaryOf,
  type Codebase,
  type CrateReport,
  type Definition,
  type Impl,
} from "../../src/rule-api.js";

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
  needs: [bareLoopsFact, contractsFact, callsFact],
  check({ codebase, options, isTarget, report }) {
    for (const file of codebase.files) {
      if (!isTarget(file.path)) continue;
      for (const { start, end, keyword } of codebase.fact(bareLoopsFact, file)) {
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
    .flatMap((member) => [
      member.symbol.name,
      ...codebase
        .shared(callGraphOf)
        .callsFrom(member)
        .map(({ name }) => name),
    ]);
  // An impl's definition replaces its trait's.
  const byName = new Map(members.map((member) => [member.symbol.name, member]));
  return [...byName].flatMap(([name, member]) => {
    const { isTrivial, delegate = name } = summaryOf(codebase, member) ?? {};
    const isGiven = isTrivial === true || automatic.includes(name) || automatic.includes(delegate);
    return names.has(name) && !isGiven ? [{ name, delegate }] : [];
  });
}

/** Gives the predicates of a name, and the spec functions that call one of them at any remove. */
function impliersOf(codebase: Codebase): (predicate: string) => ReadonlySet<Definition> {
  const specs = codebase.shared(definitionsOf).all.filter(({ symbol }) => symbol.mode === "spec");
  const callers = new Callers(codebase.shared(callGraphOf), specs);
  const byName = new Map<string, Definition[]>();
  for (const spec of specs) append(byName, spec.symbol.name, spec);
  const known = new Map<string, Set<Definition>>();
  return (predicate) => {
    const impliers = known.get(predicate) ?? new Set(callers.reaching(byName.get(predicate) ?? []));
    known.set(predicate, impliers);
    return impliers;
  };
}

/** Whether the function's own postconditions give the predicate. */
function ensures(codebase: Codebase, holder: Definition, { name, delegate }: Predicate): boolean {
  const { pinsValue = false, promisedCalls = [] } = summaryOf(codebase, holder) ?? {};
  if (pinsValue || promisedCalls.includes(name) || promisedCalls.includes(delegate)) return true;
  const impliers = codebase.shared(impliersOf)(name);
  const isImplier = (callee: Definition): boolean => impliers.has(callee);
  return codebase
    .shared(callGraphOf)
    .innerCallsFrom(holder, "contract")
    .filter((call) => promisedCalls.includes(call.name))
    .some(({ certain, possible }) => [certain, ...possible].some((callees) => callees.some(isImplier)));
}

function unguardedMethods(
  codebase: Codebase,
  type: Definition,
  impls: readonly Impl[],
  predicates: readonly Predicate[],
): CrateReport[] {
  return impls
    .flatMap((impl) => impl.members)
    .flatMap((method) => {
      const role = roleOf(method, type);
      if (!role || method.symbol.mode !== "exec" || !summaryOf(codebase, method)?.hasCheckedBody) return [];
      const holders = contractHoldersOf(codebase, method);
      if (!holders || holders.some((holder) => predicates.some((each) => ensures(codebase, holder, each)))) return [];
      const predicate = predicates.map(({ name }) => name).join("` or `");
      const message = `${role} \`${type.symbol.name}::${method.symbol.name}\` does not ensure \`${predicate}\``;
      return [{ ...nameOf(method), message }];
    });
}

function roleOf({ symbol }: Definition, type: Definition): "constructor" | "method" | undefined {
  if (symbol.receiver !== undefined) return /^(?:self:)?&(?:'\w+ )?mut /.test(symbol.receiver) ? "method" : undefined;
  const built = /^(?:(?:Option|Result|Box)<)*(\w+)(?:$|[<>,])/.exec(symbol.type?.text ?? "")?.[1];
  return built === "Self" || built === type.symbol.name ? "constructor" : undefined;
}
