import { addTo } from "../../base/collections";
import { quote } from "../../base/text/phrases";
import type { Policy } from "../../policy/model";
import {
  findNameUses,
  findNameUsesInRules,
  holdersIn,
  holdersInWords,
  rulesIn,
  type NameHolder,
  type NameUses,
} from "../../policy/renames/name-uses";
import type { Attribute } from "../../rules/attributes";
import type { Expression } from "../../rules/expression";
import { comparisonsWith } from "../../rules/rewrite";
import type { Finding, Place } from "./finding";

/** What the log knows of users who were deleted, and not brought back by an undo. */
export interface Departures {
  /** By id, the revision of the last deletion. */
  deletedIn: ReadonlyMap<string, number>;
  /** Whether a rule or a value came to hold its id only after that, and so means whoever has the id now. */
  isMeantForSuccessor(holder: NameHolder): boolean;
}

/** Those that are compared with `user.id` and with nothing else, so that whatever they hold must be an id. */
function surelyIds(policy: Policy): Pick<NameUses, "attributes" | "literals"> {
  const { attributes, literals } = findNameUsesInRules(policy, "user.id");
  const isAlone = (part: Expression) => part.kind === "literal" || part.kind === "attribute";
  const direct = [...rulesIn(policy)].flatMap(({ role, rule }) =>
    comparisonsWith(rule, "user.id")
      .flat()
      .filter(isAlone)
      .map((part) => ({ role, part })),
  );
  const isDirectLiteral = ({ owner, literal }: NameUses["literals"][number]) =>
    direct.some(({ role, part }) => role === owner && part.written?.start === literal.written?.start);
  const isDirectAttribute = ({ scope, name }: Attribute) =>
    direct.some(({ part }) => part.kind === "attribute" && part.scope === scope && part.name === name);
  const isClosed = literals.every(isDirectLiteral) && attributes.every(isDirectAttribute);
  return { attributes: isClosed ? attributes : [], literals: literals.filter(isDirectLiteral) };
}

function placeOf({ kind, entity }: NameHolder): Place {
  if ("layer" in entity) return { layer: entity.layer, role: entity.name };
  return kind === "object" && "type" in entity ? { objectType: entity.type, object: entity.id } : { user: entity.id };
}

/** Rules and stored values that hold the id of a deleted user, or of nobody. */
export function* leftIdFindings(policy: Policy, departures?: Departures): Iterable<Finding | undefined> {
  const uses = findNameUses(policy, "user.id");
  const wasDeleted = (id: string) => departures?.deletedIn.has(id) ?? false;
  const left = new Map<string, NameHolder[]>();
  for (const holder of departures?.deletedIn.size ? holdersIn(policy, uses) : []) {
    if (holder && wasDeleted(holder.name) && !(policy.user.has(holder.name) && departures?.isMeantForSuccessor(holder)))
      addTo(left, holder.name, holder);
    yield undefined;
  }
  for (const holder of holdersIn(policy, surelyIds(policy))) {
    if (holder && holder.name !== "" && !wasDeleted(holder.name) && !policy.user.has(holder.name))
      addTo(left, holder.name, holder);
    yield undefined;
  }

  for (const [id, holders] of left) {
    const revision = departures?.deletedIn.get(id);
    const whose = revision === undefined ? "who is not a user" : `who was deleted in revision ${revision}`;
    const now = policy.user.has(id) ? " Another user has that id now, and takes their place there." : "";
    const message = `The id of ${quote(id)}, ${whose}, stands in ${holdersInWords(holders)}.${now}`;
    // A rule is mended first, since it can give more than one value can.
    for (const first of holders.slice(0, 1)) yield { kind: "left-user-id", message, place: placeOf(first) };
  }
}
