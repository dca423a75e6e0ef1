import { whyAllowed, type Ending, type ReachGraph } from "../../analysis/access/reach-graph";
import type { Alternative } from "../../analysis/access/terms";
import { findFixesInSteps, type Fix } from "../../analysis/fixes/fixes";
import type { Move } from "../../analysis/fixes/moves";
import { durationInWords, gainsAndLossesInWords } from "../../analysis/fixes/words";
import { decideWeekInSteps, type Week } from "../../analysis/simulation/week";
import { nfc } from "../../base/text/unicode";
import { inSlices, type Watch } from "../../jobs/slices";
import type { AttributeValue, Scope } from "../../rules/attributes";
import { formatInstant } from "../../rules/instant";
import { findZone } from "../../rules/zone";
import type { Model } from "../model";
import { moveInWords } from "./move-words";
import { isTextType, roleParam, withAttribute, type SimulatorQuery } from "./query";
import { setUpSimulation } from "./simulate";

export interface FixView {
  steps: string[];
  changes: "request" | "object" | "user" | "roles";
  /** What else it does, as sentences. */
  effects: string[];
  /** For a change to the policy: that it lasts, and under which conditions. */
  lasts?: { words: string; alternatives: Alternative[] };
  /** Whether it opens every object of the type. */
  isBroad: boolean;
  /** The same request with the fix tried. */
  query: SimulatorQuery;
}

export type Why =
  | { isAllowed: false; fixes: FixView[]; isCutShort: boolean }
  | { isAllowed: true; graph: ReachGraph; endings: (Ending & { query?: SimulatorQuery })[] };

function withValue(
  { engine }: Model,
  attributes: Record<string, string>,
  { scope, name, value }: { scope: Scope; name: string; value: AttributeValue },
): Record<string, string> {
  const type = engine.graph.vocabulary[scope].get(name)?.type;
  return withAttribute(attributes, `${scope}.${name}`, isTextType(type) ? String(value) : JSON.stringify(value));
}

function whatChanges({ moves, opensNothingElse, asksAboutAnotherObject }: Fix): FixView["changes"] {
  if (opensNothingElse) return asksAboutAnotherObject ? "object" : "request";
  return moves.some(({ kind }) => kind === "assign" || kind === "revoke") ? "roles" : "user";
}

function withMove(model: Model, query: SimulatorQuery, move: Move): SimulatorQuery {
  const { suppose } = query;
  switch (move.kind) {
    case "wait":
      return { ...query, at: formatInstant(move.at) };
    case "send":
      return { ...query, attributes: withValue(model, query.attributes, move) };
    case "omit":
      return { ...query, attributes: withAttribute(query.attributes, `${move.scope}.${move.name}`, undefined) };
    case "store":
      return { ...query, suppose: { ...suppose, attributes: withValue(model, suppose.attributes, move) } };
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
  const objects = [...model.engine.policy.object.values()];
  const { fixes, isCutShort } = await inSlices(findFixesInSteps(engine, scenario, objects), watch);
  const user = engine.directory.findUser(query.user)?.user;
  const requested = { type: nfc(query.type), operation: nfc(query.operation) };
  const viewOf = (fix: Fix): FixView => ({
    steps: fix.moves.map((move) => moveInWords(move, zone, user)),
    changes: whatChanges(fix),
    effects: gainsAndLossesInWords(fix, requested),
    lasts: fix.widening && { words: durationInWords(fix.widening), alternatives: fix.widening.alternatives },
    isBroad: fix.widening?.unstoredObjects === "all",
    query: tried(fix.moves),
  });
  return { isAllowed: false, fixes: fixes.map(viewOf), isCutShort };
}

export async function whenOf(model: Model, query: SimulatorQuery, watch: Watch): Promise<Week> {
  const { engine, scenario, zone } = await setUpSimulation(model, query);
  return inSlices(decideWeekInSteps(engine, scenario, findZone(zone)!), watch);
}
