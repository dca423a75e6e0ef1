import { z } from "zod";
import { invalidField, Refusal } from "../../base/refusal";
import { actorFor, personOf } from "../../governance/people";
import { closingOf } from "../../governance/requests/closing";
import { mayEnd } from "../../governance/requests/standing";
import { carryOut } from "../../store/acts";
import { statusAt } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { actingUser, remark, REQUEST_OUTCOME } from "../schemas/requests";
import { requireRequest } from "./deciding";

export const ENDING = z.strictObject({ by: actingUser, note: remark.nullish() }).meta({ id: "RequestEnding" });

/** Cancels a pending request, or takes away the period that an approved one added. */
export const endRequest = defineOperation({
  permission: "requests.act",
  input: z.object({ id: text, ...ENDING.shape }),
  output: REQUEST_OUTCOME,
  work({ store, principal, ...context }, { id, by, note }) {
    const isSignedIn = principal.kind === "account";
    if (!isSignedIn && by === undefined) throw invalidField("by", "Name the user who ends it.");
    const actor = actorFor(context.actor, principal, by);
    return carryOut(store, {
      actor,
      isUrgent: true,
      async workOut(db, now) {
        const request = await requireRequest(db, id);
        const person = await personOf(db, principal, by);
        // An administrator who is signed in could revoke the role in any case.
        if (!mayEnd(store.live.engine, request, { ...person, isAdministrator: isSignedIn && person.isAdministrator }))
          throw new Refusal("forbidden", "Only the requester or an owner of the role can end this.");
        const status = statusAt(request, now);
        if (status !== "pending" && status !== "approved")
          throw new Refusal("clash", `This request is ${status} already.`);
        const kind = status === "pending" ? ("cancelled" as const) : ("ended" as const);
        const event = { kind, actor, user: person.user, accountId: person.account, note: note || null };
        return { ...closingOf([{ request, event }], "It was ended early."), result: { id, status: kind } };
      },
    });
  },
});
