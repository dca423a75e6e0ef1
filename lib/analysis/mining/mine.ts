import { nfc, toStorable } from "../../base/text/unicode";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { emptyPolicy, type Policy, type Role } from "../../policy/model";
import { vocabularyOf } from "../../rules/attributes";
import { arrangeInSteps } from "./arrange";
import { findSmallestCoverInSteps, type Block } from "./cover/cover";
import { stretchInSteps } from "./cover/effort";
import type { MinedRole, Mining } from "./mined-roles";
import { RuleFinder } from "./rule-finder";
import { readGrantsInSteps, readPairsInSteps, type Pair, type Source } from "./sources";

/** Proposes roles that give exactly these pairs. A policy that they are to join lends its users' attributes for rules. */
export const minePairsInSteps = (pairs: readonly Pair[], policy = emptyPolicy()) =>
  mineInSteps(readPairsInSteps(pairs, policy), policy);

/** Proposes roles in place of a policy's own. The engine must not change meanwhile. */
export const minePolicyInSteps = (engine: Engine) => mineInSteps(readGrantsInSteps(engine), engine.policy);

const LONGEST_NAME = 60;

const commonestFirst = (left: Block, right: Block) =>
  right.rows.length - left.rows.length || right.columns.length - left.columns.length;

function* mineInSteps(reading: Work<Source>, policy: Policy): Work<Mining> {
  const { users, permissions, rows, replaced, untouched } = yield* stretchInSteps(0, 0.05, reading);
  const inUse = replaced.filter((old) => old.permissions.length > 0);
  const known = inUse.length > 0 ? inUse.map((old) => old.permissions) : undefined;
  const { blocks, lowerBound } = yield* stretchInSteps(
    0.05,
    0.85,
    findSmallestCoverInSteps(rows, permissions.length, known),
  );
  const proposals = blocks
    .sort(commonestFirst)
    .map(({ rows, columns }): MinedRole => ({ name: "", holders: rows, permissions: columns, matched: [] }));

  const finder = new RuleFinder(users, vocabularyOf(policy.attribute.values()));
  const forerunners = forerunnersOf(proposals, inUse);
  for (const [index, { role, members }] of (yield* stretchInSteps(
    0.85,
    0.9,
    arrangeInSteps(proposals, permissions.length),
  )).entries()) {
    const { name = "", description, rule, everyone } = forerunners.get(role) ?? {};
    Object.assign(role, { name, description });
    // Only an author can say that future users should have a role, so `everyone` is kept but never inferred.
    if (everyone) Object.assign(role, { everyone, matched: role.holders });
    else if (rule) Object.assign(role, { rule, matched: finder.matching(rule) });
    else Object.assign(role, finder.explain(role.holders, members));
    yield 0.9 + (0.1 * index) / proposals.length;
  }
  settleNames(proposals, forerunners, untouched);
  return {
    users: users.map(({ id }) => id),
    permissions,
    pairs: rows.reduce((sum, row) => sum + row.length, 0),
    proposals,
    lowerBound,
    replaced: replaced.map(({ role }) => role.name),
    untouched,
  };
}

/** A proposal carries on a replaced role that had the same permissions, or else the same holders. */
function forerunnersOf(proposals: MinedRole[], replaced: Source["replaced"]): Map<MinedRole, Role> {
  const forerunners = new Map<MinedRole, Role>();
  const unclaimed = new Set(replaced);
  for (const likeness of ["permissions", "holders"] as const) {
    const alike = new Map([...unclaimed].reverse().map((old) => [old[likeness].join(), old]));
    for (const proposal of proposals) {
      const old = forerunners.has(proposal) ? undefined : alike.get(proposal[likeness].join());
      if (old && unclaimed.delete(old)) forerunners.set(proposal, old.role);
    }
  }
  return forerunners;
}

/** Old names stand. Those made from rules are tidied, the nameless are numbered, and no name is given twice. */
function settleNames(proposals: MinedRole[], forerunners: Map<MinedRole, Role>, untouched: Mining["untouched"]): void {
  const keepsName = (proposal: MinedRole) => proposal.name === forerunners.get(proposal)?.name;
  const taken = new Set([...untouched, ...proposals.filter(keepsName)].map(({ name }) => name));
  const digits = String(proposals.length).length;
  for (const [index, proposal] of proposals.entries()) {
    if (keepsName(proposal)) continue;
    const tidied = nfc(toStorable(proposal.name.replace(/[\s\p{Cc}]+/gu, "-").slice(0, LONGEST_NAME)));
    const wanted = tidied || `role-${String(index + 1).padStart(digits, "0")}`;
    proposal.name = wanted;
    for (let suffix = 2; taken.has(proposal.name); suffix++) proposal.name = `${wanted}-${suffix}`;
    taken.add(proposal.name);
  }
}
