import dagre from "@dagrejs/dagre";
import type { Hierarchy } from "@/lib/console/hierarchy";

export const NODE_HEIGHT = 34;
const GAP = 20;
const LEAST_ROW_WIDTH = 760;

export const widthOf = ({ name, beyond }: Hierarchy["nodes"][number]) =>
  Math.min(240, 52 + [...name].reduce((sum, letter) => sum + (letter > "\u1100" ? 13 : 7), 0)) + (beyond > 0 ? 36 : 0);

/** Seniors above their juniors. Roles with no edges stand in rows below, where they would otherwise make one very wide rank. */
export function layOut({ nodes, edges }: Hierarchy): Map<string, { x: number; y: number }> {
  const linked = new Set(edges.flatMap(({ senior, junior }) => [senior, junior]));
  const graph = new dagre.graphlib.Graph()
    .setGraph({ nodesep: GAP * 1.5, ranksep: 76 })
    .setDefaultEdgeLabel(() => ({}));
  // By position, since the library keeps its nodes in plain objects, where a name like "constructor" would not be safe.
  const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
  for (const node of nodes)
    if (linked.has(node.name)) graph.setNode(ids.get(node.name)!, { width: widthOf(node), height: NODE_HEIGHT });
  for (const { senior, junior } of edges) graph.setEdge(ids.get(senior)!, ids.get(junior)!);
  if (linked.size > 0) dagre.layout(graph);

  const { width = 0, height = -2 * GAP } = graph.graph();
  let x = 0;
  let y = height + 2 * GAP;
  return new Map(
    nodes.map((node) => {
      const placed = graph.node(ids.get(node.name)!);
      if (placed) return [node.name, { x: placed.x - placed.width / 2, y: placed.y - NODE_HEIGHT / 2 }];
      if (x + widthOf(node) > Math.max(width, LEAST_ROW_WIDTH)) [x, y] = [0, y + NODE_HEIGHT + GAP];
      const position = { x, y };
      x += widthOf(node) + GAP;
      return [node.name, position];
    }),
  );
}
