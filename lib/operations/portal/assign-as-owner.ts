import { z } from "zod";
import { invalidField, Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { actorFor } from "../../governance/people";
import { refuseConflict } from "../../governance/requests/granting";
import { endOf } from "../../policy/document/merge-periods";
import { durationInWords, lengthOf } from "../../policy/durations";
import { ownersMayAssign } from "../../policy/requestable";
import { carryOut } from "../../store/acts";
import { defineOperation } from "../kit/operation";
import { instant, nameOrId } from "../schemas/basics";
import { actingUser, remark } from "../schemas/requests";
import { requireColleague, requireLaterInstant, requireOwner } from "./owning";

export const ASSIGNMENT = z
  .strictObject({
    by: actingUser,
    until: instant.optional().describe("A requestable role needs one, within its maxDuration."),
    note: remark.optional(),
  })
  .meta({ id: "OwnerAssignment" });

export const MEMBER_NAMED = z.object({ role: z.string(), user: z.string() }).meta({ id: "NamedMember" });

/** An owner adds a period to someone else's membership, from now. */
export const assignAsOwner = defineOperation({
  permission: "requests.act",
  input: z.object({ role: nameOrId, user: nameOrId, ...ASSIGNMENT.shape }),
  output: MEMBER_NAMED,
  work({ store, principal, actor }, { role: name, user, by, until, note = "" }) {
    const { engine } = store.live;
    return carryOut(store, {
      actor: actorFor(actor, principal, by),
      async workOut(db, now) {
        const { owner, role } = await requireOwner(db, engine.policy, principal, name, by);
        if (user === owner) throw new Refusal("forbidden", "An owner cannot assign the role to themselves.");
        if (!ownersMayAssign(role))
          throw new Refusal("forbidden", `${quote(name)} needs other approvals too, so it has to be requested.`);
        requireColleague(engine.policy, user);
        const add = { until: until === undefined ? undefined : requireLaterInstant(until, now) };
        const limit = role.requestable?.maxDuration;
        if (limit && endOf(add) > now + lengthOf(limit))
          throw invalidField("until", `This role is given for ${durationInWords(limit)} at most.`);
        const edit = { role: name, user, add };
        refuseConflict(engine, edit, now);
        return {
          revision: { action: "owner.assign", note: `By its owner ${quote(owner)}. ${note}`.trim(), edits: [edit] },
          result: { role: name, user },
        };
      },
    });
  },
});
