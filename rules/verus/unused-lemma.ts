import {
  append,
  crateRule,
  definitionsOf,
  hasMeta,
  inVerus,
  isAxiom,
  isBroadcast,
  moduleTreeOf,
  nameIndexOf,
  type Codebase,
  type CodebaseFile,
  type Fact,
  type Item,
  type Range,
  type SourceFile,
} from "../../src/rule-api.js";
import { inheritsContract } from "./shared/contracts.js";

interface Candidate extends Range {
  readonly name: string;
  readonly noun: string;
}

interface LemmaFacts {
  /** Private ghost functions that nothing else in the file mentions. */
  readonly candidates: readonly Candidate[];
  /** The distinct names in the file, with spaces between them. Empty without Verus code. */
  readonly names: string;
}

/** Verus calls these by itself. */
const IMPLICITLY_USED = ["verifier::type_invariant", "verifier::decreases_by", "verifier::recommends_by", "test"];

/** Operators call these methods: `x@` is `x.view()`, and `x[i]` is `x.spec_index(i)`. */
const OPERATOR_METHOD =
  /^(?:view|spec_(?:index|has|add|sub|mul|neg|l[et]|g[et]|euclidean_\w+|bit(?:and|or|xor)|sh[lr]))$/;

const lemmasFact: Fact<LemmaFacts> = { name: "lemmas", collect: collectLemmas };

export default crateRule({
  id: "unused-lemma",
  group: "verus",
  summary: "A private proof or spec function that nothing mentions.",
  explanation: `It costs verification time and reading time, and if it was meant to support a proof, it does not. A mention counts anywhere in the function's file, in the modules below it or in a macro of the codebase, but not in its own body or in a comment. Names are matched by spelling, so a function is spared if another of the same name is used.

Exempt are functions with any \`pub\`, broadcast functions, members of traits and trait impls, type invariants, methods that operators call such as \`view\`, the parts of state machines, and names that start with \`_\`.`,
  help: "remove it, or make it `pub` if it is a result in its own right",
  example: {
    bad: inVerus("proof fn doubled(n: int)\n    ensures n + n == 2 * n,\n{}"),
    good: inVerus("pub proof fn doubled(n: int)\n    ensures n + n == 2 * n,\n{}"),
  },
  needs: [lemmasFact],
  check({ codebase, isTarget, report }) {
    const unused = new Map<CodebaseFile, Map<string, Candidate[]>>();
    for (const file of codebase.files) {
      if (!isTarget(file.path) || !file.complete) continue;
      const byName = new Map<string, Candidate[]>();
      for (const candidate of codebase.fact(lemmasFact, file).candidates) append(byName, candidate.name, candidate);
      if (byName.size > 0) unused.set(file, byName);
    }
    if (unused.size === 0) return;
    for (const file of codebase.files) {
      for (const ancestor of filesAbove(codebase, file)) {
        const byName = unused.get(ancestor);
        if (!byName) continue;
        if (!file.complete) byName.clear();
        else for (const name of codebase.fact(lemmasFact, file).names.split(" ")) byName.delete(name);
      }
    }
    const macros = codebase.shared(definitionsOf).all.filter(({ symbol }) => symbol.kind === "macro-rules");
    const inMacros = new Set(macros.flatMap(({ symbol }) => symbol.mentions ?? []));
    for (const [{ path }, byName] of unused) {
      for (const { name, noun, start, end } of [...byName.values()].flat()) {
        if (!inMacros.has(name)) report({ path, start, end, message: `private ${noun} \`${name}\` is never used` });
      }
    }
  },
});

/** The other files whose private items this one can see. */
function filesAbove(codebase: Codebase, file: CodebaseFile): Set<CodebaseFile> {
  const files = new Set<CodebaseFile>();
  for (const module of codebase.shared(moduleTreeOf).modulesOf(file)) {
    for (let above = module.parent; above; above = above.parent) {
      if (above.file && above.file !== file) files.add(above.file);
    }
  }
  return files;
}

function isPrivateGhostFunction(item: Item): boolean {
  const { kind, mode, visibility, parent, attributes } = item;
  if (kind !== "fn" || mode === "exec" || !item.verified || item.inMacro || item.name.startsWith("_")) return false;
  if ((visibility !== "" && visibility !== "pub(self)") || isBroadcast(item) || inheritsContract(item)) return false;
  if (parent?.kind === "trait" || parent?.kind === "state-machine") return false;
  if (parent?.kind === "impl" && OPERATOR_METHOD.test(item.name)) return false;
  return !IMPLICITLY_USED.some((name) => hasMeta(attributes, name));
}

function collectLemmas(file: SourceFile): LemmaFacts {
  const { tokens, outline } = file;
  if (!outline.items.some(({ verified }) => verified)) return { candidates: [], names: "" };
  const index = file.shared(nameIndexOf);
  const isMention = (token: number): boolean => tokens.tag(token - 1) !== "fn";
  const mentionsOf = index.finder(isMention);
  const candidates = outline.items.filter(isPrivateGhostFunction).flatMap((item): Candidate[] => {
    const mentions = mentionsOf(item.name);
    const [first, last] = [mentions[0] ?? item.first, mentions.at(-1) ?? item.last];
    if (first < item.first || last > item.last) return [];
    return [{ ...tokens.range(item.nameToken), name: item.name, noun: isAxiom(item) ? "axiom" : `${item.mode} fn` }];
  });
  return { candidates, names: index.namesWhere(isMention).join(" ") };
}
