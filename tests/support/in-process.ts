import { ApiKeys } from "../../lib/auth/keys";
import { COMMAND_LINE } from "../../lib/auth/principal";
import { Documents } from "../../lib/jobs/documents";
import { DecisionLog } from "../../lib/store/decision-log";
import { openStore } from "../../lib/store/open";
import { newDatabase } from "./processes";

/** A context for calling operations directly, on a new database. Close its store afterwards. */
export async function openContext() {
  const sessionLimits = { idle: 3_600_000, absolute: 3_600_000 };
  const store = await openStore({ url: await newDatabase(), migrationsFolder: "prisma/migrations", sessionLimits });
  const service = {
    store,
    decisions: new DecisionLog(store.db),
    keys: new ApiKeys(store.db),
    documents: new Documents(),
  };
  return { ...service, principal: COMMAND_LINE };
}
