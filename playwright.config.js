import { defineConfig } from "@playwright/test";
import { findBrowser } from "./e2e/support/browser.js";

export default defineConfig({
  testDir: "e2e",
  globalSetup: "./tests/support/postgres-setup.ts",
  workers: 2,
  fullyParallel: true,
  // Generous, because these are no speed tests: a busy machine must not fail them.
  timeout: 300_000,
  expect: { timeout: 30_000 },
  forbidOnly: !!process.env.CI,
  reporter: "list",
  use: {
    actionTimeout: 30_000,
    viewport: { width: 1440, height: 900 },
    reducedMotion: "reduce",
    screenshot: "only-on-failure",
    launchOptions: { executablePath: await findBrowser() },
  },
});
