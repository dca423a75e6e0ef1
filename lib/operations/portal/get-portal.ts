import { z } from "zod";
import { displayName, settingsOf } from "../../policy/model";
import { defineOperation } from "../kit/operation";
import { FOR_A_PAGE, openVisit } from "./visit";

/** What every page of the portal shows. */
export const getPortal = defineOperation({
  permission: "portal.read",
  input: z.object({}),
  output: FOR_A_PAGE,
  async work(context) {
    const { engine, entry, now, readWaiting } = await openVisit(context);
    return {
      user: entry && { id: entry.user.id, name: displayName(entry.user) },
      now,
      zone: settingsOf(engine.policy).timezone,
      waiting: (await readWaiting()).length,
    };
  },
});
