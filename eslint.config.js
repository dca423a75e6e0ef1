import js from "@eslint/js";
import next from "eslint-config-next/core-web-vitals";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** A folder of lib imports only from those before it. */
const PURE_ROOMS = ["base", "rules", "policy", "engine", "filter", "analysis", "scim"];
const ROOMS = [
  ...PURE_ROOMS,
  "formats",
  "jobs",
  "store",
  "auth",
  "governance",
  "webhooks",
  "operations",
  "http",
  "api",
  "console",
  "server",
  "cli",
  "sdk",
];

/** Matches a relative import, or one by the alias, that leads into one of these folders of lib. */
const into = (folders) => `^((\\.\\./)+|@/lib/)(${folders.join("|")})/`;

const IMPURE_PACKAGES = {
  regex: "^(node:|next|react|pg$|@prisma/)",
  message: "This room is pure: no I/O, Prisma or Next.",
};
const NO_PRISMA = { regex: "^@prisma/|/store/generated/", message: "Only lib/store knows Prisma." };
const NO_API = {
  regex: into(["api", "server", "cli"]),
  message: "The console calls operations, and never the API, the server or a command.",
};
const THROUGH_OPERATIONS = {
  regex: into(["store"]),
  allowTypeImports: true,
  message: "An adapter reaches the store through an operation.",
};

const DATABASE = "/^(db|transaction)$/";
const NO_QUERIES = {
  selector: `MemberExpression:matches([object.name=${DATABASE}], [object.property.name=${DATABASE}])`,
  message: "Queries live in lib/store.",
};

const NO_CLOCK = "This room is pure: take the instant as an argument.";
const NO_NEW_DATE = { selector: "NewExpression[callee.name='Date'][arguments.length=0]", message: NO_CLOCK };
const PURITY = {
  "no-restricted-globals": ["error", "process", "fetch", "Buffer", "performance", "setTimeout", "console", "crypto"],
  "no-restricted-properties": [
    "error",
    { object: "Date", property: "now", message: NO_CLOCK },
    { object: "Math", property: "random" },
  ],
};

const GIVES_WORK = "[returnType.typeAnnotation.typeName.name='Work']";
const STARTS_WORK = "CallExpression:matches([callee.name=/InSteps$/], [callee.property.name=/InSteps$/])";
const PAUSABLE_WORK = [
  {
    selector: [
      `FunctionDeclaration${GIVES_WORK}[id.name!=/InSteps$/]`,
      `MethodDefinition[key.name!=/InSteps$/] > FunctionExpression${GIVES_WORK}`,
      `VariableDeclarator[id.name!=/InSteps$/] > ArrowFunctionExpression${GIVES_WORK}`,
    ].join(", "),
    message: "A function that gives pausable work has a name that ends in InSteps.",
  },
  {
    selector: `:matches(ExpressionStatement, AwaitExpression, YieldExpression[delegate=false]) > ${STARTS_WORK}`,
    message: "This does nothing until it is run. Use yield*, finish or inSlices.",
  },
];

function restrictions(files, imports, syntax) {
  return {
    files,
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns: imports }],
      "no-restricted-syntax": ["error", ...PAUSABLE_WORK, ...syntax],
    },
  };
}

function rulesOfRoom(room, index) {
  const later = [...ROOMS.slice(index + 1), "app", "components"];
  const imports = [{ regex: `${into(later)}|^@/`, message: "A folder of lib imports only from those before it." }];
  const syntax = [];
  if (PURE_ROOMS.includes(room)) {
    imports.push(IMPURE_PACKAGES);
    syntax.push(NO_NEW_DATE);
  }
  if (room !== "store") {
    imports.push(NO_PRISMA);
    syntax.push(NO_QUERIES);
  }
  if (room === "console") imports.push(NO_API);
  if (room === "console" || room === "api") imports.push(THROUGH_OPERATIONS);
  return restrictions([`lib/${room}/**`], imports, syntax);
}

export default defineConfig(
  { ignores: [".next", "dist", "lib/store/generated", "test-results", ".fa-rbac", "next-env.d.ts"] },
  js.configs.recommended,
  next,
  typescript.configs.recommended,
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
  { rules: { "no-restricted-syntax": ["error", ...PAUSABLE_WORK] } },
  ROOMS.map(rulesOfRoom),
  { files: PURE_ROOMS.map((room) => `lib/${room}/**`), rules: PURITY },
  restrictions(["app/**", "components/**"], [NO_PRISMA, NO_API, THROUGH_OPERATIONS], [NO_QUERIES]),
  // Playwright's fixtures have a function named "use", which is not React's.
  { files: ["e2e/**"], rules: { "react-hooks/rules-of-hooks": "off" } },
);
