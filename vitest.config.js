import { defineConfig } from "vitest/config";

// Generous, because these are no speed tests: a busy machine must not fail them.
const patient = { testTimeout: 180_000, hookTimeout: 180_000 };
const onPostgres = { ...patient, globalSetup: "tests/support/postgres-setup.ts" };

export default defineConfig({
  test: {
    // The default is one on two cores, and on many it would use up PostgreSQL's connections.
    maxWorkers: 2,
    projects: [
      { test: { name: "unit", include: ["tests/{unit,property}/**/*.test.ts"], ...patient } },
      { test: { name: "database", include: ["tests/database/**/*.test.ts"], ...onPostgres } },
      { test: { name: "corpus", include: ["tests/corpus/**/*.test.ts"], ...onPostgres } },
    ],
  },
});
