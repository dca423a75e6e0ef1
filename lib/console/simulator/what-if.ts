import { whyAllowed, type Ending, type ReachGraph } from "../../analysis/access/reach-graph";
import { findFixesInSteps, type Fix } from "../../analysis/fixes/fixes";
import type { Move } from "../../analysis/fixes/moves";
import { decideWeekInSteps, type Week } from "../../analysis/simulation/week";
import { joinWords } from "../../base/text/phrases";
import { inSlices, type Watch } from "../../jobs/slices";
import type { Permission } from "../../policy/model";
import { formatInstant } from "../../rules/instant";
import { findZone } from "../../rules/zone";
import type { Model } from "../model";
import { some, type Some } from "../some";
import { formatClock, formatDay, formatWeekday, zoneLabel } from "../times";
import { isTextType, roleParam, withAttribute, type SimulatorQuery } from "./query";
import { setUpSimulation } from "./simulate";

export interface FixView {
  steps: string[];
  changesPolicy: boolean;
  alsoGrants: Some<string>;
  takesAway: Some<string>;
  /** The same request with the fix tried. */
  query: SimulatorQuery;
}

export type Why =
  | { isAllowed: false; fixes: FixView[]; isCutShort: boolean }
  | { isAllowed: true; graph: ReachGraph; endings: (Ending & { query?: SimulatorQuery })[] };

function moveInWords(move: Move, zone: string, isKnownUser: boolean): string {
  switch (move.kind) {
    case "wait":
      return `Wait until ${formatClock(move.at, zone)} on ${formatWeekday(move.at, zone)} ${formatDay(move.at, zone)} (${zoneLabel(zone)})`;
    case "send":
      if (move.within) return `Come from the network ${move.within}`;
      if (move.scope === "object") return `Ask about an object whose ${move.name} is ${JSON.stringify(move.value)}`;
      return `Send ${move.scope}.${move.name} as ${JSON.stringify(move.value)}`;
    case "omit":
      return `Leave out ${move.scope}.${move.name}`;
    case "activate":
      return `Use a session with ${joinWords(move.roles)} active`;
    case "enable":
      return isKnownUser ? "Enable the user" : "Add the user";
    case "assign":
      return `Assign the ${move.layer} role ${move.name}`;
    case "revoke":
      return `Revoke the role ${move.name}`;
  }
}

function withMove(model: Model, query: SimulatorQuery, move: Move): SimulatorQuery {
  const { suppose } = query;
  switch (move.kind) {
    case "wait":
      return { ...query, at: formatInstant(move.at) };
    case "send":
    case "omit": {
      const type = model.engine.graph.vocabulary[move.scope].get(move.name)?.type;
      const text =
        move.kind === "omit" ? undefined : isTextType(type) ? String(move.value) : JSON.stringify(move.value);
      return { ...query, attributes: withAttribute(query.attributes, `${move.scope}.${move.name}`, text) };
    }
    case "activate":
      return { ...query, session: "roles", roles: move.roles };
    case "enable":
      return { ...query, suppose: { ...suppose, exists: true } };
    default: {
      const [into, outOf] = move.kind === "assign" ? (["added", "removed"] as const) : (["removed", "added"] as const);
      return {
        ...query,
        suppose: {
          ...suppose,
          [into]: [...suppose[into], roleParam(move)],
          [outOf]: suppose[outOf].filter((role) => role !== roleParam(move)),
        },
      };
    }
  }
}

export async function whyOf(model: Model, query: SimulatorQuery, watch: Watch): Promise<Why> {
  const { engine, scenario, zone } = await setUpSimulation(model, query);
  const tried = (moves: Move[]) => moves.reduce((current, move) => withMove(model, current, move), query);
  if (engine.allows(scenario.request, scenario.circumstances)) {
    const { graph, endings } = whyAllowed(engine, scenario);
    return {
      isAllowed: true,
      graph,
      endings: endings.map((ending) => ({
        ...ending,
        query:
          ending.kind === "fromUser" ? tried(ending.roles.map((role) => ({ kind: "revoke", ...role }))) : undefined,
      })),
    };
  }
  const { fixes, isCutShort } = await inSlices(findFixesInSteps(engine, scenario), watch);
  const names = (permissions: Permission[]) =>
    some(
      permissions.map(({ type, operation }) => `${operation} ${type}`),
      8,
    );
  const viewOf = ({ moves, alsoGrants, takesAway }: Fix): FixView => ({
    steps: moves.map((move) => moveInWords(move, zone, engine.policy.user.has(query.user))),
    changesPolicy: moves.some(({ kind }) => kind === "assign" || kind === "revoke" || kind === "enable"),
    alsoGrants: names(alsoGrants),
    takesAway: names(takesAway),
    query: tried(moves),
  });
  return { isAllowed: false, fixes: fixes.map(viewOf), isCutShort };
}

export async function whenOf(model: Model, query: SimulatorQuery, watch: Watch): Promise<Week> {
  const { engine, scenario, zone } = await setUpSimulation(model, query);
  return inSlices(decideWeekInSteps(engine, scenario, findZone(zone)!), watch);
}
