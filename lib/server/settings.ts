import { existsSync } from "node:fs";
import path from "node:path";
import type { OidcSettings } from "../auth/oidc";
import { Refusal } from "../base/refusal";
import { joinWords, quote } from "../base/text/phrases";
import type { MailSettings } from "../governance/mail/mailer";
import { isMailable } from "../governance/mail/recipients";
import { HOUR, MINUTE } from "../rules/instant";
import type { SessionLimits } from "../store/sessions";
import { readOidcSettings } from "./oidc-settings";

export interface Settings {
  host: string;
  port: number;
  databaseUrl: string | undefined;
  dataDir: string;
  apiKey: string | undefined;
  firstAdministrator: { email: string; password: string } | undefined;
  /** The address at which browsers reach the console, where that is not HOST and PORT. */
  publicUrl: string | undefined;
  sessionLimits: SessionLimits;
  maxStaleness: number;
  logsDecisions: boolean;
  logLevel: string;
  allowsPrivateWebhooks: boolean;
  /** How many proxies stand before the server, each adding to X-Forwarded-For. */
  trustedProxies: number;
  oidc: OidcSettings | undefined;
  mail: MailSettings | undefined;
}

const SHORTEST_KEY = 32;

/** Reads the environment, and refuses with every fault at once. An empty variable counts as unset. */
export function readSettings(environment: Record<string, string | undefined>): Settings {
  const faults: string[] = [];
  const text = (name: string) => environment[name] || undefined;
  const number = (name: string, fallback: number, expected: string, isValid: (value: number) => boolean) => {
    const value = text(name);
    if (value !== undefined && !(/^\d+(\.\d+)?$/.test(value) && isValid(Number(value)))) {
      faults.push(`${name} must be ${expected}, not ${quote(value)}.`);
    }
    return Number(value ?? fallback);
  };
  const length = (name: string, fallback: number) =>
    number(name, fallback, "a number above 0, up to 1000000", (value) => value > 0 && value <= 1e6);
  /** The first is the default. */
  const choice = <const Choice extends string>(name: string, choices: Choice[]) => {
    const value = (text(name) ?? choices[0]) as Choice;
    if (!choices.includes(value)) faults.push(`${name} must be ${joinWords(choices, "or")}, not ${quote(value)}.`);
    return value;
  };
  const url = (name: string, protocols: RegExp, example: string) => {
    const value = text(name);
    if (value !== undefined && !protocols.test(value)) faults.push(`${name} must be a URL such as ${example}.`);
    return value;
  };

  const email = text("FA_RBAC_ADMIN_EMAIL");
  const password = text("FA_RBAC_ADMIN_PASSWORD");
  if (!email !== !password) faults.push("Set both FA_RBAC_ADMIN_EMAIL and FA_RBAC_ADMIN_PASSWORD, or neither.");
  const apiKey = text("FA_RBAC_API_KEY");
  if (apiKey !== undefined && (apiKey.length < SHORTEST_KEY || !/^[!-~]+$/.test(apiKey))) {
    faults.push(`FA_RBAC_API_KEY needs ${SHORTEST_KEY} or more ASCII characters, with no spaces.`);
  }
  const publicUrl = url("FA_RBAC_PUBLIC_URL", /^https?:\/\/[^/?#\s]+\/?$/, "https://access.example.org")?.replace(
    /\/$/,
    "",
  );
  const smtpUrl = url("FA_RBAC_SMTP_URL", /^smtps?:\/\/\S+$/, "smtps://user:password@mail.example.org");
  const sender = text("FA_RBAC_SMTP_FROM");
  if (sender !== undefined && !isMailable(sender))
    faults.push("FA_RBAC_SMTP_FROM must be an address such as access@example.org.");
  const ownHost = publicUrl && URL.canParse(publicUrl) ? new URL(publicUrl).hostname : "localhost";
  const settings: Settings = {
    host: text("HOST") ?? "127.0.0.1",
    port: number("PORT", 3000, "a port number", (value) => Number.isInteger(value) && value <= 65535),
    databaseUrl: url("DATABASE_URL", /^postgres(ql)?:\/\//, "postgresql://user:password@host:5432/database"),
    dataDir: path.resolve(text("FA_RBAC_DATA_DIR") ?? ".fa-rbac"),
    apiKey,
    firstAdministrator: email && password ? { email, password } : undefined,
    publicUrl,
    sessionLimits: {
      idle: length("FA_RBAC_SESSION_IDLE_MINUTES", 30) * MINUTE,
      absolute: length("FA_RBAC_SESSION_MAX_HOURS", 12) * HOUR,
    },
    maxStaleness: length("FA_RBAC_MAX_STALE_SECONDS", 30) * 1000,
    logsDecisions: choice("FA_RBAC_DECISION_LOG", ["on", "off"]) === "on",
    logLevel: choice("FA_RBAC_LOG_LEVEL", ["info", "debug", "warn", "error", "silent"]),
    allowsPrivateWebhooks: choice("FA_RBAC_WEBHOOK_ALLOW_PRIVATE", ["false", "true"]) === "true",
    trustedProxies: number("FA_RBAC_TRUSTED_PROXIES", 0, "a whole number", Number.isInteger),
    oidc: readOidcSettings({ text, choice, url, faults }),
    mail: smtpUrl === undefined ? undefined : { url: smtpUrl, from: sender ?? `fa-rbac@${ownHost}` },
  };
  if (faults.length > 0) throw new Refusal("invalid", faults.join("\n"));
  return settings;
}

/** From the environment, and from a .env file in the working folder for what that leaves unset. */
export function loadSettings(): Settings {
  if (existsSync(".env")) process.loadEnvFile(".env");
  return readSettings(process.env);
}
