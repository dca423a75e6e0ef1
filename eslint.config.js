import js from "@eslint/js";
import next from "eslint-config-next/core-web-vitals";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** A folder of lib imports only from those before it. */
const PURE_ROOMS = ["base", "rules", "policy", "engine", "analysis"];
const ROOMS = [...PURE_ROOMS, "formats", "jobs", "store", "auth", "http", "api", "console", "server", "cli", "sdk"];

const IMPURE_PACKAGES = {
  regex: "^(node:|next|react|pg$|@prisma/)",
  message: "This room is pure: no I/O, Prisma or Next.",
};
const NO_CLOCK = "This room is pure: take the instant as an argument.";

function rulesOfRoom(room, index) {
  const later = [...ROOMS.slice(index + 1), "app", "components"].join("|");
  const oneWay = { regex: `^(\\.\\./)+(${later})/|^@/`, message: "A folder of lib imports only from those before it." };
  const isPure = PURE_ROOMS.includes(room);
  const purity = {
    "no-restricted-globals": ["error", "process", "fetch", "Buffer", "performance", "setTimeout", "console", "crypto"],
    "no-restricted-properties": [
      "error",
      { object: "Date", property: "now", message: NO_CLOCK },
      { object: "Math", property: "random" },
    ],
    "no-restricted-syntax": [
      "error",
      { selector: "NewExpression[callee.name='Date'][arguments.length=0]", message: NO_CLOCK },
    ],
  };
  return {
    files: [`lib/${room}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: isPure ? [oneWay, IMPURE_PACKAGES] : [oneWay] }],
      ...(isPure && purity),
    },
  };
}

export default defineConfig(
  { ignores: [".next", "dist", "lib/store/generated", "test-results", ".fa-rbac", "next-env.d.ts"] },
  js.configs.recommended,
  next,
  typescript.configs.recommended,
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
  ROOMS.map(rulesOfRoom),
  // Playwright's fixtures have a function named "use", which is not React's.
  { files: ["e2e/**"], rules: { "react-hooks/rules-of-hooks": "off" } },
);
