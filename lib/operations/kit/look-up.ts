import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { Engine } from "../../engine/engine";
import type { Layer } from "../../rules/attributes";
import type { Database } from "../../store/database";
import { findDecision, type DecisionRecord } from "../../store/decision-records";

// Each gives what was named, or refuses with "not found".

export function found<Thing>(thing: Thing | undefined, noun: string, name: string): Thing {
  if (thing === undefined) throw new Refusal("not_found", `There is no ${noun} ${quote(name)}.`);
  return thing;
}

export const requireUser = ({ directory }: Engine, id: string) => found(directory.findUser(id), "user", id);

export const requireRole = ({ graph }: Engine, layer: Layer, name: string) =>
  found(graph.roles[layer].get(name), `${layer} role`, name);

/** The number of a revision, an entry or a decision, as a path or a cursor has it. */
export function numberInName(name: string, below = 2 ** 31): number {
  if (!/^\d+$/.test(name) || Number(name) >= below)
    throw new Refusal("not_found", `There is nothing numbered ${quote(name)}.`);
  return Number(name);
}

export async function requireDecision(db: Database, id: string): Promise<DecisionRecord> {
  return found(await findDecision(db, numberInName(id, Number.MAX_SAFE_INTEGER)), "logged decision", id);
}
