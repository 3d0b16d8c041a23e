import * as v from "valibot";
import {
  at,
  callsFact,
  chainsFrom,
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
\`functions\`, and this rule fails when one of them rests on a site that nobody has waived, however far away. There is one
finding for each pair of theorem and site, with a shortest chain between them, which SARIF shows as a code flow. So a
baseline records what each theorem rests on, and any further site is new.

With \`--staged\` the rule reads the whole project, and also reports the theorems in other files that the commit taints.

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
  isProjectWide: true,
  check({ codebase, options, isTarget, honoursWaivers, report }) {
    const firstFile = codebase.files.find(({ path }) => isTarget(path));
    if (options.functions.length === 0 || !firstFile) return;
    const graph = codebase.shared(trustGraphOf);
    const theorems = new Set<number>();
    for (const pattern of options.functions) {
      const matched = functionsNamed(graph, pattern);
      if (matched.length === 0) report(unmatched(graph, pattern, firstFile.path));
      for (const node of matched) if (isTarget(at(graph.nodes, node).path)) theorems.add(node);
    }
    const isOpen = (site: TrustSite): boolean => !honoursWaivers || site.waiver === undefined;
    for (const id of theorems) {
      const theorem = at(graph.nodes, id);
      if (!theorem.verified) report(unverified(theorem));
      else for (const each of taintsOf(graph, id, isOpen, options["report-possible"])) report(each);
    }
  },
});

function unverified({ name, path, start, end }: TrustNode): CrateReport {
  const message = `\`${name}\` is not verified, so nothing about it is proved`;
  const help = "move it into `verus!`, with no `external`";
  const assumption = { isClaim: true, restsOn: { path, item: "", kind: "unverified" } };
  return { path, start, end, message, severity: "error", help, assumption };
}

/** One report for each open site that the theorem leads to, and for each file on the way that was not read in full. */
function taintsOf(
  graph: TrustGraph,
  theorem: number,
  isOpen: (site: TrustSite) => boolean,
  withPossible: boolean,
): CrateReport[] {
  const { name, path, start, end } = at(graph.nodes, theorem);
  const certain = chainsFrom(graph, theorem, "certain", MOST_STEPS);
  const reached = withPossible ? chainsFrom(graph, theorem, "any", MOST_STEPS) : certain;
  return reached.order.flatMap((id) => {
    const node = at(graph.nodes, id);
    const sites = node.sites.map((site) => at(graph.sites, site)).filter(isOpen);
    const isUnread = withPossible && node.kind === "unread";
    if (sites.length === 0 && !isUnread) return [];
    const isCertain = !isUnread && certain.has(id);
    const steps = (isCertain ? certain : reached).chainTo(id).map((edge) => stepOf(graph, edge));
    const taint = (what: string, last: Step, assumption: CrateReport["assumption"]): CrateReport => ({
      path,
      start,
      end,
      message: `\`${name}\` ${isCertain ? "rests" : "may rest"} on ${what}`,
      severity: isCertain ? "error" : "warning",
      chain: [...steps, { path: last.path, start: last.start, end: last.end, message: last.message }],
      assumption,
    });
    if (isUnread) {
      const restsOn = { path, item: "", kind: "unread" };
      const last = { ...node, message: "this was not read in full" };
      return [taint(`\`${node.name}\`, which was not read in full`, last, { isClaim: true, restsOn })];
    }
    return sites.map((site) =>
      taint(`the ${site.kind} site in \`${labelOf(node)}\``, site, {
        statement: site.statement.parts,
        isClaim: site.weight === "claim",
        restsOn: { path: site.path, item: site.item, kind: site.kind },
      }),
    );
  });
}

function stepOf(graph: TrustGraph, edge: TrustEdge): Step {
  const isChoice = edge.kind === "candidate";
  const node = at(graph.nodes, isChoice ? edge.to : edge.from);
  const { start, end } = isChoice ? node : edge;
  return { path: node.path, start, end, message: sentenceOf(graph, edge) };
}

function unmatched({ nodes }: TrustGraph, pattern: string, path: string): CrateReport {
  const names = new Set(nodes.flatMap(({ kind, name }) => (kind === "function" ? name : [])));
  const hint = suggestion(pattern.split("::").at(-1) ?? pattern, [...names]);
  const message = `the configured function \`${pattern}\` matches nothing${hint}`;
  return { path, start: 0, end: 0, message, severity: "error", help: "correct or remove this entry of `functions`" };
}
