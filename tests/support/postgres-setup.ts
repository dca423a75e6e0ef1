import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { launchEmbedded } from "../../lib/store/embedded/launch";

/** One real PostgreSQL for a whole run. Each test makes its own database in it. */
export default async function setUp() {
  const folder = await mkdtemp(path.join(tmpdir(), "fa-rbac-test-"));
  const database = await launchEmbedded(folder);
  Object.assign(process.env, { FA_RBAC_TEST_POSTGRES: database.url, FA_RBAC_TEST_SCRATCH: folder });
  return async () => {
    await database.release();
    await rm(folder, { recursive: true });
  };
}
