import dagre from "@dagrejs/dagre";
import { groupBy, mustGet } from "../base/collections";
import type { Hierarchy } from "./hierarchy";

export const NODE_HEIGHT = 34;
const GAP = 20;
const LEAST_ROW_WIDTH = 760;

export const widthOf = ({ name, beyond }: Hierarchy["nodes"][number]) =>
  Math.min(240, 52 + [...name].reduce((sum, letter) => sum + (letter > "\u1100" ? 13 : 7), 0)) + (beyond > 0 ? 36 : 0);

export interface Point {
  x: number;
  y: number;
}

/** The roles that have edges, by their centres, with each edge as a point in every rank that it touches. */
interface Drawing {
  centres: Map<string, Point>;
  routes: Point[][];
  width: number;
  height: number;
}

/** The library's order depends on that of its input, so several are tried. A large graph gets fewer, to stay quick. */
const MOST_TRIES = 12;
const EDGES_IN_ALL_TRIES = 400;

/** Another order for each try, and always the same one. */
function shuffled<Item>(items: Item[], attempt: number): Item[] {
  if (attempt === 0) return items;
  const placed = items.map((item, index) => ({ item, place: Math.sin((index + 1) * (attempt * 97 + 13)) }));
  return placed.sort((left, right) => left.place - right.place).map(({ item }) => item);
}

function draw({ nodes, edges }: Hierarchy, attempt: number): Drawing {
  const names = new Set(edges.flatMap(({ senior, junior }) => [senior, junior]));
  const linked = nodes.filter(({ name }) => names.has(name));
  const graph = new dagre.graphlib.Graph()
    .setGraph({ nodesep: GAP * 1.5, ranksep: 76 })
    .setDefaultEdgeLabel(() => ({}));
  // By position, since the library keeps its nodes in plain objects, where a name like "constructor" would not be safe.
  const ids = new Map(linked.map(({ name }, index) => [name, `n${index}`]));
  const idOf = (name: string) => mustGet(ids, name);
  for (const node of shuffled(linked, attempt))
    graph.setNode(idOf(node.name), { width: widthOf(node), height: NODE_HEIGHT });
  for (const { senior, junior } of shuffled(edges, attempt)) graph.setEdge(idOf(senior), idOf(junior));
  if (linked.length > 0) dagre.layout(graph);

  const centres = new Map<string, Point>(linked.map(({ name }) => [name, graph.node(idOf(name))]));
  const routes = edges.map(({ senior, junior }) => {
    const points: Point[] = graph.edge(idOf(senior), idOf(junior)).points;
    // Every other point lies between two ranks.
    const inRanks = points.slice(1, -1).filter((_, index) => index % 2 === 1);
    return [mustGet(centres, senior), ...inRanks, mustGet(centres, junior)];
  });
  const { width = 0, height = -2 * GAP } = graph.graph();
  return { centres, routes, width, height };
}

export function countCrossings(routes: Point[][]): number {
  const stretches = routes.flatMap((route) => route.slice(1).map((end, index) => ({ start: route[index]!, end })));
  let crossings = 0;
  for (const ofRank of groupBy(stretches, ({ start, end }) => `${start.y} ${end.y}`).values()) {
    for (const one of ofRank)
      crossings += ofRank.filter((other) => one.start.x < other.start.x && one.end.x > other.end.x).length;
  }
  return crossings;
}

function drawWithFewCrossings(hierarchy: Hierarchy): Drawing {
  const tries = Math.min(MOST_TRIES, EDGES_IN_ALL_TRIES / hierarchy.edges.length);
  let best = draw(hierarchy, 0);
  for (let attempt = 1; attempt < tries && countCrossings(best.routes) > 0; attempt++) {
    const drawing = draw(hierarchy, attempt);
    if (countCrossings(drawing.routes) < countCrossings(best.routes)) best = drawing;
  }
  return best;
}

/** Seniors above their juniors. Roles with no edges stand in rows below, where they would otherwise make one very wide rank. */
export function layOut(hierarchy: Hierarchy): { positions: Map<string, Point>; routes: Point[][] } {
  const { centres, routes, width, height } = drawWithFewCrossings(hierarchy);
  const positions = new Map<string, Point>();
  let next = { x: 0, y: height + 2 * GAP };
  for (const node of hierarchy.nodes) {
    const centre = centres.get(node.name);
    if (centre) {
      positions.set(node.name, { x: centre.x - widthOf(node) / 2, y: centre.y - NODE_HEIGHT / 2 });
      continue;
    }
    if (next.x + widthOf(node) > Math.max(width, LEAST_ROW_WIDTH)) next = { x: 0, y: next.y + NODE_HEIGHT + GAP };
    positions.set(node.name, next);
    next = { x: next.x + widthOf(node) + GAP, y: next.y };
  }
  return { positions, routes };
}
