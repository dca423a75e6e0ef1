import { z } from "zod";
import { minePairsInSteps, minePolicyInSteps } from "../../analysis/mining/mine";
import type { Mining } from "../../analysis/mining/mined-roles";
import type { Pair } from "../../analysis/mining/sources";
import type { Upload } from "../../formats/inspect";
import { Documents } from "../../jobs/documents";
import { withinHeapInSteps } from "../../jobs/heap";
import { unpackInSteps } from "../../jobs/packing";
import { inSlices } from "../../jobs/slices";
import { displayName, emptyPolicy } from "../../policy/model";
import { defineOperation, type Context } from "../kit/operation";
import { openView } from "../policy/open-view";
import { inProcess } from "../schemas/basics";

export interface MiningResult extends Mining {
  /** The mined roles fit this one, and no other. */
  revision: number;
  /** For each user, what the policy calls them. Null for one who is only in the file. */
  userNames: (string | null)[];
}

async function readPairsFile(documents: Documents, { files, options }: Upload): Promise<Pair[]> {
  const packed = await documents.run("readPairs", options, { policy: emptyPolicy(), files });
  return inSlices(
    withinHeapInSteps(
      unpackInSteps(packed, (pair) => pair),
      "so many pairs",
    ),
  );
}

async function mine(context: Context, upload: Upload | undefined): Promise<MiningResult> {
  const pairs = upload && (await readPairsFile(context.documents, upload));
  const view = await openView(context, {});
  const engine = await context.store.live.steady(view.engine);
  const work = pairs ? minePairsInSteps(pairs, engine.policy) : minePolicyInSteps(engine);
  const mining = await inSlices(withinHeapInSteps(work, "mining roles from so much"), context.watch);
  const userNames = mining.users
    .map((id) => engine.policy.user.get(id))
    .map((user) => (user ? displayName(user) : null));
  return { ...mining, revision: view.revision, userNames };
}

/** Finds the fewest roles that give a file's user-permission pairs, or without a file, the live policy's. */
export const mineRoles = defineOperation({
  permission: "policy.read",
  input: z.object({ upload: inProcess<Upload>().optional() }),
  output: z.object({ mining: inProcess<MiningResult>() }),
  async work(context, { upload }) {
    return { mining: await context.documents.inTurn(upload?.files ?? [], () => mine(context, upload)) };
  },
});
