import { impliedEdges } from "../analysis/access/implied-edges";
import { reach } from "../base/collections";
import { juniorsOf, seniorsOf, type RoleNode } from "../engine/nodes";
import type { Layer } from "../rules/attributes";
import type { Model } from "./model";

export interface Hierarchy {
  layer: Layer;
  /** `beyond` counts a role's edges to roles that are not shown. */
  nodes: { name: string; beyond: number }[];
  edges: { senior: string; junior: string; isImplied: boolean }[];
  /** Of all the layer's roles. */
  total: number;
  /** The role that a neighbourhood is drawn around. Absent when all are shown. */
  centre?: string;
}

const MOST_SHOWN = 60;

/** The nearest roles above and below, taken in turns. */
function neighbourhood(centre: RoleNode): RoleNode[] {
  const above = [...reach([centre], seniorsOf)];
  const below = [...reach([centre], juniorsOf)];
  const inTurns = Array.from({ length: MOST_SHOWN }, (_, index) => [above[index], below[index]]).flat();
  return [...new Set(inTurns.filter((node) => node !== undefined))].slice(0, MOST_SHOWN / 2);
}

export function hierarchyOf({ engine: { graph } }: Model, layer: Layer, wanted: string | null): Hierarchy {
  const all = [...graph.roles[layer].values()];
  const degree = (node: RoleNode) => node.juniors.length + node.seniors.length;
  const centre =
    all.length <= MOST_SHOWN
      ? undefined
      : (graph.roles[layer].get(wanted ?? "") ??
        all.reduce((best, node) => (degree(node) > degree(best) ? node : best)));
  const shown = new Set(centre ? neighbourhood(centre) : all);
  const inherited = [...shown].flatMap((senior) =>
    senior.juniors
      .filter((junior) => shown.has(junior))
      .map((junior) => ({ senior: senior.name, junior: junior.name, isImplied: false })),
  );
  return {
    layer,
    nodes: [...shown].map((node) => ({
      name: node.name,
      beyond: [...node.juniors, ...node.seniors].filter((other) => !shown.has(other)).length,
    })),
    edges: [
      ...inherited,
      ...impliedEdges(graph, [...shown]).map(([from, to]) => ({ senior: from.name, junior: to.name, isImplied: true })),
    ],
    total: all.length,
    centre: centre?.name,
  };
}
