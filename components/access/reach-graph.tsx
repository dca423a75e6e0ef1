import dagre from "@dagrejs/dagre";
import { useId } from "react";
import type { ReachGraph as Graph } from "@/lib/analysis/access/reach-graph";
import { count } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { LAYER_LOOKS } from "../ui/tones";

const NODE_HEIGHT = 28;
const LONGEST_LABEL = 26;

const clipped = (label: string) =>
  [...label].length > LONGEST_LABEL ? `${[...label].slice(0, LONGEST_LABEL - 1).join("")}…` : label;
const widthOf = (text: string, letter: number) =>
  [...text].reduce((sum, character) => sum + (character > "\u1100" ? 2 * letter : letter), 0);

/** A smooth line through the points that the layout gives. */
function pathThrough([first, ...rest]: { x: number; y: number }[]): string {
  return rest.reduce((path, point, index) => {
    const middle = ((rest[index - 1] ?? first!).x + point.x) / 2;
    return `${path} C${middle} ${(rest[index - 1] ?? first!).y} ${middle} ${point.y} ${point.x} ${point.y}`;
  }, `M${first!.x} ${first!.y}`);
}

/** From the user on the left to the permission on the right. */
export function ReachGraph({ graph: { nodes, edges, omitted } }: { graph: Graph }) {
  const arrow = useId();
  const layout = new dagre.graphlib.Graph().setGraph({
    rankdir: "LR",
    nodesep: 14,
    ranksep: 22,
    edgesep: 14,
    marginx: 4,
    marginy: 8,
  });
  nodes.forEach(({ label, layer }, index) =>
    layout.setNode(`n${index}`, { width: widthOf(clipped(label), 6.8) + (layer ? 38 : 22), height: NODE_HEIGHT }),
  );
  for (const { from, to, label = "" } of edges)
    layout.setEdge(`n${from}`, `n${to}`, { width: widthOf(label, 5.8) + 8, height: 14, labelpos: "c" });
  dagre.layout(layout);
  const { width = 0, height = 0 } = layout.graph();
  return (
    <figure tabIndex={0} aria-label="How the permission is reached" className="overflow-x-auto">
      <figcaption className="caption sticky left-0 mb-1 sm:hidden">Scroll sideways to see all of it.</figcaption>
      <svg width={width} height={height} className="mx-auto text-xs">
        <marker
          id={arrow}
          viewBox="0 0 8 8"
          refX="8"
          refY="4"
          markerWidth="7"
          markerHeight="7"
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0 0 8 4 0 8z" className="fill-muted" />
        </marker>
        {edges.map(({ from, to, label }) => {
          const start = layout.node(`n${from}`);
          const end = layout.node(`n${to}`);
          const edge = layout.edge(`n${from}`, `n${to}`);
          const points = [
            { x: start.x + start.width / 2, y: start.y },
            ...edge.points.slice(1, -1),
            { x: end.x - end.width / 2, y: end.y },
          ];
          return (
            <g key={`${from} ${to}`} data-tone={nodes[to]!.layer ?? nodes[from]!.layer}>
              <path
                d={pathThrough(points)}
                markerEnd={`url(#${arrow})`}
                className="fill-none stroke-tone/60"
                strokeWidth={1.5}
              />
              <text
                x={edge.x}
                y={edge.y}
                dy={3.5}
                textAnchor="middle"
                strokeWidth={6}
                paintOrder="stroke"
                className="fill-muted stroke-surface text-2xs"
              >
                {label}
              </text>
            </g>
          );
        })}
        {nodes.map(({ label, layer }, index) => {
          const { x, y, width: boxWidth } = layout.node(`n${index}`);
          const Icon = layer && LAYER_LOOKS[layer].icon;
          const box = (
            <g
              key={index}
              data-tone={layer}
              transform={`translate(${x - boxWidth / 2} ${y - NODE_HEIGHT / 2})`}
              className={layer ? "text-tone" : "text-ink"}
            >
              <rect width={boxWidth} height={NODE_HEIGHT} rx={6} className="fill-surface stroke-current" />
              {Icon && <Icon x={8} y={7.5} size={13} aria-hidden />}
              <text x={boxWidth / 2 + (layer ? 8 : 0)} y={18} textAnchor="middle" className="fill-current font-medium">
                {clipped(label)}
              </text>
            </g>
          );
          return layer ? (
            <a key={index} href={links.role(layer, label)} aria-label={`The ${layer} role ${label}`}>
              {box}
            </a>
          ) : (
            box
          );
        })}
      </svg>
      {omitted > 0 && (
        <figcaption className="text-xs text-muted">
          {count(omitted, "more role is", "more roles are")} part of it, and not drawn.
        </figcaption>
      )}
    </figure>
  );
}
