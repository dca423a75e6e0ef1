import { addTo, reach } from "../../base/collections";
import { joinWords } from "../../base/text/phrases";
import { sortedUnique } from "../../base/text/unicode";
import type { RoleNode } from "../../engine/nodes";
import { breachesIn, resolve } from "../../engine/resolve";
import type { Holding } from "../../engine/standing";
import { NARROWING_LAYERS } from "../../policy/model";
import { opensWith, type Gate, type Needs } from "../access/ways";
import { bothOf, onBothSides, type Sides } from "./sides";

/** Past this many, the sessions are taken to differ: a preview may say too much, and never too little. */
const MOST_SESSIONS_TRIED = 4096;
/** With no constraint in play, one role for each layer is all that a session can use. */
const ROLES_FOR_ALL_LAYERS = 3;

export const signatureOfGate = ({ condition }: Gate) => condition?.signature ?? "";

/** What a session with these active roles must meet. Undefined where it is denied in any case. */
function outcomeOf(needs: Needs, active: ReadonlySet<RoleNode>): string | undefined {
  if (!opensWith(needs.listers, active)) return undefined;
  const layers = NARROWING_LAYERS.map((layer) => openConditions(needs[layer], active));
  return layers.some(({ length }) => length === 0) ? undefined : JSON.stringify(layers);
}

function openConditions(gates: Gate[], active: ReadonlySet<RoleNode>): string[] {
  const signatures = gates.filter(({ keys }) => opensWith(keys, active)).map(signatureOfGate);
  return signatures.includes("") ? [""] : sortedUnique(signatures);
}

/** Gives the held roles that bring any of some roles into a session. */
function bringersIn({ held }: Holding): (roles: Gate["keys"]) => Set<RoleNode> {
  const heldSeniors = new Map<RoleNode, RoleNode[]>();
  for (const node of held.roles) for (const junior of node.juniors) addTo(heldSeniors, junior, node);
  return (roles) =>
    reach(
      roles.filter((role) => role !== undefined),
      (node) => heldSeniors.get(node) ?? [],
    );
}

/** What choosing each held role does for the permission. Roles that do nothing for it, or against it, are left out. */
function effectsOfChoosing(needs: Needs) {
  const bringersOf = bringersIn(needs.holding);
  const effects = new Map<RoleNode, string[]>();
  function mark(roles: Gate["keys"], effect: unknown[]): void {
    const label = JSON.stringify(effect);
    for (const node of bringersOf(roles)) addTo(effects, node, label);
  }
  mark(needs.listers, ["static"]);
  for (const layer of NARROWING_LAYERS)
    for (const gate of needs[layer]) mark(gate.keys, [layer, signatureOfGate(gate)]);

  const breakable = breachesIn(needs.holding.held.roles, "session");
  const threats = breakable.filter(({ roles }) => [...bringersOf(roles)].some((node) => effects.has(node)));
  for (const { node, roles } of threats) {
    const names = roles.map(({ name }) => name);
    for (const role of roles) mark([role], [node.constraint.max, names, role.name]);
  }
  const byName = new Map(
    [...effects].map(([node, labels]) => [node.name, { node, effect: sortedUnique(labels).join() }]),
  );
  return { byName, isConstrained: threats.length > 0 };
}

function* subsetsOf(names: string[], size: number): Iterable<string[]> {
  if (size === 0) return yield [];
  for (const [index, name] of names.entries())
    for (const rest of subsetsOf(names.slice(index + 1), size - 1)) yield [name, ...rest];
}

function differenceInWords(chosen: string[], { before, after }: Sides<string | undefined>): string {
  const session = `A session with just ${joinWords(chosen)}`;
  if (before === undefined) return `${session} now gives it.`;
  return after === undefined ? `${session} no longer gives it.` : `${session} gives it under other conditions.`;
}

export interface SessionComparison {
  /** One of the smallest choices of roles that is decided differently, in words. Undefined if there is none. */
  difference?: string;
  /** Whether a session constraint can take the permission away, on either side. */
  isConstrained: boolean;
}

/** Compares every choice of roles for a session. Roles that have the same effect stand in for one another. */
export function compareSessions(needs: Sides<Needs>): SessionComparison {
  const effects = onBothSides((side) => effectsOfChoosing(needs[side]));
  const isConstrained = effects.before.isConstrained || effects.after.isConstrained;
  const withNoRoles = onBothSides((side) =>
    JSON.stringify(NARROWING_LAYERS.map((layer) => openConditions(needs[side][layer], new Set()))),
  );
  let isAlike = withNoRoles.before === withNoRoles.after;
  const standIns = new Map<string, string>();
  for (const name of sortedUnique(bothOf(effects).flatMap(({ byName }) => [...byName.keys()]))) {
    const { before, after } = onBothSides((side) => effects[side].byName.get(name)?.effect);
    const key = `${before}\n${after}`;
    if (!standIns.has(key)) standIns.set(key, name);
    isAlike &&= before === after;
  }
  if (isAlike) return { isConstrained };

  const names = [...standIns.values()];
  const largest = isConstrained ? names.length : ROLES_FOR_ALL_LAYERS;
  let tried = 0;
  for (let size = 1; size <= largest; size++) {
    for (const chosen of subsetsOf(names, size)) {
      if (++tried > MOST_SESSIONS_TRIED) return { isConstrained, difference: "Other choices of roles may give it." };
      const outcomes = onBothSides((side) => {
        const roots = chosen.flatMap((name) => effects[side].byName.get(name)?.node ?? []);
        return outcomeOf(needs[side], resolve(roots, "session").roles);
      });
      if (outcomes.before !== outcomes.after) return { isConstrained, difference: differenceInWords(chosen, outcomes) };
    }
  }
  return { isConstrained };
}
