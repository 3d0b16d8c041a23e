/** One function's status, with the sites behind it. */
import { at, type Status, type TrustAnalysis } from "./model.js";
import { UNREACHED, adjacencyOf, search } from "./search.js";

export interface Verdict {
  readonly node: number;
  readonly status: Status;
  /** The sites that it certainly rests on, nearest first. */
  readonly certain: readonly number[];
  /** The further sites that it may rest on. */
  readonly possible: readonly number[];
  /** The nodes of the unread code that it may reach. */
  readonly unread: readonly number[];
  /** Whether its file has a syntax error, behind which a call may hide. */
  readonly isHalfTyped: boolean;
}

export function verdictOf(analysis: TrustAnalysis, node: number, isHalfTyped: boolean): Verdict {
  const { nodes, statuses } = analysis;
  const status = at(statuses, node);
  if (status === "clean" || status === "unverified") {
    const doubted = status === "clean" && isHalfTyped ? "possibly-tainted" : status;
    return { node, status: doubted, certain: [], possible: [], unread: [], isHalfTyped };
  }
  const certain = search(adjacencyOf(analysis, "forward", "certain"), [node]);
  const { order } = search(adjacencyOf(analysis, "forward", "any"), [node]);
  const others = order.filter((each) => certain.via[each] === UNREACHED);
  const sitesOf = (each: number): readonly number[] => at(nodes, each).sites;
  return {
    node,
    status,
    certain: certain.order.flatMap(sitesOf),
    possible: others.flatMap(sitesOf),
    unread: order.filter((each) => at(nodes, each).kind === "unread"),
    isHalfTyped,
  };
}
