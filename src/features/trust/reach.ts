/** How many functions rest on each node that has a site. */
import { at, type Reach, type TrustGraph } from "./model.js";
import { adjacencyOf, type Adjacency, type Follows } from "./search.js";

/** Counting takes a search for each site, so it may cost only so much. What is left is estimated. */
const STEPS_PER_EDGE = 128;
const STEPS_IN_ANY_GRAPH = 40_000_000;
/** The estimate's relative error is about one over the root of this. */
const ESTIMATE_ROUNDS = 64;

const NO_REACH: Reach = { certain: 0, broadcastOnly: 0, possible: 0, isEstimate: false };

interface Counts {
  readonly exact: ReadonlyMap<number, number>;
  readonly estimates: Float64Array | undefined;
}

/** By site. `counted` are the functions that count. */
export function reachOfSites(graph: TrustGraph, counted: readonly number[], budget?: number): Reach[] {
  const held = new Set(graph.nodes.flatMap(({ sites }) => sites));
  const holders = new Set(graph.sites.filter((_, site) => held.has(site)).map(({ node }) => node));
  const steps = budget ?? STEPS_IN_ANY_GRAPH + STEPS_PER_EDGE * graph.edges.length;
  const countBy = (follows: Follows): Counts => {
    const exact = countExactly(adjacencyOf(graph, "backward", follows), holders, counted, steps);
    const isDone = exact.size === holders.size;
    return { exact, estimates: isDone ? undefined : estimate(adjacencyOf(graph, "forward", follows), counted) };
  };
  const [direct, certain, all] = [countBy("direct"), countBy("certain"), countBy("any")];
  const countOf = ({ exact, estimates }: Counts, node: number): number =>
    exact.get(node) ?? Math.min(Math.round(estimates?.[node] ?? 0), counted.length);
  return graph.sites.map(({ node }, site) =>
    held.has(site)
      ? {
          certain: countOf(certain, node),
          broadcastOnly: Math.max(0, countOf(certain, node) - countOf(direct, node)),
          possible: Math.max(0, countOf(all, node) - countOf(certain, node)),
          isEstimate: [direct, certain, all].some(({ exact }) => !exact.has(node)),
        }
      : NO_REACH,
  );
}

function countExactly(
  { offsets, ends }: Adjacency,
  holders: ReadonlySet<number>,
  counted: readonly number[],
  budget: number,
): Map<number, number> {
  const size = offsets.length - 2;
  const weights = new Uint8Array(size);
  for (const node of counted) weights[node] = 1;
  const seenFor = new Int32Array(size).fill(-1);
  const queue = new Int32Array(size);
  const counts = new Map<number, number>();
  let steps = 0;
  for (const holder of holders) {
    if (steps >= budget) break;
    let count = 0;
    queue[0] = seenFor[holder] = holder;
    for (let head = 0, tail = 1; head < tail; head++) {
      const node = queue[head] ?? 0;
      const first = offsets[node] ?? 0;
      const limit = offsets[node + 1] ?? 0;
      count += weights[node] ?? 0;
      steps += 1 + limit - first;
      for (let position = first; position < limit; position++) {
        const end = ends[position] ?? 0;
        if (seenFor[end] === holder) continue;
        seenFor[end] = holder;
        queue[tail++] = end;
      }
    }
    counts.set(holder, count);
  }
  return counts;
}

/**
 * Each round puts the functions in a random order and gives them rising ranks. The more functions reach a node, the
 * lower is the least rank among them, and one pass finds that for all nodes. The seed is fixed, so runs agree.
 */
function estimate({ offsets, ends }: Adjacency, counted: readonly number[]): Float64Array {
  const size = offsets.length - 2;
  const rankSums = new Float64Array(size);
  const seenIn = new Int32Array(size).fill(-1);
  const order = [...counted];
  const pending: number[] = [];
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  for (let round = 0; round < ESTIMATE_ROUNDS; round++) {
    let rank = 0;
    for (let left = order.length; left > 0; left--) {
      const pick = Math.floor(random() * left);
      const start = at(order, pick);
      order[pick] = at(order, left - 1);
      order[left - 1] = start;
      rank -= Math.log(random()) / left;
      for (let node: number | undefined = start; node !== undefined; node = pending.pop()) {
        if (seenIn[node] === round) continue;
        seenIn[node] = round;
        rankSums[node] = (rankSums[node] ?? 0) + rank;
        for (let position = offsets[node] ?? 0; position < (offsets[node + 1] ?? 0); position++)
          pending.push(ends[position] ?? 0);
      }
    }
  }
  return rankSums.map((sum) => (sum === 0 ? 0 : (ESTIMATE_ROUNDS - 1) / sum));
}
