import { z } from "zod";
import { invalidField } from "../../base/refusal";
import { startReview } from "../../governance/reviews/start";
import { settingsOf } from "../../policy/model";
import { DAY, MINUTE, parseInstant } from "../../rules/instant";
import { findZone, instantOfWallClock } from "../../rules/zone";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, nameOrId } from "../schemas/basics";
import { COVERAGE, decision, repeat } from "../schemas/reviews";

export const DEFAULT_DAYS = 14;

export const NEW_REVIEW = z
  .strictObject({
    name: nameOrId,
    ...COVERAGE.shape,
    due: z
      .string()
      .optional()
      .describe(`An instant, or a day, to its end in the policy's zone. The default is in ${DEFAULT_DAYS} days.`),
    onSilence: decision.optional().describe("With `keep`, the default, an undecided item stays and is `unreviewed`."),
    repeat: repeat.optional(),
  })
  .meta({ id: "NewAccessReview" });

function readDue(sent: string | undefined, zone: string): Date {
  if (sent === undefined) return new Date(Date.now() + DEFAULT_DAYS * DAY);
  const day = parseInstant(`${sent}T00:00:00Z`);
  const due =
    day === undefined ? parseInstant(sent) : instantOfWallClock(day + DAY - MINUTE, findZone(zone) ?? (() => 0));
  if (due === undefined) throw invalidField("due", "Expected a day or an RFC 3339 instant, such as 2026-03-31.");
  return new Date(due);
}

/** Freezes a review's items at the latest revision, and tells their reviewers. */
export const createReview = defineOperation({
  permission: "reviews.write",
  input: NEW_REVIEW,
  output: IDENTIFIED,
  async work({ store, actor }, { due, onSilence = "keep", ...terms }) {
    const { id } = await startReview(store, actor, (_, { policy }) => ({
      ...terms,
      onSilence,
      due: readDue(due, settingsOf(policy).timezone),
    }));
    return { id };
  },
});
