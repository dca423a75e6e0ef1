// What approving and denying share: that it is this person's turn to decide.
import { z } from "zod";
import type { Person } from "../../analysis/requests/progress";
import type { Principal } from "../../auth/principal";
import { invalidField, Refusal } from "../../base/refusal";
import type { Engine } from "../../engine/engine";
import { personOf } from "../../governance/people";
import { progressReader, type RequestProgress } from "../../governance/requests/standing";
import { stageInWords } from "../../policy/requestable";
import type { Transaction } from "../../store/database";
import { findRequest, statusAt } from "../../store/requests/records";
import { found } from "../kit/look-up";
import { actingUser, duration, remark } from "../schemas/requests";

export const DECISION = z
  .strictObject({
    by: actingUser,
    note: remark.nullish(),
    duration: duration.nullish().describe("In an approval, shortens the grant."),
    stage: z.int().min(0).optional().describe("The index of the stage that is meant. It is 409 if that has passed."),
  })
  .meta({ id: "RequestDecision" });

export const requireRequest = async (db: Transaction, id: string) => found(await findRequest(db, id), "request", id);

function whyNotTheirs(progress: RequestProgress, person: Person): string {
  if (progress.isRequester(person)) return "Nobody decides their own request.";
  if (progress.hasApproved(person)) return "One person counts for one stage, and this person has approved already.";
  return `It waits for ${stageInWords(progress.fallsToAdministrators() ? "administrator" : progress.stage)}.`;
}

export async function takeTurn(
  db: Transaction,
  engine: Engine,
  principal: Principal,
  { id, by, note, stage }: z.output<typeof DECISION> & { id: string },
  now: number,
) {
  const request = await requireRequest(db, id);
  const status = statusAt(request, now);
  if (status !== "pending") throw new Refusal("clash", `This request is no longer pending. It is ${status}.`);
  const progress = (await progressReader(db, engine, now))(request);
  if (stage !== undefined && stage !== progress.current)
    throw new Refusal("clash", "This request has moved to another stage since you opened it.");

  const person = await personOf(db, principal, by);
  const capacity = progress.capacityOf(person);
  if (!capacity && principal.kind !== "account" && by === undefined && !progress.hasApproved(person))
    throw invalidField("by", "Name the user who decides.");
  if (!capacity) throw new Refusal("forbidden", whyNotTheirs(progress, person));
  const decision = {
    user: person.user ?? null,
    accountId: person.account ?? null,
    stage: JSON.stringify(progress.stage),
    asAdministrator: capacity === "administrator",
    note: note || null,
  };
  return { request, progress, decision };
}
