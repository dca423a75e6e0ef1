import { Refusal } from "../../base/refusal";
import { joinFew, quote } from "../../base/text/phrases";
import type { Database } from "../../store/database";
import { readRevokedSince } from "../../store/reviews/records";

/** An undo never brings back what was revoked since, even where the review found nothing left to remove. */
export async function refuseReversingReviews(db: Database, undone: number, remedy: string): Promise<void> {
  const grants = (await readRevokedSince(db, undone)).map(
    ({ role, user }) => `${quote(role)} for ${quote(user ?? "")}`,
  );
  if (grants.length > 0)
    throw new Refusal(
      "clash",
      `This would bring back ${joinFew(grants)}, which an access review has revoked since. ${remedy}`,
    );
}
