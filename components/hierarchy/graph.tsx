"use client";

import {
  Background,
  Controls,
  Handle,
  MarkerType,
  Position,
  ReactFlow,
  type Node,
  type NodeProps,
} from "@xyflow/react";
import "@xyflow/react/dist/style.css";
import clsx from "clsx";
import { useMemo } from "react";
import { reach } from "@/lib/base/collections";
import type { Hierarchy } from "@/lib/console/hierarchy";
import { layOut, NODE_HEIGHT, widthOf } from "@/lib/console/hierarchy-layout";
import type { Layer } from "@/lib/rules/attributes";
import { LAYER_LOOKS } from "../ui/tones";
import { RoutedLine, type RoutedEdge } from "./routed-edge";

export type Link = Pick<Hierarchy["edges"][number], "senior" | "junior">;

type Standing = "selected" | "related" | "cycle" | "plain";
type RoleNode = Node<{ name: string; beyond: number; layer: Layer; standing: Standing; onSelect(): void }>;

const LOOKS: Record<Standing, string> = {
  selected: "border-tone bg-tone text-surface",
  related: "border-2 border-tone bg-surface text-tone",
  cycle: "border-2 border-deny bg-surface text-deny",
  plain: "border-edge bg-surface",
};

function RoleBox({ data: { name, beyond, layer, standing, onSelect }, isConnectable }: NodeProps<RoleNode>) {
  const Icon = LAYER_LOOKS[layer].icon;
  const handle = clsx(
    "size-2.5! border-surface! bg-muted! transition-opacity",
    standing !== "selected" && "opacity-0 in-[.react-flow__node:hover]:opacity-100 [&.connectingto]:opacity-100",
    !isConnectable && "invisible",
  );
  return (
    <>
      <Handle type="target" position={Position.Top} className={handle} />
      <button
        type="button"
        title={name}
        aria-pressed={standing === "selected"}
        data-standing={standing}
        onClick={onSelect}
        className={clsx(
          "pointer-events-auto flex size-full items-center justify-center gap-1.5 rounded-lg border px-2 font-medium",
          LOOKS[standing],
        )}
      >
        <Icon size={14} className="shrink-0" aria-hidden />
        <span className="truncate">{name}</span>
        {beyond > 0 && (
          <span title="Edges to roles that are not shown" className="rounded bg-sunken px-1 text-2xs text-muted">
            +{beyond}
          </span>
        )}
      </button>
      <Handle type="source" position={Position.Bottom} className={handle} />
    </>
  );
}

const NODE_TYPES = { role: RoleBox };
const EDGE_TYPES = { routed: RoutedLine };

interface Props {
  hierarchy: Hierarchy;
  selected?: string;
  selectedLink?: Link;
  /** A cycle that was refused, each role inheriting the next. */
  cycle?: string[];
  onSelect(name: string | undefined): void;
  onSelectLink(link: Link): void;
  onLink?(link: Link): void;
}

export function Graph({ hierarchy, selected, selectedLink, cycle = [], onSelect, onSelectLink, onLink }: Props) {
  const { layer } = hierarchy;
  const { positions, routes } = useMemo(() => layOut(hierarchy), [hierarchy]);
  const ids = new Map(hierarchy.nodes.map(({ name }, index) => [name, `role-${index}`]));
  const nameOf = (id: string) => hierarchy.nodes[Number(id.slice("role-".length))]!.name;
  const inherited = hierarchy.edges.filter(({ isImplied }) => !isImplied);
  const start = selected === undefined ? [] : [selected];
  const juniors = reach(start, (name) => inherited.filter(({ senior }) => senior === name).map(({ junior }) => junior));
  const seniors = reach(start, (name) => inherited.filter(({ junior }) => junior === name).map(({ senior }) => senior));

  const nodes = hierarchy.nodes.map((node): RoleNode => {
    const { name } = node;
    const standing = cycle.includes(name)
      ? "cycle"
      : name === selected
        ? "selected"
        : juniors.has(name) || seniors.has(name)
          ? "related"
          : "plain";
    const size = { width: widthOf(node), height: NODE_HEIGHT };
    return {
      id: ids.get(name)!,
      type: "role",
      position: positions.get(name)!,
      ...size,
      measured: size,
      data: { ...node, layer, standing, onSelect: () => onSelect(name) },
    };
  });
  const isInCycle = ({ senior, junior }: Link) =>
    cycle.some((name, index) => name === senior && cycle[index + 1] === junior);
  const refused =
    cycle.length > 1 && ids.has(cycle[0]!) && ids.has(cycle[1]!)
      ? [{ senior: cycle[0]!, junior: cycle[1]!, isImplied: false }]
      : [];
  const links = [...hierarchy.edges, ...refused];
  const edges = links.map((link, index): RoutedEdge => {
    const { senior, junior, isImplied } = link;
    const isSelected = !isImplied && selectedLink?.senior === senior && selectedLink.junior === junior;
    const isLit = !isImplied && (juniors.has(senior) || seniors.has(junior));
    const colour =
      !isImplied && isInCycle(link)
        ? "var(--deny)"
        : isSelected
          ? "var(--ink)"
          : isLit
            ? `var(--${layer})`
            : "var(--muted)";
    return {
      id: String(index),
      type: "routed",
      data: { passes: routes[index]?.slice(1, -1) ?? [] },
      source: ids.get(senior)!,
      target: ids.get(junior)!,
      ariaLabel: `${senior} ${isImplied ? "implies" : "inherits"} ${junior}`,
      label: refused.includes(link) ? "refused" : undefined,
      style: {
        stroke: colour,
        strokeWidth: colour === "var(--muted)" ? 1 : 2.25,
        strokeDasharray: isImplied ? "5 5" : undefined,
      },
      markerEnd: { type: MarkerType.ArrowClosed, color: colour, markerUnits: "userSpaceOnUse", width: 26, height: 26 },
    };
  });

  return (
    <div
      data-tone={layer}
      className="h-96 overflow-hidden rounded-lg border bg-surface [--xy-controls-button-background-color:var(--surface)] [--xy-controls-button-border-color:var(--line)] [--xy-controls-button-color:var(--ink)] sm:h-[min(38rem,70dvh)]"
    >
      <ReactFlow
        key={hierarchy.nodes.map(({ name }) => `${name} ${positions.get(name)!.y}`).join()}
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        fitView
        fitViewOptions={{ minZoom: 0.4, maxZoom: 1.1 }}
        minZoom={0.15}
        nodesDraggable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        nodesConnectable={onLink !== undefined}
        connectionRadius={48}
        proOptions={{ hideAttribution: true }}
        onPaneClick={() => onSelect(undefined)}
        onEdgeClick={(_, { id }) => links[Number(id)]!.isImplied || onSelectLink(links[Number(id)]!)}
        onConnect={({ source, target }) => onLink?.({ senior: nameOf(source), junior: nameOf(target) })}
      >
        <Background color="var(--edge)" />
        <Controls showInteractive={false} position="bottom-right" />
      </ReactFlow>
    </div>
  );
}
