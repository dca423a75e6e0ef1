import { minePairsInSteps, minePolicyInSteps } from "../../analysis/mining/mine";
import type { Mining } from "../../analysis/mining/mined-roles";
import type { Pair } from "../../analysis/mining/sources";
import type { ReadOptions } from "../../formats/options";
import { unpackInSteps } from "../../jobs/packing";
import { inSlices, type Watch } from "../../jobs/slices";
import { displayName, emptyPolicy } from "../../policy/model";
import type { Store } from "../../store/store";
import { getRuntime } from "../runtime";

export interface MiningResult extends Mining {
  /** The proposals fit this one, and no other. */
  revision: number;
  /** For each user, what the policy calls them. Null for one who is only in the file. */
  userNames: (string | null)[];
}

export async function pairsIn(bytes: Uint8Array, options: ReadOptions): Promise<Pair[]> {
  const given = { policy: emptyPolicy(), files: [{ name: "", bytes }] };
  return inSlices(unpackInSteps(await getRuntime().documents.run("readPairs", options, given), (pair) => pair));
}

/** Mines the pairs, or without any, the live policy. */
export async function runMining({ db, live }: Store, pairs: Pair[] | undefined, watch: Watch): Promise<MiningResult> {
  await live.catchUp(db);
  const [revision, engine] = [live.revision, await live.snapshot()];
  const mining = await inSlices(pairs ? minePairsInSteps(pairs, engine.policy) : minePolicyInSteps(engine), watch);
  const userNames = mining.users
    .map((id) => engine.policy.user.get(id))
    .map((user) => (user ? displayName(user) : null));
  return { ...mining, revision, userNames };
}
