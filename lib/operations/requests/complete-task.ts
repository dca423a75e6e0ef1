import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { actorFor, personOf } from "../../governance/people";
import { closingOf, type Closing } from "../../governance/requests/closing";
import { mayCompleteTask } from "../../governance/requests/standing";
import { carryOut } from "../../store/acts";
import { readRequests } from "../../store/requests/records";
import { findCompletedTask, markCompleted } from "../../store/requests/tasks";
import { defineOperation } from "../kit/operation";
import { nameOrId } from "../schemas/basics";
import { actingUser } from "../schemas/requests";

export const COMPLETION = z.strictObject({ by: actingUser }).meta({ id: "TaskCompletion" });

const NOT_THEIRS =
  "You can complete a task only if access was granted under it, and all that is open there is yours or is for a role that you own.";

/** Ends all of a task's grants and cancels its pending requests, in one commit. It cannot be named again. */
export const completeTask = defineOperation({
  permission: "requests.act",
  input: z.object({ task: nameOrId, ...COMPLETION.shape }),
  output: z.object({ task: z.string(), completedAt: z.date(), ended: z.int(), cancelled: z.int() }),
  work({ store, principal, ...context }, { task, by }) {
    const actor = actorFor(context.actor, principal, by);
    return carryOut(store, {
      actor,
      isUrgent: true,
      async workOut(db, now) {
        const open = await readRequests(db, { task, status: "open" }, now);
        const completed = await findCompletedTask(db, task);
        const person = await personOf(db, principal, by);
        // A key speaks for the system that keeps the tasks.
        if (principal.kind === "account" && !completed && !mayCompleteTask(store.live.engine, open, person))
          throw new Refusal("forbidden", NOT_THEIRS);

        const note = `The task ${quote(task)} was completed.`;
        const user = store.live.engine.policy.user.has(person.user ?? "") ? person.user : undefined;
        const closings = open.map((request): Closing => {
          const kind = request.status === "pending" ? "cancelled" : "ended";
          return { request, event: { kind, actor, note, user } };
        });
        const { revision, record } = closingOf(closings, note);
        const cancelled = open.filter(({ status }) => status === "pending").length;
        return {
          revision,
          async record(transaction) {
            if (!completed) await markCompleted(transaction, actor, task, now);
            await record?.(transaction);
          },
          result: {
            task,
            completedAt: completed?.completedAt ?? new Date(now),
            ended: open.length - cancelled,
            cancelled,
          },
        };
      },
    });
  },
});
