import { COMMAND_LINE } from "../../lib/auth/principal";
import { Documents } from "../../lib/jobs/documents";
import { NO_DECIDER } from "../../lib/operations/kit/decider";
import { openStore } from "../../lib/store/open";
import { newDatabase } from "./processes";

/** A context for calling operations directly, on a new database. Close its store afterwards. */
export async function openContext() {
  const sessionLimits = { idle: 3_600_000, absolute: 3_600_000 };
  const store = await openStore({ url: await newDatabase(), migrationsFolder: "prisma/migrations", sessionLimits });
  return { store, decider: NO_DECIDER, documents: new Documents(), principal: COMMAND_LINE };
}
