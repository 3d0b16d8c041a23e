interface Visit<Node> {
  readonly node: Node;
  readonly order: number;
  /** The lowest `order` that the node is known to reach among the unfinished nodes. */
  low: number;
  readonly successors: readonly Node[];
  next: number;
  isFinished: boolean;
}

/**
 * The groups of nodes that all lead to each other, a node that leads to itself included. This is Tarjan's algorithm,
 * with a stack of its own since a path can be of any length.
 */
export function cyclesAmong<Node>(nodes: Iterable<Node>, successorsOf: (node: Node) => readonly Node[]): Node[][] {
  const cycles: Node[][] = [];
  const visits = new Map<Node, Visit<Node>>();
  const path: Visit<Node>[] = [];
  const unfinished: Visit<Node>[] = [];
  const enter = (node: Node): void => {
    const { size: order } = visits;
    const visit = { node, order, low: order, successors: successorsOf(node), next: 0, isFinished: false };
    visits.set(node, visit);
    path.push(visit);
    unfinished.push(visit);
  };
  for (const root of nodes) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const successor = visit.successors[visit.next];
      if (successor !== undefined) {
        const known = visits.get(successor);
        // The edge is taken up again once its end has been visited.
        if (!known) enter(successor);
        else visit.next++;
        if (known && !known.isFinished) visit.low = Math.min(visit.low, known.low);
        continue;
      }
      path.pop();
      if (visit.low < visit.order) continue;
      const group = unfinished.splice(unfinished.lastIndexOf(visit));
      for (const member of group) member.isFinished = true;
      if (group.length > 1 || visit.successors.includes(visit.node)) cycles.push(group.map(({ node }) => node));
    }
  }
  return cycles;
}
