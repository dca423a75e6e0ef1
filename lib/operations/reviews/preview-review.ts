import { z } from "zod";
import { ADMINISTRATORS } from "../../analysis/reviews/population";
import { groupBy } from "../../base/collections";
import { nameOf } from "../../governance/people";
import { findPopulation } from "../../governance/reviews/start";
import { readAccountsOfUsers } from "../../store/account-links";
import { defineOperation } from "../kit/operation";
import { names } from "../schemas/basics";
import { COVERAGE } from "../schemas/reviews";

const SHARE = z.object({
  reviewer: z.string().nullable().describe("Null for the administrators."),
  name: z.string(),
  items: z.int(),
  hasAccount: z.boolean(),
});

/** How many items each reviewer would get, the most first. It stores nothing. */
export const previewReview = defineOperation({
  permission: "reviews.write",
  input: COVERAGE,
  output: z.object({ items: z.int(), roles: z.int(), uncoveredSeniors: names, reviewers: z.array(SHARE) }),
  async work({ store: { db, live } }, coverage) {
    await live.catchUp(db);
    const engine = await live.snapshot();
    const { roles, uncovered, items } = await findPopulation(db, engine, coverage);
    const byReviewer = groupBy(items, ({ reviewer }) => reviewer);
    const accounts = (await readAccountsOfUsers(db, byReviewer.keys())).filter(({ disabled }) => !disabled);
    const linked = new Set(accounts.map(({ userId }) => userId));
    const reviewers = [...byReviewer].map(([reviewer, theirs]) =>
      reviewer === ADMINISTRATORS
        ? { reviewer: null, name: "The administrators", items: theirs.length, hasAccount: true }
        : { reviewer, name: nameOf(engine.policy, reviewer), items: theirs.length, hasAccount: linked.has(reviewer) },
    );
    return {
      items: items.length,
      roles: roles.length,
      uncoveredSeniors: uncovered.map(({ name }) => name),
      reviewers: reviewers.sort((one, other) => other.items - one.items),
    };
  },
});
