// Runs the example application, with a PostgreSQL and an FA-RBAC of its own. Nothing is kept when it stops.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { ADMIN, API_KEY, Site } from "../bench/support/servers";

// Listening keeps this process alive through Ctrl-C, until it has cleared up.
const interrupted = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);

await Site.during(async (site) => {
  const server = await site.serve(await site.emptyDatabase());
  const policy = readFileSync("examples/protected-app/policy.yaml");
  await server.call("PUT", "/api/v1/policy", policy, { "Content-Type": "application/yaml" });
  console.log(`The console is at ${server.origin}. Sign in as ${ADMIN.email}, with the password ${ADMIN.password}`);

  const settings = {
    FA_RBAC_URL: server.origin,
    FA_RBAC_API_KEY: API_KEY,
    NOTES_DATABASE_URL: await site.emptyDatabase(),
  };
  const application = spawn(process.execPath, ["examples/protected-app/server.js"], {
    env: { ...process.env, ...settings },
    stdio: "inherit",
  });
  await Promise.race([interrupted, once(application, "exit")]);
  application.kill();
});
