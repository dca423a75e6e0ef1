import { createHash, randomUUID } from "node:crypto";
import { permissionsOfAll } from "../../analysis/access/ways";
import { findScopeInSteps, listItemsInSteps, type Item, type Reviewers } from "../../analysis/reviews/population";
import { reach } from "../../base/collections";
import { invalidField } from "../../base/refusal";
import { didYouMean } from "../../base/text/nearest-name";
import { count, formatNumber, quote } from "../../base/text/phrases";
import { compareText } from "../../base/text/unicode";
import { forEachInSteps, sortInSteps } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { inSlices } from "../../jobs/slices";
import type { Transaction } from "../../store/database";
import { readGroupRoleNames } from "../../store/directory/groups";
import type { Actor } from "../../store/log";
import { insertReview, type Frozen } from "../../store/reviews/insert";
import { idOfItem } from "../../store/reviews/log";
import type { Review } from "../../store/reviews/records";
import type { Store } from "../../store/store";
import { nameOf } from "../people";
import { itemDescriber } from "./describe-items";
import { populationLine, type RoleFacts } from "./facts";
import { nextReminderAfter, nextStartAfter, type Repeat } from "./schedule";

export interface Coverage {
  /** Absent for all of them. */
  roles?: string[];
  includeSeniors?: boolean;
  reviewers: Reviewers;
}

export interface ReviewTerms extends Coverage {
  name: string;
  /** What its repeats are named after. */
  series?: string;
  due: Date;
  onSilence: "keep" | "revoke";
  repeat?: Repeat;
}

function requireRoles({ graph }: Engine, names: string[] | undefined): RoleNode[] {
  const all = graph.roles.static;
  return (names ?? [...all.keys()]).map((name) => {
    const node = all.get(name);
    if (!node) throw invalidField("roles", `There is no static role ${quote(name)}.${didYouMean(name, all.keys())}`);
    return node;
  });
}

export function requireReviewer({ policy }: Engine, user: string, field: string): void {
  if (policy.user.get(user)?.disabled !== false) throw invalidField(field, `There is no enabled user ${quote(user)}.`);
}

/** The engine must not change meanwhile. */
export async function findPopulation(
  db: Transaction,
  engine: Engine,
  { roles, includeSeniors = false, reviewers }: Coverage,
) {
  if (typeof reviewers !== "string") requireReviewer(engine, reviewers.user, "reviewers");
  const chosen = requireRoles(engine, roles);
  const scope = await inSlices(findScopeInSteps(engine, chosen, includeSeniors));
  const groups = new Set(await readGroupRoleNames(db));
  return {
    ...scope,
    chosen: new Set(chosen),
    items: await inSlices(listItemsInSteps(engine, scope.roles, reviewers, groups)),
  };
}

function describeRole(engine: Engine, node: RoleNode): RoleFacts {
  const brought = [...reach([node], juniorsOf)];
  return {
    description: node.role.description,
    inherits: brought.slice(1).map(({ name }) => name),
    permissions: [...permissionsOfAll(engine, brought)].map(({ operation, type }) => `${operation} ${type}`),
  };
}

/** Each item's place when they are grouped by person. Rules come last. */
async function personOrderOf({ policy }: Engine, items: Item[]): Promise<Map<Item, number>> {
  const named = items.map((item) => ({
    item,
    key: item.user === undefined ? "1" : `0${nameOf(policy, item.user)}\0${item.user}`,
  }));
  const sorted = await inSlices(sortInSteps(named, (one, other) => compareText(one.key, other.key)));
  return new Map(sorted.map(({ item }, index) => [item, index]));
}

async function freeze(
  db: Transaction,
  engine: Engine,
  revision: number,
  terms: ReviewTerms,
  actor: Actor,
): Promise<Frozen> {
  const { name, series = name, due, onSilence, repeat, reviewers } = terms;
  const reviewId = randomUUID();
  const now = Date.now();
  const { roles, chosen, uncovered, items } = await findPopulation(db, engine, terms);
  const { describe, usesSince } = await itemDescriber(db, engine, revision, items, now);
  const personOrder = await personOrderOf(engine, items);
  const hash = createHash("sha256");
  const rows: Frozen["items"] = [];
  function addRow(item: Item): void {
    const { role, basis, user = null, lender = null, reviewer, holders } = item;
    const key = { reviewId, position: rows.length + 1 };
    const facts = describe(item);
    hash.update(populationLine(idOfItem(key), basis, item, holders));
    rows.push({
      ...key,
      personOrder: personOrder.get(item) ?? 0,
      basis,
      role,
      user,
      userName: user && nameOf(engine.policy, user),
      lender,
      reviewer,
      holders,
      periods: JSON.stringify(item.periods),
      rule: basis === "rule" ? (engine.graph.roles.static.get(role)?.role.rule ?? null) : null,
      facts: JSON.stringify(facts),
      isFlagged: facts.flags.length > 0,
    });
  }
  await inSlices(forEachInSteps(items, addRow));
  return {
    review: {
      id: reviewId,
      name,
      series,
      status: "open",
      startedAt: new Date(now),
      startedBy: actor.label,
      due,
      onSilence,
      reviewers: JSON.stringify(reviewers),
      nextReviewer: typeof reviewers === "string" ? null : reviewers.user,
      coversAllRoles: terms.roles === undefined,
      includesSeniors: terms.includeSeniors ?? false,
      uncovered: uncovered.map((node) => node.name),
      itemCount: rows.length,
      populationHash: hash.digest("hex"),
      usesSince,
      repeat,
      nextAt: repeat && nextStartAfter(now, repeat),
      remindAt: nextReminderAfter(now, due),
    },
    roles: roles.map((node) => ({
      reviewId,
      name: node.name,
      trackedName: node.name,
      goneIn: null,
      isChosen: chosen.has(node),
      facts: JSON.stringify(describeRole(engine, node)),
    })),
    items: rows,
    note: `${count(rows.length, "item")} in ${count(roles.length, "role")}, frozen at revision ${formatNumber(revision)}.`,
  };
}

export function startReview(
  store: Store,
  actor: Actor,
  termsOf: (transaction: Transaction, engine: Engine) => ReviewTerms | Promise<ReviewTerms>,
  alongside?: Frozen["alongside"],
): Promise<Review> {
  return insertReview(store, actor, async (transaction, engine, revision) => ({
    ...(await freeze(transaction, engine, revision, await termsOf(transaction, engine), actor)),
    alongside,
  }));
}
