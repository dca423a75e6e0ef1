import { obstacleOf } from "@/lib/analysis/simulation/verdict";
import { count } from "@/lib/base/text/phrases";
import type { Trace } from "@/lib/engine/trace";
import { LAYERS, type Layer } from "@/lib/rules/attributes";
import { heldState } from "../trace/role-cards";
import { DECIDING_STEP } from "./steps";
import type { Stepper } from "./use-stepper";

export interface LaneRow {
  /** From the role down to the junior that lists the permission. Empty for a row that is only a note. */
  path: string[];
  /** Lit carries the request through, and blocked would have. Idle has no bearing on it, or none yet. */
  state: "lit" | "held" | "blocked" | "idle";
  note?: string;
  /** Whether the session reaches the role at all. */
  isConnected: boolean;
}

export interface Lane {
  layer: Layer;
  rows: LaneRow[];
  hidden: number;
  isShown: boolean;
  /** Undefined until its step. */
  passed?: boolean;
  top: number;
  height: number;
}

export const LANE = { header: 28, row: 31, padding: 5, gap: 8, mostRows: 4 };

const STATIC_NOTES = { suspended: "suspended", inactive: "not active", not_held: "not held", active: undefined };

function staticRows(layers: NonNullable<Trace["layers"]>, isDecided: boolean): LaneRow[] {
  const { roles } = layers.static;
  // Those that could have given it come before those that have nothing to do with it.
  const ordered = [
    ...roles.filter(({ path, state }) => path && state !== "not_held"),
    ...roles.filter(({ state }) => state === "not_held").slice(0, 2),
    ...roles.filter(({ path }) => !path),
  ];
  return ordered.map((role) => {
    const isConnected = role.state !== "not_held";
    if (!isDecided) {
      const state = heldState(role);
      return {
        path: isConnected ? [role.name] : [],
        isConnected,
        state: state === "held" ? state : isConnected ? "blocked" : "idle",
        note: state === "suspended" ? state : undefined,
      };
    }
    if (!role.path) return { path: [role.name], isConnected, state: "idle", note: "does not grant it" };
    return {
      path: role.path,
      isConnected,
      state: role.state === "active" ? "lit" : "blocked",
      note: STATIC_NOTES[role.state],
    };
  });
}

function rowsOf(layer: Layer, { layers }: Trace, isDecided: boolean): LaneRow[] {
  if (!layers) return [{ path: [], state: "idle", isConnected: false }];
  if (layer === "static") {
    const rows = staticRows(layers, isDecided);
    return rows.length > 0 ? rows : [{ path: [], state: "blocked", isConnected: true, note: "no roles" }];
  }
  const { guarded, roles } = layers[layer];
  if (!guarded) return [{ path: [], state: "lit", isConnected: true, note: "not guarded, so it passes" }];
  if (roles.length === 0)
    return [{ path: [], state: "blocked", isConnected: true, note: "guarded, and no role lists it" }];
  return roles.map((role) => ({
    path: role.path,
    state: role.holds ? "lit" : "blocked",
    isConnected: role.isEligible,
    note: obstacleOf(role),
  }));
}

/** The three layers as far as the algorithm has come. Sizes do not depend on the step, so nothing jumps. */
export function lanesOf(trace: Trace, { hasReached }: Stepper): Lane[] {
  let top = 0;
  return LAYERS.map((layer) => {
    const isDecided = hasReached(DECIDING_STEP[layer]);
    const rows = rowsOf(layer, trace, isDecided).slice(0, LANE.mostRows);
    const traced = trace.layers?.[layer];
    const height = LANE.header + rows.length * LANE.row + LANE.padding;
    const hidden = Math.max(0, traced ? traced.roles.length + traced.omitted - rows.length : 0);
    const lane = {
      layer,
      rows,
      hidden,
      isShown: isDecided || (layer === "static" && hasReached("3a")),
      passed: isDecided ? traced?.passed : undefined,
      top,
      height,
    };
    top += height + LANE.gap;
    return lane;
  });
}

export const rowMiddle = (lane: Lane, index: number) => lane.top + LANE.header + (index + 0.5) * LANE.row;
export const hiddenInWords = ({ hidden }: Lane) => (hidden > 0 ? `and ${count(hidden, "more role")}` : "");
