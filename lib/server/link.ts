import type { Decider } from "../operations/kit/decider";

// All that passes between the front process and its child, the console process.

/** The child finds its terms, as JSON, in this variable. */
export const TERMS_VARIABLE = "FA_RBAC_CONSOLE_TERMS";

export interface ConsoleTerms {
  databaseUrl: string;
  /** The front's own, which is the one that browsers use. */
  port: number;
  /** Where the child listens: a local socket, and no port. */
  socketPath: string;
  /** Comes with each request, since other programs on this machine may be able to reach that socket. */
  secret: string;
  setupToken: string;
  dev: boolean;
}

// The front sets these on each request that it passes on, over whatever the client sent.
export const SECRET_HEADER = "x-fa-rbac-secret";
export const PRINCIPAL_HEADER = "x-fa-rbac-principal";

/** Far past what the front takes from a client, so that what it adds always fits. */
export const LONGEST_HEAD = 128 * 1024;

export interface ProcessUsage {
  residentBytes: number;
  peakResidentBytes: number;
  cpuSeconds: number;
}

export const BEAT_INTERVAL = 1000;

export interface DeciderCall {
  kind: "call";
  id: number;
  method: keyof Decider;
  args: unknown[];
}

export type FromConsole =
  { kind: "ready" } | { kind: "failed"; message: string } | { kind: "beat"; usage: ProcessUsage } | DeciderCall;

export type ToConsole = { kind: "answer"; id: number; value?: unknown; hasFailed?: boolean } | { kind: "stop" };
