import * as v from "valibot";
import {
  UNREACHED,
  at,
  callsFact,
  chainEnds,
  chainFrom,
  chainsTo,
  crateRule,
  functionsNamed,
  labelOf,
  macrosFact,
  sentenceOf,
  sitesFact,
  suggestion,
  trustGraphOf,
  type CrateReport,
  type Step,
  type TrustEdge,
  type TrustGraph,
  type TrustNode,
  type TrustSite,
} from "../../src/rule-api.js";

/** Of a longer chain, a finding shows this many steps and then the site. */
const MOST_STEPS = 50;

export default crateRule({
  id: "tainted-theorem",
  group: "verus",
  summary: "A configured function that rests, through any chain, on a trust site with no waiver.",
  explanation: `
A theorem with no hole of its own is still unproved if a lemma that it uses has one. List the results that matter in
\`functions\`, and this rule fails when one of them rests on a site that nobody has waived, however far away. The finding
names the nearest such site and carries the chain to it, which SARIF shows as a code flow. \`proofsweep trust --of NAME\`
shows all of them.

A certain chain is an error. A chain through a call that could not be resolved, or into a file that was not read in full,
is a warning. It is also an error when Verus does not look at a listed function, or when an entry matches no function,
since a renamed theorem would otherwise pass unchecked.

Crates whose source is not read, such as vstd, are trusted as they are. With no \`functions\` the rule does nothing.`,
  help: "prove what the site assumes, or waive the site with a reason",
  example: {
    options: { functions: ["main_theorem"] },
    bad: `
verus! {
proof fn step(n: nat) ensures n + 1 > 0 { admit(); }
proof fn main_theorem() { step(1); }
}`,
    good: `
verus! {
proof fn step(n: nat) ensures n + 1 > 0 {}
proof fn main_theorem() { step(1); }
}`,
  },
  options: {
    functions: v.optional(
      v.pipe(
        v.array(v.pipe(v.string(), v.nonEmpty())),
        v.description("The functions to check, by the end of their paths: `safety`, `Log::append`, `theorems::*`."),
      ),
      [],
    ),
    "report-possible": v.optional(
      v.pipe(v.boolean(), v.description("Also report a function that only may rest on a site.")),
      true,
    ),
  },
  needs: [macrosFact, callsFact, sitesFact],
  isIdle: ({ functions }) => functions.length === 0,
  check({ codebase, options, isTarget, report }) {
    const firstFile = codebase.files.find(({ path }) => isTarget(path));
    if (options.functions.length === 0 || !firstFile) return;
    const graph = codebase.shared(trustGraphOf);
    const theorems = new Set<number>();
    for (const pattern of options.functions) {
      const matched = functionsNamed(graph, pattern);
      if (matched.length === 0) report(unmatched(graph, pattern, firstFile.path));
      for (const node of matched) if (isTarget(at(graph.nodes, node).path)) theorems.add(node);
    }
    const { certain, nextEdges } = chainsTo(graph, (node) => openSiteOf(graph, node) !== undefined);
    const endOf = chainEnds(graph, nextEdges);
    for (const id of theorems) {
      const { name, path, start, end, verified } = at(graph.nodes, id);
      const isCertain = certain[id] !== UNREACHED;
      if (!verified) {
        const message = `\`${name}\` is not verified, so nothing about it is proved`;
        report({ path, start, end, message, severity: "error", help: "move it into `verus!`, with no `external`" });
      } else if (isCertain || (options["report-possible"] && nextEdges[id] !== UNREACHED)) {
        const goal = at(graph.nodes, endOf(id));
        const last = lastStep(graph, goal);
        const steps = chainFrom(graph, nextEdges, id, MOST_STEPS).map((edge) => stepOf(graph, edge));
        const message = `\`${name}\` ${isCertain ? "rests" : "may rest"} on ${describe(graph, goal)}`;
        report({ path, start, end, message, severity: isCertain ? "error" : "warning", chain: [...steps, last] });
      }
    }
  },
});

function openSiteOf(graph: TrustGraph, { sites }: TrustNode): TrustSite | undefined {
  return sites.map((site) => at(graph.sites, site)).find(({ waiver }) => waiver === undefined);
}

function describe(graph: TrustGraph, goal: TrustNode): string {
  const site = openSiteOf(graph, goal);
  return site ? `the ${site.kind} site in \`${labelOf(goal)}\`` : `\`${goal.name}\`, which was not read in full`;
}

function stepOf(graph: TrustGraph, edge: TrustEdge): Step {
  const isChoice = edge.kind === "candidate";
  const node = at(graph.nodes, isChoice ? edge.to : edge.from);
  const { start, end } = isChoice ? node : edge;
  return { path: node.path, start, end, message: sentenceOf(graph, edge) };
}

function lastStep(graph: TrustGraph, goal: TrustNode): Step {
  const site = openSiteOf(graph, goal);
  const { path, start, end } = site ?? goal;
  return { path, start, end, message: site?.message ?? "this was not read in full" };
}

function unmatched({ nodes }: TrustGraph, pattern: string, path: string): CrateReport {
  const names = new Set(nodes.flatMap(({ kind, name }) => (kind === "function" ? name : [])));
  const hint = suggestion(pattern.split("::").at(-1) ?? pattern, [...names]);
  const message = `the configured function \`${pattern}\` matches nothing${hint}`;
  return { path, start: 0, end: 0, message, severity: "error", help: "correct or remove this entry of `functions`" };
}
