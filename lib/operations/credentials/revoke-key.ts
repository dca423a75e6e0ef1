import { z } from "zod";
import { logKey } from "../../auth/keys";
import { findKey, markKeyRevoked } from "../../store/keys";
import { actUrgently } from "../../store/log";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";

/** It stops working here before this returns. Revoking it again changes nothing. */
export const revokeKey = defineOperation({
  permission: "credentials.write",
  input: z.object({ id: text }),
  output: IDENTIFIED,
  async work({ store, actor }, { id }) {
    await actUrgently(store.db, actor, async (transaction) => {
      const before = found(await findKey(transaction, id), "key", id);
      if (before.revokedAt) return;
      await logKey(transaction, actor, "key.revoke", before, await markKeyRevoked(transaction, id));
    });
    return { id };
  },
});
