import { minePairs, minePolicy } from "../../analysis/mining/mine";
import type { Mining } from "../../analysis/mining/proposal";
import type { Pair } from "../../analysis/mining/sources";
import { inSlices, type Watch } from "../../store/slices";
import type { Store } from "../../store/store";

/** The proposals fit the revision that they were mined from, and no other. */
export type MiningResult = Mining & { revision: number };

/** Mines the pairs, or without any, the live policy. */
export async function runMining({ db, live }: Store, pairs: Pair[] | undefined, watch: Watch): Promise<MiningResult> {
  await live.catchUp(db);
  const [revision, engine] = [live.revision, live.engine.snapshot()];
  return { revision, ...(await inSlices(pairs ? minePairs(pairs, engine.policy) : minePolicy(engine), watch)) };
}
