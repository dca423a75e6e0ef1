import { BaseEdge, type Edge, type EdgeProps } from "@xyflow/react";
import { NODE_HEIGHT, type Point } from "@/lib/console/hierarchy-layout";

/** `passes` has a point in each rank between its two roles. */
export type RoutedEdge = Edge<{ passes: Point[] }>;

const LEAST_BEND = 30;

function curve(from: Point, to: Point): string {
  const bend = Math.max(LEAST_BEND, Math.abs(to.y - from.y) / 2);
  return `C${from.x},${from.y + bend} ${to.x},${to.y - bend} ${to.x},${to.y}`;
}

/** An edge that keeps to the room that the layout left for it, and so runs behind no role. */
export function RoutedLine({
  sourceX,
  sourceY,
  targetX,
  targetY,
  data,
  style,
  markerEnd,
  label,
}: EdgeProps<RoutedEdge>) {
  let from = { x: sourceX, y: sourceY };
  let path = `M${from.x},${from.y}`;
  for (const { x, y } of data?.passes ?? []) {
    path += `${curve(from, { x, y: y - NODE_HEIGHT / 2 })} v${NODE_HEIGHT}`;
    from = { x, y: y + NODE_HEIGHT / 2 };
  }
  path += curve(from, { x: targetX, y: targetY });
  const middle = { labelX: (sourceX + targetX) / 2, labelY: (sourceY + targetY) / 2 };
  return <BaseEdge path={path} style={style} markerEnd={markerEnd} label={label} {...middle} />;
}
