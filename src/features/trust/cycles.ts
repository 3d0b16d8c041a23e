import type { Adjacency } from "./search.js";

/** By node, 1 if it is on a cycle of two or more. This is Tarjan's search for components, without recursion. */
export function nodesOnCycles({ offsets, ends }: Adjacency): Uint8Array {
  const size = offsets.length - 2;
  const onCycle = new Uint8Array(size);
  // Positions on `open` count from 1, so that 0 means unseen.
  const heights = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextEdges = offsets.slice();
  const open: number[] = [];
  for (let root = 0; root < size; root++) {
    const path = heights[root] === 0 ? [root] : [];
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      if (heights[node] === 0) heights[node] = lowest[node] = open.push(node);
      const edge = nextEdges[node] ?? 0;
      const end = edge < (offsets[node + 1] ?? 0) ? ends[edge] : undefined;
      if (end === undefined) {
        path.pop();
        const component = lowest[node] === heights[node] ? open.splice((heights[node] ?? 1) - 1) : [];
        for (const member of component) {
          lowest[member] = size + 1;
          onCycle[member] = Number(component.length > 1);
        }
      } else if (heights[end] === 0) {
        path.push(end);
      } else {
        lowest[node] = Math.min(lowest[node] ?? 0, lowest[end] ?? 0);
        nextEdges[node] = edge + 1;
      }
    }
  }
  return onCycle;
}
