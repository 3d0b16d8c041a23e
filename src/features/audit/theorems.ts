/** The theorems of a project that names none. */
import type { Definition } from "../../semantic/names/definitions.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import { weightOfContract } from "../holes/weight.js";
import { at, type TrustAnalysis } from "../trust/model.js";
import { UNREACHED, adjacencyOf, search } from "../trust/search.js";

/** The proved functions that promise something, and that no other such function rests on. `functions` is by node. */
export function topmostResults(analysis: TrustAnalysis, functions: readonly Definition[]): number[] {
  const results = analysis.functions.filter((node) => isResult(analysis, node, at(functions, node)));
  const forward = adjacencyOf(analysis, "forward", "certain");
  const callees = results.flatMap((node) => [
    ...forward.ends.subarray(forward.offsets[node], forward.offsets[node + 1]),
  ]);
  const used = search(forward, [...new Set(callees)]).via;
  const topmost = results.filter((node) => used[node] === UNREACHED);
  // Functions that call one another are all used, even if nothing else leads to them.
  const covered = search(forward, topmost).via;
  return results.filter((node) => used[node] === UNREACHED || covered[node] === UNREACHED);
}

function isResult({ nodes, sites }: TrustAnalysis, node: number, definition: Definition): boolean {
  const { verified, mode, sites: own } = at(nodes, node);
  if (!verified || mode === "spec" || !definition.symbol.hasBody) return false;
  if (own.some((site) => at(sites, site).kind === "external-body")) return false;
  const item = itemOf(definition);
  return item !== undefined && weightOfContract(sourceOf(definition.file).tokens, item) === "claim";
}
