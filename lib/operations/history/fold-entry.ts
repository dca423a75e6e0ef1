import { z } from "zod";
import type { FoldedChange } from "../../policy/renames/fold";
import type { Rename } from "../../policy/renames/rename";
import { readFoldedChanges } from "../../store/history";
import { readRenamesAmong } from "../../store/logged-renames";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";

/** An entry's renames. If it has any, and is not too large, also its changes with the halves of each rename joined. */
export const foldEntry = defineOperation({
  permission: "history.read",
  input: z.object({ sequence: z.int() }),
  output: z.object({ renames: inProcess<Rename[]>(), folded: inProcess<readonly FoldedChange[]>().optional() }),
  async work({ store: { db } }, { sequence }) {
    const renames = (await readRenamesAmong(db, [sequence])).get(sequence);
    return { renames: renames ?? [], folded: renames && (await readFoldedChanges(db, { sequence }, renames)) };
  },
});
